//! Finding what parts the fields. Each candidate cuts the first lines, and the one that gives the most rows of one
//! width in succession wins.

use super::cell::{Cell, Mark};
use super::rows::{Field, Row, Rows, Separator, line_ends};
use crate::error::{Class, Result};
use crate::kernel::memory;

/// A tie goes to the last. A comma is the likeliest to stand in a field by chance.
const CANDIDATES: [Separator; 5] =
    [Separator::COMMA, Separator::Spaces, Separator::Byte(b'|'), Separator::Byte(b';'), Separator::TAB];

/// How well a separator fits. The greater is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    rows: usize,
    numbers: usize,
}

/// The separator that Excel's first line `sep=;` names.
pub fn declared(line: &[u8]) -> Option<Separator> {
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    match line.strip_prefix(b"sep=").or(line.strip_prefix(b"SEP="))? {
        [b' ', ..] => Some(Separator::Spaces),
        &[byte, ref rest @ ..] if Separator::can_be(byte) && !rest.iter().any(u8::is_ascii_alphanumeric) => {
            Some(Separator::Byte(byte))
        }
        _ => None,
    }
}

pub fn find(text: &[u8], mark: Option<Mark>) -> Result<Separator> {
    if is_as_written(text) {
        return Ok(Separator::COMMA);
    }
    let head = head(text);
    let mut spaced = memory::to_vec(head)?;
    make_tabs_spaces(&mut spaced);
    let mut fits = Vec::new();
    for candidate in CANDIDATES {
        let is_spaces = candidate == Separator::Spaces;
        match Rows::new(if is_spaces { &spaced } else { head }, candidate).sample() {
            // Too many columns must not be read as one.
            (rows, Some(error)) if rows.is_empty() && !is_spaces && error.class() == Class::Limit => return Err(error),
            (_, Some(error)) if error.class() == Class::Attention => return Err(error),
            (rows, _) => fits.extend(fit(&rows, candidate, &spaced).map(|fit| (fit, candidate, rows[0].width()))),
        }
    }
    // Tabs are spaces too, so the spaces must do better than they do.
    let by_tabs = fits.iter().find(|found| found.1 == Separator::TAB).map_or(0, |found| found.0.rows);
    fits.retain(|found| found.1 != Separator::Spaces || found.0.rows > by_tabs);
    let best = fits.into_iter().max_by_key(|found| found.0);
    let (separator, first_width) = best.map_or((Separator::COMMA, 1), |(_, separator, width)| (separator, width));
    Ok(if is_one_column_of_numbers(head, first_width, mark) { Separator::None } else { separator })
}

/// Whether commas part quoted names, and below them quoted text and plain numbers, whatever the quotes hold.
fn is_as_written(text: &[u8]) -> bool {
    let is_plain = |field: Field| field.is_quoted || Cell::read(field.text, Mark::Point) != Cell::Word;
    let (rows, error) = Rows::new(text, Separator::COMMA).sample();
    error.is_none()
        && rows.first().is_some_and(|first| first.fields().all(|field| field.is_quoted))
        && rows.iter().all(|row| row.width() == rows[0].width() && row.fields().all(is_plain))
}

pub fn make_tabs_spaces(text: &mut [u8]) {
    text.iter_mut().for_each(|byte| *byte = if *byte == b'\t' { b' ' } else { *byte });
}

/// Whole lines from the start: a megabyte of them that are not blank, and at least two.
fn head(text: &[u8]) -> &[u8] {
    const BYTES: usize = 1 << 20;
    let blank = text.len() - text.trim_ascii_start().len();
    let end = line_ends(&text[blank..]).skip(1).find(|&end| end >= BYTES);
    end.map_or(text, |end| &text[..=blank + end])
}

fn fit(rows: &[Row], separator: Separator, spaced: &[u8]) -> Option<Fit> {
    let is_sound = |row: &Row| row.width() > 1 && is_cut_cleanly(row, separator);
    let runs = rows.chunk_by(|above, below| above.width() == below.width() && is_sound(above) && is_sound(below));
    let measure = |run: &[Row]| Fit { rows: run.len(), numbers: run.iter().map(count_numbers).sum() };
    let fit = runs.filter(|run| is_sound(&run[0])).map(measure).max()?;
    let is_likely = fit.rows > 1 || is_sound(&rows[0]);
    (is_likely && (separator != Separator::Spaces || is_more_than_prose(rows, fit, spaced))).then_some(fit)
}

/// A wrong separator leaves quotes inside fields, and spaces leave the right separator there.
fn is_cut_cleanly(row: &Row, separator: Separator) -> bool {
    row.fields().filter(|field| !field.is_quoted).all(|field| match field.text {
        [b'"', ..] if separator != Separator::COMMA => false,
        text if text.windows(2).any(|pair| matches!(pair, [b',' | b';' | b'\t' | b'|', b'"'])) => false,
        text if separator == Separator::Spaces && text.iter().any(|byte| b",;|".contains(byte)) => {
            !text.ends_with(b",") && !text.starts_with(b",") && Cell::guess(text).is_number()
        }
        _ => true,
    })
}

fn count_numbers(row: &Row) -> usize {
    row.fields().filter(|field| field.is_filled() && Cell::guess(field.text) != Cell::Word).count()
}

/// One column of names or addresses has spaces too. A table has a column of numbers, or is set out in line.
fn is_more_than_prose(rows: &[Row], fit: Fit, spaced: &[u8]) -> bool {
    let is_mixed = |row: &Row| (1..row.width()).contains(&count_numbers(row));
    if let [first, second, ..] = rows
        && first.width() == 1
        && !second.follows_gap
        && is_mixed(second)
    {
        return false;
    }
    let is_in_line = |row: &&Row| {
        let line = spaced[row.start..].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        line.trim_ascii().windows(2).any(|pair| pair == b"  ")
    };
    fit.numbers >= (fit.rows - 1).max(1)
        || (fit.rows == rows.len() && 2 * rows.iter().filter(is_in_line).count() >= fit.rows)
}

/// Under a header of one field `1,5` is one number, unless every line could as well be two under a title.
/// It is one with no header too, if the user has said that commas are decimal.
fn is_one_column_of_numbers(head: &[u8], first_width: usize, mark: Option<Mark>) -> bool {
    let (lines, _) = Rows::new(head, Separator::None).sample();
    let [first, rest @ ..] = &lines[..] else { return false };
    let is_number = |line: &Row| Cell::guess(line.field(0).text) != Cell::Word;
    let could_be_two = |line: &Row| {
        let text = line.field(0).text;
        Cell::read(text, Mark::Point) == Cell::Word
            && text.split(|&byte| byte == b',').all(|part| Cell::read(part, Mark::Point).is_number())
    };
    let is_headed = first_width == 1 && !first.field(0).text.contains(&b',') && !is_number(first);
    let is_likely = match mark {
        Some(Mark::Comma) => is_headed || is_number(first),
        _ => is_headed && !rest.iter().all(could_be_two),
    };
    is_likely && rest.iter().all(is_number)
}
