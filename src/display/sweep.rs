//! Draws deeply nested boxes from the top line down, by changing only what differs from the line above.
//!
//! The plain way walks from the outermost box inwards for every line, which costs the square of the depth. Here one
//! line of the grids' strokes is kept, and an agenda says on which line each picture next has something to draw.

use super::boxes::{self, Band};
use super::picture::{Painter, Picture};
use crate::error::{Class, Result};
use crate::kernel::memory;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Range;

/// Boxes that are shallower than this are drawn faster in the plain way.
pub const LEAST_DEPTH: usize = 24;

pub struct Sweep<'a> {
    painter: &'a Painter,
    picture: &'a Picture,
    /// The last line, with one byte for each column and blanks in place of the boxes' contents.
    strokes: memory::Buffer<u8>,
    agenda: BinaryHeap<Visit<'a>>,
}

/// A line on which a picture must be looked at.
struct Visit<'a> {
    line: usize,
    column: usize,
    picture: &'a Picture,
    /// From the picture's first line to the rule below the box that holds it.
    room: Range<usize>,
}

impl<'a> Sweep<'a> {
    /// The painter's reach must be unlimited, so that each width is exact.
    pub fn new(painter: &'a Painter, picture: &'a Picture) -> Self {
        Self { painter, picture, strokes: memory::Buffer::new(), agenda: BinaryHeap::new() }
    }

    /// Appends a line of one table. The lines of each table must be asked for in order.
    pub fn draw(&mut self, table: usize, line: usize, text: &mut Vec<u8>) -> Result<()> {
        let root = self.picture;
        if line == 0 {
            self.strokes = memory::filled(root.width, b' ')?;
            self.agenda.push(Visit { line, column: 0, picture: root, room: 0..root.table_height });
        }
        let mut done = 0;
        while self.agenda.peek().is_some_and(|visit| visit.line == line)
            && let Some(visit) = self.agenda.pop()
        {
            let (picture, own_line) = (visit.picture, line - visit.room.start);
            let lines_to_next = if picture.grid().is_some() {
                let place = if visit.column == 0 { Some((table, line)) } else { picture.locate(own_line) };
                self.redraw_grid(&visit, place)?
            } else {
                // Contents never enter the strokes, since their characters may take several bytes each.
                self.copy_strokes(done..visit.column, text)?;
                done = visit.column + boxes::draw_contents(self.painter, picture, own_line, text)?;
                1
            };
            // A grid is visited once more after its last line, to wipe its strokes.
            let end = visit.room.start + picture.height + usize::from(picture.grid().is_some());
            if line + lines_to_next < visit.room.end.min(end) {
                self.plan(Visit { line: line + lines_to_next, ..visit })?;
            }
        }
        self.copy_strokes(done..root.width, text)
    }

    /// `place` is the table and the line in it, unless the line is blank. Gives the lines until the next change.
    fn redraw_grid(&mut self, visit: &Visit<'a>, place: Option<(usize, usize)>) -> Result<usize> {
        let strokes = &mut self.strokes[visit.column..][..visit.picture.width];
        let (Some(grid), Some((table, line))) = (visit.picture.grid(), place) else {
            strokes.fill(b' ');
            return Ok(1);
        };
        let row = match grid.band(line) {
            Band::Rule(rule) => {
                let (junctions, across) =
                    (grid.junctions(self.painter, rule), self.painter.settings.box_characters[10]);
                strokes.fill(across);
                grid.uprights().for_each(|column| strokes[column] = junctions[1]);
                (strokes[0], strokes[strokes.len() - 1]) = (junctions[0], junctions[2]);
                return Ok(1);
            }
            Band::Row { row, .. } => row,
        };
        strokes.fill(b' ');
        grid.uprights().for_each(|column| strokes[column] = self.painter.settings.box_characters[9]);
        let (height, [down, across]) = (grid.row_height(row), self.painter.settings.positions);
        for ((picture, width), upright) in grid.cells(table, row).zip(grid.uprights()) {
            if picture.height > 0 && picture.width > 0 {
                let top = visit.line + down.lead(height - picture.height);
                let column = visit.column + upright + 1 + across.lead(width - picture.width);
                self.plan(Visit { line: top, column, picture, room: top..visit.line + height })?;
            }
        }
        Ok(height)
    }

    fn plan(&mut self, visit: Visit<'a>) -> Result<()> {
        self.agenda.try_reserve(1).map_err(|_| Class::OutOfMemory.because("there is no room to draw these boxes"))?;
        self.agenda.push(visit);
        Ok(())
    }

    fn copy_strokes(&self, columns: Range<usize>, text: &mut Vec<u8>) -> Result<()> {
        memory::extend(text, &self.strokes[columns])
    }
}

/// The greatest visit is the first in reading order, which puts a grid before the pictures inside it.
impl Ord for Visit<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.line, other.column).cmp(&(self.line, self.column))
    }
}

impl PartialOrd for Visit<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Visit<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Visit<'_> {}
