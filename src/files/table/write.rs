//! Named columns as comma-separated text that reads back exactly.
//!
//! Text is always quoted and numbers never are, which tells the reader that `"123"` is text. In a table with no number
//! to show that, a column that would be misread has apostrophes too.

use super::cell::Mark;
use super::column::{Column, Context, Style, Verdict};
use super::rows::{Field, Separator};
use super::{LONGEST_FIELD, MOST_COLUMNS, Options, guard};
use crate::array::{Atoms, Kind, Noun};
use crate::error::{Class, Error, Result};
use crate::kernel::{interrupt, memory};
use hashbrown::HashSet;
use std::io::Write;

enum Values<'a> {
    Integers(Atoms<'a, i64>),
    Floats(&'a [f64]),
    Strings { strings: &'a [Noun], guards_numbers: bool },
}

/// `table` has a name and a column in each row.
pub fn text(table: &Noun) -> Result<Vec<u8>> {
    let (pairs, _) = table.require_rank(2)?.to_boxes()?.as_chunks::<2>();
    if table.shape().last() != Some(&2) || pairs.is_empty() {
        return Err(Class::Length.because("x must have a row for each column, with its name and its values"));
    }
    if pairs.len() > MOST_COLUMNS {
        return Err(Class::Limit.because(format!("a table has at most {MOST_COLUMNS} columns")));
    }
    let length = pairs[0][1].tally();
    let has_numbers = length > 0 && pairs.iter().any(|[_, column]| column.kind().is_numeric());
    let mut text = header(pairs, has_numbers)?;
    if let Some([name, column]) = pairs.iter().find(|[_, column]| column.tally() != length) {
        let complaint = format!("has {} values, and the first column has {length}", column.tally());
        return Err(about(name, Class::Length, &complaint));
    }
    let columns = memory::try_collect(pairs.iter().map(|[name, column]| Values::new(name, column, has_numbers)))?;
    for row in 0..length {
        interrupt::poll()?;
        for column in &columns {
            column.write(row, &mut text)?;
        }
        end_line(&mut text);
    }
    Ok(text)
}

fn header(pairs: &[[Noun; 2]], has_numbers: bool) -> Result<Vec<u8>> {
    let (mut text, mut seen) = (Vec::new(), HashSet::new());
    for [name, _] in pairs {
        let bytes = name.to_bytes()?;
        if bytes.is_empty() {
            return Err(Class::Domain.because("a column's name cannot be empty"));
        }
        if !seen.insert(bytes.to_vec()) {
            return Err(about(name, Class::Domain, "comes twice"));
        }
        write_string(&bytes, !has_numbers || bytes.contains(&b','), &mut text)?;
    }
    end_line(&mut text);
    Ok(text)
}

impl<'a> Values<'a> {
    fn new(name: &Noun, column: &'a Noun, has_numbers: bool) -> Result<Self> {
        let unfit = |class| about(name, class, "must be a list of integers, of floats or of boxed strings");
        let is_string = |contents: &Noun| contents.rank() <= 1 && (contents.kind().is_text() || contents.is_empty());
        match column.kind() {
            _ if column.rank() > 1 => Err(unfit(Class::Rank)),
            Kind::Float => Ok(Self::Floats(column.atoms())),
            Kind::Boxed if column.atoms().iter().all(is_string) => {
                let strings = column.atoms();
                Ok(Self::Strings { strings, guards_numbers: !has_numbers && !reads_as_text(strings)? })
            }
            _ => column.to_integers().map(Self::Integers).map_err(|_| unfit(Class::Domain)),
        }
    }

    /// Writes a field, and a comma after it.
    fn write(&self, row: usize, text: &mut Vec<u8>) -> Result<()> {
        const LONGEST_NUMBER: usize = 32;
        memory::grow(text, LONGEST_NUMBER)?;
        let written = match self {
            Self::Integers(integers) => write!(text, "{},", integers[row]),
            // This form has the fewest digits that read back, and always shows that it is a float.
            Self::Floats(floats) => write!(text, "{:?},", floats[row]),
            Self::Strings { strings, guards_numbers } => {
                return write_string(&strings[row].to_bytes()?, *guards_numbers, text);
            }
        };
        written.map(Ok).expect("a vector takes any text")
    }
}

/// Asks the reader itself.
fn reads_as_text(strings: &[Noun]) -> Result<bool> {
    let mut column = Column::new(Style { mark: Mark::Point, is_fixed: false, currency: None }, 0);
    let options = Options::default();
    for string in strings {
        interrupt::poll()?;
        let text = string.to_bytes()?;
        // One that has an apostrophe anyway is a word, whatever follows that.
        let text = if guard::is_always_needed(&text) { [b"'", &text[..]].concat() } else { text.to_vec() };
        column.add(Field { text: &text, is_quoted: true }, 0, &options)?;
    }
    let context = Context { separator: Separator::COMMA, quotes_text: false, mark: None };
    Ok(matches!(column.verdict(&context), Verdict::Text))
}

/// Writes a quoted field, and a comma after it.
fn write_string(string: &[u8], guards_numbers: bool, text: &mut Vec<u8>) -> Result<()> {
    let is_guarded = guard::is_always_needed(string) || (guards_numbers && guard::resembles_number(string));
    if string.len() + usize::from(is_guarded) > LONGEST_FIELD {
        return Err(Class::Limit.because(format!("a field has at most {} MB", LONGEST_FIELD >> 20)));
    }
    if string.contains(&0) || str::from_utf8(string).is_err() {
        let start = string[..string.len().min(40)].escape_ascii();
        return Err(
            Class::Domain.because(format!("{start} would not read back: text must be UTF-8, with no zero byte"))
        );
    }
    memory::grow(text, 2 * string.len() + "\"'\",".len())?;
    text.push(b'"');
    text.extend(is_guarded.then_some(b'\''));
    for piece in string.split_inclusive(|&byte| byte == b'"') {
        text.extend_from_slice(piece);
        text.extend(piece.ends_with(b"\"").then_some(b'"'));
    }
    text.extend(b"\",");
    Ok(())
}

/// The comma after the last field becomes the line's end.
fn end_line(text: &mut Vec<u8>) {
    text.pop();
    text.push(b'\n');
}

fn about(name: &Noun, class: Class, complaint: &str) -> Error {
    class.because(format!("the column {:.60} {complaint}", name.to_text().unwrap_or_default()))
}
