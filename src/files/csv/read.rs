//! Cutting delimited text into rows and fields.

use super::{Dialect, Quotes};
use crate::array::{Noun, shape};
use crate::error::{Class, Result};
use crate::files::script;
use crate::kernel::{interrupt, memory};
use std::borrow::Cow;

/// A file's bytes as UTF-8, with the encodings of scripts.
///
/// If the first row ends with CR or CRLF, so do the lines inside quoted fields, and all become LF.
/// In a file whose rows end with LF, a CR inside quotes is data and stays.
pub fn decode(bytes: Vec<u8>, dialect: &Dialect) -> Result<Vec<u8>> {
    let mut text = script::decode(bytes, |why| Class::Domain.because(format!("the file {why}")))?;
    text.pop_if(|last| *last == script::END_OF_FILE);
    let mut reader = Reader::new(&text, dialect)?;
    while reader.field()?.1 == End::Field {}
    let has_returns = matches!(text[..reader.position], [.., b'\r'] | [.., b'\r', b'\n']);
    Ok(if has_returns { script::with_plain_line_ends(text) } else { text })
}

/// A table with a box for each field. Short rows are padded with empty boxes.
pub fn table(text: &[u8], dialect: &Dialect) -> Result<Noun> {
    let mut reader = Reader::new(text, dialect)?;
    let mut fields = Vec::new();
    let mut row_ends = Vec::new();
    let mut width = 0;
    while reader.position < text.len() {
        let row_start = fields.len();
        loop {
            interrupt::poll()?;
            let (field, end) = reader.field()?;
            memory::grow(&mut fields, 1)?;
            fields.push(Noun::copied(&[field.len()], &field)?);
            if end == End::Row {
                break;
            }
        }
        width = width.max(fields.len() - row_start);
        memory::grow(&mut row_ends, 1)?;
        row_ends.push(fields.len());
    }
    if row_ends.is_empty() {
        return Ok(Noun::list(fields));
    }
    let shape = [row_ends.len(), width];
    let count = shape::checked_count(&shape)?;
    if count == fields.len() {
        return Ok(Noun::new(&shape, fields));
    }
    let mut padded = memory::reserve(count)?;
    let mut fields = fields.into_iter();
    let mut row_start = 0;
    for row_end in row_ends {
        let padded_end = padded.len() + width;
        padded.extend(fields.by_ref().take(row_end - row_start));
        padded.resize(padded_end, Noun::empty());
        row_start = row_end;
    }
    Ok(Noun::new(&shape, padded))
}

/// What comes to an end after a field.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Field,
    Row,
}

struct Reader<'a> {
    text: &'a [u8],
    dialect: &'a Dialect,
    position: usize,
}

impl<'a> Reader<'a> {
    fn new(text: &'a [u8], dialect: &'a Dialect) -> Result<Self> {
        if dialect.delimiter.is_empty() {
            return Err(Class::Length.because("the delimiter cannot be empty"));
        }
        Ok(Self { text, dialect, position: 0 })
    }

    /// Reads one field, and passes the delimiter or line end after it.
    fn field(&mut self) -> Result<(Cow<'a, [u8]>, End)> {
        let start = self.position;
        let (field, end) = match self.quotation(start)? {
            Some((opening, closing)) => {
                let end = self.plain_end(closing + 1);
                (unquoted(&self.text[start..end], opening - start, closing - start)?, end)
            }
            None => {
                let end = self.plain_end(start);
                (Cow::Borrowed(&self.text[start..end]), end)
            }
        };
        let (ended, length) = match self.text[end..] {
            [] => (End::Row, 0),
            [b'\r', b'\n', ..] => (End::Row, 2),
            [b'\r' | b'\n', ..] => (End::Row, 1),
            _ => (End::Field, self.dialect.delimiter.len()),
        };
        self.position = end + length;
        Ok((field, ended))
    }

    /// The next delimiter or line end, with no regard for quotes.
    fn plain_end(&self, mut from: usize) -> usize {
        let delimiter = &self.dialect.delimiter[..];
        while let Some(distance) = memchr::memchr3(delimiter[0], b'\n', b'\r', &self.text[from..]) {
            from += distance;
            if delimiter.len() == 1 || self.text[from] != delimiter[0] || self.text[from..].starts_with(delimiter) {
                return from;
            }
            from += 1;
        }
        self.text.len()
    }

    /// The places of the two quotes, if the field that begins at `start` is quoted.
    ///
    /// People put a space after a comma, so a quote after spaces counts too, but only if its partner ends the
    /// field on the same line. Any other quote is text.
    fn quotation(&self, start: usize) -> Result<Option<(usize, usize)>> {
        let Some(quotes) = self.dialect.quotes else { return Ok(None) };
        let is_padding = |&&byte: &&u8| byte == b' ' && self.dialect.delimiter[0] != b' ';
        let opening = start + self.text[start..].iter().take_while(is_padding).count();
        if self.text.get(opening) != Some(&quotes.opening) {
            return Ok(None);
        }
        let closing = self.closing_quote(opening, quotes);
        if opening > start {
            let is_whole_field = |&closing: &usize| {
                memchr::memchr2(b'\n', b'\r', &self.text[opening..closing]).is_none()
                    && self.text[closing + 1..self.plain_end(closing + 1)].trim_ascii().is_empty()
            };
            return Ok(closing.filter(is_whole_field).map(|closing| (opening, closing)));
        }
        let never_closes = || format!("the quoted field that begins on line {} never closes", self.line_of(opening));
        closing.map(|closing| Some((opening, closing))).ok_or_else(|| Class::Domain.because(never_closes()))
    }

    fn closing_quote(&self, opening: usize, quotes: Quotes) -> Option<usize> {
        let mut from = opening + 1;
        loop {
            let found = from + memchr::memchr(quotes.closing, &self.text[from..])?;
            if self.text.get(found + 1) != Some(&quotes.closing) {
                return Some(found);
            }
            from = found + 2;
        }
    }

    fn line_of(&self, position: usize) -> usize {
        let ends_line = |&at: &usize| self.text[at] == b'\n' || self.text[at + 1] != b'\n';
        1 + memchr::memchr2_iter(b'\n', b'\r', &self.text[..position]).filter(ends_line).count()
    }
}

/// A field without the quotes at these two places, and with the doubled ones between them made single.
fn unquoted(field: &[u8], opening: usize, closing: usize) -> Result<Cow<'_, [u8]>> {
    let quote = field[closing];
    let mut inside = &field[opening + 1..closing];
    if inside.len() + 2 == field.len() && !inside.contains(&quote) {
        return Ok(Cow::Borrowed(inside));
    }
    let mut text = memory::reserve(field.len())?;
    text.extend_from_slice(&field[..opening]);
    while let Some(at) = memchr::memchr(quote, inside) {
        text.extend_from_slice(&inside[..=at]);
        inside = &inside[at + 2..];
    }
    text.extend_from_slice(inside);
    text.extend_from_slice(&field[closing + 1..]);
    Ok(Cow::Owned(text))
}
