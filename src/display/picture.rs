//! A noun measured for display, from which any one line can be drawn.
//!
//! Nothing is drawn until it is asked for, and nothing is measured beyond the *reach*, the most bytes
//! of a line that anyone will see. So the corner of a huge array is quick to show.

use super::boxes::Grid;
use super::{Settings, characters, number};
use crate::array::{Kind, Noun, Symbol, with_element};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory, stack};
use hashbrown::HashMap;
use std::rc::Rc;

pub struct Picture {
    noun: Noun,
    /// The lines of one table. Blank lines separate the tables of a noun of higher rank.
    pub table_height: usize,
    pub height: usize,
    /// In columns of the terminal. A width that passes the reach is not exact.
    pub width: usize,
    layout: Layout,
}

impl Picture {
    pub fn is_boxed(&self) -> bool {
        self.noun.is_boxed()
    }

    pub fn grid(&self) -> Option<&Grid> {
        if let Layout::Boxes(grid) = &self.layout { Some(grid) } else { None }
    }

    /// The table that a line belongs to and its place there, or `None` for a line between tables or below them.
    pub fn locate(&self, line: usize) -> Option<(usize, usize)> {
        (line < self.height).then(|| locate(split_tables(self.noun.shape()).0, self.table_height, line))?
    }
}

enum Layout {
    Empty,
    Text,
    /// A single row of numbers, already written.
    Row(Vec<u8>),
    /// The widths of the columns of numbers or symbols.
    Columns(Buffer<usize>),
    Boxes(Box<Grid>),
}

/// Measures nouns and draws their lines.
pub struct Painter {
    pub settings: Settings,
    pub reach: usize,
    /// Boxes can share their contents, so a small noun can have a picture of astronomical size.
    measured: HashMap<(usize, usize), Rc<Picture>>,
}

impl Painter {
    pub fn new(settings: Settings, reach: usize) -> Self {
        Self { settings, reach, measured: HashMap::new() }
    }

    pub fn measure(&mut self, noun: &Noun) -> Result<Rc<Picture>> {
        stack::check()?;
        interrupt::poll()?;
        let key = shared_identity(noun);
        let known = key.and_then(|key| self.measured.get(&key));
        if let Some(picture) = known.filter(|picture| picture.noun.shape() == noun.shape()) {
            return Ok(picture.clone());
        }
        let (frame, [mut table_height, length]) = split_tables(noun.shape());
        let (layout, width) = match noun.kind() {
            _ if noun.is_empty() => (Layout::Empty, length),
            Kind::Boxed => {
                let grid = Grid::measure(self, noun.atoms(), table_height, length)?;
                table_height = grid.height();
                let width = grid.width();
                (Layout::Boxes(Box::new(grid)), width)
            }
            kind if kind.is_text() => (Layout::Text, self.text_width(noun, length)?),
            kind if kind.is_numeric() && noun.count() == length => {
                let mut row = Vec::new();
                number::write_list(&mut row, noun, self.settings.precision, self.reach)?;
                let width = row.len();
                (Layout::Row(row), width)
            }
            _ => {
                let widths = self.column_widths(noun, length)?;
                let width = widths.iter().sum::<usize>() + widths.len() - 1;
                (Layout::Columns(widths), width)
            }
        };
        let height = stacked_height(frame, table_height);
        let picture = Rc::new(Picture { noun: noun.clone(), table_height, height, width, layout });
        // Without room to remember a picture, it is merely measured again.
        if let Some(key) = key.filter(|_| self.measured.try_reserve(1).is_ok()) {
            self.measured.insert(key, picture.clone());
        }
        Ok(picture)
    }

    /// The height of a noun that lies beyond the reach, and so needs no picture.
    pub fn height(&mut self, noun: &Noun) -> Result<usize> {
        if noun.is_boxed() {
            return Ok(self.measure(noun)?.height);
        }
        let (frame, [rows, _]) = split_tables(noun.shape());
        Ok(stacked_height(frame, rows))
    }

    fn text_width(&self, noun: &Noun, length: usize) -> Result<usize> {
        if noun.try_atoms::<u8>().is_some_and(<[u8]>::is_ascii) {
            return Ok(length);
        }
        let (mut row, mut widest) = (Vec::new(), 0);
        for start in (0..noun.count()).step_by(length) {
            interrupt::poll()?;
            row.clear();
            characters::write_atoms(&mut row, noun, start..start + length.min(self.reach))?;
            widest = characters::columns(&row).max(widest);
        }
        Ok(widest)
    }

    fn column_widths(&self, noun: &Noun, length: usize) -> Result<Buffer<usize>> {
        let mut widths = memory::filled(length.min(self.reach / 2 + 1), 1)?;
        let mut text = Vec::new();
        for start in (0..noun.count()).step_by(length).take_while(|_| noun.kind() != Kind::Boolean) {
            interrupt::poll()?;
            let mut used = 0;
            for (column, width) in widths.iter_mut().enumerate() {
                *width = (*width).max(match noun.try_atoms::<i64>() {
                    Some(integers) => number::integer_width(integers[start + column]),
                    None => {
                        text.clear();
                        self.write_atom(&mut text, noun, start + column)?;
                        characters::columns(&text)
                    }
                });
                used += *width + 1;
                if used > self.reach {
                    break;
                }
            }
        }
        Ok(widths)
    }

