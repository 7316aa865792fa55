//! The grid of lines around boxes.

use super::picture::{Painter, Picture};
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::{memory, stack};
use std::rc::Rc;

/// All the tables of a boxed noun share their rows' heights and their columns' widths.
pub struct Grid {
    /// The line on which each rule lies, from the top of a table to its bottom.
    rules: Buffer<usize>,
    /// Of the columns within reach.
    widths: Buffer<usize>,
    /// The contents of those columns, in ravel order.
    cells: Vec<Rc<Picture>>,
    /// How many grids nest here, counting this one.
    pub depth: usize,
}

/// What a line of a grid crosses.
pub enum Band {
    Rule(usize),
    /// A row of boxes, at a line that is counted from its top.
    Row {
        row: usize,
        line: usize,
    },
}

/// No sum of two sizes can overflow.
const LARGEST: usize = usize::MAX / 4;

impl Grid {
    pub fn measure(painter: &mut Painter, boxes: &[Noun], rows: usize, length: usize) -> Result<Self> {
        let mut widths = memory::filled(length.min(painter.reach), 0)?;
        let mut cells = memory::reserve(boxes.len() / length * widths.len())?;
        let mut rules = memory::filled(rows + 1, 0)?;
        for (row, boxes) in boxes.chunks(length).enumerate() {
            let height = &mut rules[row % rows + 1];
            for (contents, width) in boxes.iter().zip(&mut widths) {
                let cell = painter.measure(contents)?;
                (*height, *width) = (cell.height.max(*height), cell.width.max(*width));
                cells.push(cell);
            }
            for contents in &boxes[widths.len()..] {
                *height = painter.height(contents)?.max(*height);
            }
        }
        for row in 1..=rows {
            rules[row] = rules[row].saturating_add(rules[row - 1] + 1);
            if rules[row] > LARGEST {
                return Err(Class::Limit.because("these boxes have too many lines to count"));
            }
        }
        let depth = 1 + cells.iter().filter_map(|cell| cell.grid()).map(|grid| grid.depth).max().unwrap_or(0);
        Ok(Self { rules, widths, cells, depth })
    }

    pub fn height(&self) -> usize {
        self.rules[self.rules.len() - 1] + 1
    }

    pub fn width(&self) -> usize {
        self.widths.iter().fold(1, |total, width| (total + width + 1).min(LARGEST))
    }

    pub fn band(&self, line: usize) -> Band {
        match self.rules.binary_search(&line) {
            Ok(rule) => Band::Rule(rule),
            Err(below) => Band::Row { row: below - 1, line: line - self.rules[below - 1] - 1 },
        }
    }

    pub fn row_height(&self, row: usize) -> usize {
        self.rules[row + 1] - self.rules[row] - 1
    }

    /// The contents of each box in a row, with the width of its column.
    pub fn cells(&self, table: usize, row: usize) -> impl Iterator<Item = (&Picture, usize)> {
        let cells = &self.cells[(table * (self.rules.len() - 1) + row) * self.widths.len()..];
        cells.iter().map(Rc::as_ref).zip(self.widths.iter().copied())
    }

    /// The column of each upright line.
    pub fn uprights(&self) -> impl Iterator<Item = usize> {
        std::iter::once(0).chain(self.widths.iter().scan(0, |column, width| {
            *column += width + 1;
            Some(*column)
        }))
    }

    /// The characters at the left end of a rule, where it meets an inner upright, and at its right end.
    pub fn junctions(&self, painter: &Painter, rule: usize) -> [u8; 3] {
        painter.settings.box_characters.as_chunks().0[usize::from(rule > 0) + usize::from(rule == self.rules.len() - 1)]
    }

    pub fn draw(&self, painter: &Painter, table: usize, line: usize, text: &mut Vec<u8>) -> Result<()> {
        stack::check()?;
        match self.band(line) {
            Band::Rule(rule) => self.draw_rule(painter, rule, text),
            Band::Row { row, line } => self.draw_row(painter, table, row, line, text),
        }
    }

    fn draw_rule(&self, painter: &Painter, rule: usize, text: &mut Vec<u8>) -> Result<()> {
        let junctions = self.junctions(painter, rule);
        for (column, &width) in self.widths.iter().enumerate() {
            if text.len() > painter.reach {
                return Ok(());
            }
            text.push(junctions[usize::from(column > 0)]);
            painter.repeat(text, painter.settings.box_characters[10], width)?;
        }
        text.push(junctions[2]);
        Ok(())
    }

    fn draw_row(&self, painter: &Painter, table: usize, row: usize, line: usize, text: &mut Vec<u8>) -> Result<()> {
        let (upright, [down, across]) = (painter.settings.box_characters[9], painter.settings.positions);
        let height = self.row_height(row);
        for (cell, width) in self.cells(table, row) {
            if text.len() > painter.reach {
                return Ok(());
            }
            text.push(upright);
            let lead = across.lead(width - cell.width);
            painter.repeat(text, b' ', lead)?;
            let drawn = match line.checked_sub(down.lead(height - cell.height)) {
                Some(line) if line < cell.height => draw_contents(painter, cell, line, text)?,
                _ => 0,
            };
            painter.repeat(text, b' ', width - lead - drawn)?;
        }
        text.push(upright);
        Ok(())
    }
}

/// Appends a line of what a box holds, with blanks for characters that would break the grid. Gives the columns drawn.
pub fn draw_contents(painter: &Painter, contents: &Picture, line: usize, text: &mut Vec<u8>) -> Result<usize> {
    let start = text.len();
    let drawn = painter.draw(contents, line, text)?;
    if !contents.is_boxed() {
        text[start..].iter_mut().filter(|byte| matches!(byte, 0 | 8..=10 | 13)).for_each(|byte| *byte = b' ');
    }
    Ok(drawn)
}
