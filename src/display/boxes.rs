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
        Ok(Self { rules, widths, cells })
    }

    pub fn height(&self) -> usize {
        self.rules[self.rules.len() - 1] + 1
    }

    pub fn width(&self) -> usize {
        self.widths.iter().fold(1, |total, width| (total + width + 1).min(LARGEST))
    }

    pub fn draw(&self, painter: &Painter, table: usize, line: usize, text: &mut Vec<u8>) -> Result<()> {
        stack::check()?;
        match self.rules.binary_search(&line) {
            Ok(rule) => {
                self.draw_rule(painter, rule, text);
                Ok(())
            }
            Err(below) => self.draw_row(painter, table, below - 1, line - self.rules[below - 1] - 1, text),
        }
    }

    fn draw_rule(&self, painter: &Painter, rule: usize, text: &mut Vec<u8>) {
        let characters = &painter.settings.box_characters;
        let junctions = &characters[3 * (usize::from(rule > 0) + usize::from(rule == self.rules.len() - 1))..];
        for (column, &width) in self.widths.iter().enumerate() {
            if text.len() > painter.reach {
                return;
            }
            text.push(junctions[usize::from(column > 0)]);
            painter.repeat(text, characters[10], width);
        }
        text.push(junctions[2]);
    }

    fn draw_row(&self, painter: &Painter, table: usize, row: usize, line: usize, text: &mut Vec<u8>) -> Result<()> {
        let (upright, [down, across]) = (painter.settings.box_characters[9], painter.settings.positions);
        let height = self.rules[row + 1] - self.rules[row] - 1;
        let cells = &self.cells[(table * (self.rules.len() - 1) + row) * self.widths.len()..];
        for (cell, &width) in cells.iter().zip(&self.widths) {
            if text.len() > painter.reach {
                return Ok(());
            }
            text.push(upright);
            let lead = across.lead(width - cell.width);
            painter.repeat(text, b' ', lead);
            let start = text.len();
            let drawn = match line.checked_sub(down.lead(height - cell.height)) {
                Some(line) if line < cell.height => painter.draw(cell, line, text)?,
                _ => 0,
            };
            if !cell.is_boxed() {
                text[start..].iter_mut().filter(|byte| matches!(byte, 0 | 8..=10 | 13)).for_each(|byte| *byte = b' ');
            }
            painter.repeat(text, b' ', width - lead - drawn);
        }
        text.push(upright);
        Ok(())
    }
}
