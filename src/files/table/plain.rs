//! The fast path for rows that hold only plain numbers. Such rows need no parser of quotes, so the text is cut at any
//! line ends, and the pieces are read on all cores. The first row that is anything else is left to [`super::rows`].

use super::cell::{self, Cell};
use super::column::Column;
use super::options::Options;
use super::rows::Separator;
use crate::error::Result;
use crate::kernel::threads;
use std::ops::Range;

/// The bytes that one task reads, and the tasks that run between two reports of progress.
const PIECE: usize = 1 << 18;
const PIECES: usize = 16;

/// How far a call to [`read`] has come.
pub struct Advance {
    pub rows: usize,
    /// Where the next row begins.
    pub end: usize,
    /// Where the text that was tried ends. It is not worth trying again before there.
    pub tried: usize,
}

/// Adds the plain rows from `start` on to the columns, up to a few megabytes of them.
pub fn read(
    text: &[u8],
    start: usize,
    separator: Separator,
    columns: &mut [&mut Column],
    options: &Options,
) -> Result<Advance> {
    let length = PIECE.max(1024 * columns.len());
    let (mut pieces, mut tried) = (Vec::new(), start);
    while pieces.len() < PIECES && tried < text.len() {
        let near = (tried + length).min(text.len() - 1);
        let end = memchr::memchr(b'\n', &text[near..]).map_or(text.len(), |distance| near + distance + 1);
        let columns = columns.iter().map(|column| column.branch((end - tried) as f64 / text.len() as f64)).collect();
        pieces.push(Piece { unread: tried..end, columns, rows: 0, outcome: Ok(()) });
        tried = end;
    }
    threads::for_each(pieces.iter_mut(), |piece| piece.outcome = piece.read(text, separator, options))?;
    let mut advance = Advance { rows: 0, end: start, tried };
    for piece in pieces {
        piece.outcome?;
        columns.iter_mut().zip(piece.columns).try_for_each(|(column, branch)| column.join(branch))?;
        advance.rows += piece.rows;
        advance.end = piece.unread.start;
        if !piece.unread.is_empty() {
            break;
        }
    }
    Ok(advance)
}

struct Piece {
    unread: Range<usize>,
    columns: Vec<Column>,
    rows: usize,
    outcome: Result<()>,
}

impl Piece {
    fn read(&mut self, text: &[u8], separator: Separator, options: &Options) -> Result<()> {
        let mut row = vec![(Cell::Missing, &text[..0]); self.columns.len()];
        // Pieces lie side by side, so writing to this one for each row would slow the core that has the next.
        let (mut unread, mut rows) = (self.unread.clone(), 0);
        while let Some(rest) = read_row(&text[unread.clone()], separator, &self.columns, &mut row) {
            for (column, &(cell, text)) in self.columns.iter_mut().zip(&row) {
                column.add_plain(cell, text, unread.start, options)?;
            }
            rows += 1;
            unread.start = unread.end - rest.len();
        }
        (self.unread, self.rows) = (unread, rows);
        Ok(())
    }
}

/// Fills `row` with each cell and its text, and gives the text after the line, if the line is plain and not empty.
#[inline]
fn read_row<'a>(
    mut rest: &'a [u8],
    separator: Separator,
    columns: &[Column],
    row: &mut [(Cell, &'a [u8])],
) -> Option<&'a [u8]> {
    let parting = separator.byte();
    for (index, (column, slot)) in columns.iter().zip(&mut *row).enumerate() {
        if index > 0 {
            let (_, after) = rest.split_first().filter(|(first, _)| **first == parting)?;
            rest = after;
        }
        rest = without_spaces(rest);
        let (cell, length) = cell::leading_number(rest, column.mark()).or_else(|| leading_gap(rest, separator))?;
        *slot = (cell, &rest[..length]);
        rest = &rest[length..];
    }
    match without_spaces(rest) {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => row.iter().any(|(_, text)| !text.is_empty()).then_some(rest),
        _ => None,
    }
}

#[inline]
fn without_spaces(mut text: &[u8]) -> &[u8] {
    while let [b' ', rest @ ..] = text {
        text = rest;
    }
    text
}

/// A missing number at the start of the text, and its length.
fn leading_gap(text: &[u8], separator: Separator) -> Option<(Cell, usize)> {
    let length = text.iter().position(|&byte| byte == separator.byte() || byte == b'\n' || byte == b'\r')?;
    let is_gap = cell::is_missing(&text[..length]) && (length > 0 || separator != Separator::Spaces);
    is_gap.then_some((Cell::Missing, length))
}