    fn write_atom(&self, text: &mut Vec<u8>, noun: &Noun, index: usize) -> Result<()> {
        match noun.try_atoms::<Symbol>() {
            Some(symbols) => {
                let name = symbols[index].text();
                memory::grow(text, 1 + name.len())?;
                text.extend(b"`".iter().chain(name));
            }
            None => number::write_atom(text, noun, index, self.settings.precision)?,
        }
        Ok(())
    }

    /// Appends one line of a picture, counting the blank lines between tables. Gives the columns drawn.
    pub fn draw(&self, picture: &Picture, line: usize, text: &mut Vec<u8>) -> Result<usize> {
        let (Some((table, line)), start) = (picture.locate(line), text.len()) else {
            return Ok(0);
        };
        self.draw_in_table(picture, table, line, text)?;
        Ok(match picture.layout {
            Layout::Text => characters::columns(&text[start..]).min(picture.width),
            _ => picture.width,
        })
    }

    pub fn draw_in_table(&self, picture: &Picture, table: usize, line: usize, text: &mut Vec<u8>) -> Result<()> {
        let noun = &picture.noun;
        let (_, [rows, length]) = split_tables(noun.shape());
        let first = || (table * rows + line) * length;
        memory::grow(text, picture.width.min(self.reach))?;
        match &picture.layout {
            Layout::Empty => self.repeat(text, b' ', length)?,
            Layout::Text => characters::write_atoms(text, noun, first()..first() + length.min(self.reach))?,
            Layout::Row(row) => memory::grow(text, row.len()).map(|()| text.extend_from_slice(row))?,
            Layout::Columns(widths) => self.draw_columns(noun, first(), widths, text)?,
            Layout::Boxes(grid) => grid.draw(self, table, line, text)?,
        }
        Ok(())
    }

    /// Numbers keep to the right of their columns, and symbols to the left.
    fn draw_columns(&self, noun: &Noun, first: usize, widths: &[usize], text: &mut Vec<u8>) -> Result<()> {
        for (column, &width) in widths.iter().enumerate() {
            if text.len() > self.reach {
                break;
            }
            text.extend((column > 0).then_some(b' '));
            let start = text.len();
            self.write_atom(text, noun, first + column)?;
            let spare = width.saturating_sub(characters::columns(&text[start..]));
            memory::grow(text, spare)?;
            text.resize(text.len() + spare, b' ');
            if noun.kind().is_numeric() {
                text[start..].rotate_right(spare);
            }
        }
        Ok(())
    }

    pub fn repeat(&self, text: &mut Vec<u8>, byte: u8, count: usize) -> Result<()> {
        // The byte that follows is an upright or a junction.
        memory::grow(text, count.min(self.reach) + 1)?;
        text.resize(text.len() + count.min(self.reach), byte);
        Ok(())
    }
}

/// The address and count of a noun's atoms, if it is costly enough to be worth measuring only once.
fn shared_identity(noun: &Noun) -> Option<(usize, usize)> {
    const FEW_ATOMS: usize = 64;
    let is_costly = noun.count() > if noun.is_boxed() { 1 } else { FEW_ATOMS };
    is_costly.then(|| (with_element!(noun.kind(), T => noun.atoms::<T>().as_ptr().addr()), noun.count()))
}

/// The axes before the last two, and the rows and columns of a table. A list is one row.
pub fn split_tables(shape: &[usize]) -> (&[usize], [usize; 2]) {
    match shape {
        [] => (&[], [1, 1]),
        &[length] => (&[], [1, length]),
        [frame @ .., rows, length] => (frame, [*rows, *length]),
    }
}

/// Tables are one blank line apart, cells of rank 3 are two apart, and so on.
pub fn stacked_height(frame: &[usize], table_height: usize) -> usize {
    if table_height == 0 || frame.contains(&0) {
        return 0;
    }
    let stack = |height: usize, (gap, &tally)| height.saturating_add(gap).saturating_mul(tally) - gap;
    (1..).zip(frame.iter().rev()).fold(table_height, stack)
}

/// The table that a line belongs to and its place there, or `None` for a blank line between tables.
pub fn locate(frame: &[usize], table_height: usize, mut line: usize) -> Option<(usize, usize)> {
    let mut table = 0;
    for (axis, &tally) in frame.iter().enumerate() {
        let cell_height = stacked_height(&frame[axis + 1..], table_height);
        let period = cell_height.saturating_add(frame.len() - axis);
        (table, line) = (table * tally + line / period, line % period);
        if line >= cell_height {
            return None;
        }
    }
    Some((table, line))
}
