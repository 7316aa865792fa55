//! Cutting text into rows and fields. The `csv` crate's parser does it a field at a time, which lets us pass over
//! spaces before a quote, learn which fields were quoted, and notice a quote that never closes.

use super::{LONGEST_FIELD, MOST_COLUMNS};
use crate::error::{Class, Error, Result};
use crate::kernel::{interrupt, memory};
use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Byte(u8),
    /// Any run of spaces. The text's tabs must have been made into spaces.
    Spaces,
    /// Each line is one field.
    None,
}

impl Separator {
    pub const COMMA: Self = Self::Byte(b',');
    pub const TAB: Self = Self::Byte(b'\t');

    pub fn can_be(byte: u8) -> bool {
        byte.is_ascii() && !byte.is_ascii_alphanumeric() && !b"\"\r\n\0 ".contains(&byte)
    }

    #[inline]
    pub fn byte(self) -> u8 {
        match self {
            Self::Byte(byte) => byte,
            Self::Spaces => b' ',
            // No text that is read holds a zero.
            Self::None => 0,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    /// Without its quotes, or the spaces around them.
    pub text: &'a [u8],
    pub is_quoted: bool,
}

impl Field<'_> {
    pub const ABSENT: Self = Self { text: b"", is_quoted: false };

    pub fn is_filled(self) -> bool {
        !self.text.is_empty()
    }
}

#[derive(Default)]
pub struct Row {
    /// Where it begins in the text.
    pub start: usize,
    /// Whether an empty line or a comment lies just above it.
    pub follows_gap: bool,
    bytes: Vec<u8>,
    /// Where each field lies in `bytes`, and whether it was quoted.
    fields: Vec<(Range<usize>, bool)>,
}

impl Row {
    pub fn width(&self) -> usize {
        self.fields.len()
    }

    /// The width without any empty fields at the end.
    pub fn reach(&self) -> usize {
        self.fields.iter().rposition(|(place, _)| !place.is_empty()).map_or(0, |last| last + 1)
    }

    #[inline]
    pub fn field(&self, column: usize) -> Field<'_> {
        let Some((place, is_quoted)) = self.fields.get(column) else { return Field::ABSENT };
        Field { text: &self.bytes[place.clone()], is_quoted: *is_quoted }
    }

    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        (0..self.width()).map(|column| self.field(column))
    }

    fn is_blank(&self) -> bool {
        self.fields.iter().all(|(place, is_quoted)| place.is_empty() && !is_quoted)
    }
}

pub struct Rows<'a> {
    /// It ends with a line end.
    text: &'a [u8],
    position: usize,
    separator: Separator,
    /// The table's width, once that is known. A line that has it is data, even if it begins as a comment does.
    width: Option<usize>,
    parser: Reader,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a [u8], separator: Separator) -> Self {
        let parser = ReaderBuilder::new().delimiter(separator.byte()).build();
        Self { text, position: 0, separator, width: None, parser }
    }

    pub fn of_body(self, start: usize, width: usize) -> Self {
        Self { position: start, width: Some(width), ..self }
    }

    /// Where the next row begins.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn skip_to(&mut self, position: usize) {
        self.position = position;
    }

    /// The first rows, which are enough to judge a file by, and the error that cut them short if one did.
    pub fn sample(mut self) -> (Vec<Row>, Option<Error>) {
        const MOST_ROWS: usize = 100;
        const FEWEST_ROWS: usize = 3;
        const MOST_BYTES: usize = 1 << 20;
        let mut rows: Vec<Row> = Vec::new();
        while rows.len() < FEWEST_ROWS || (rows.len() < MOST_ROWS && self.position - rows[0].start < MOST_BYTES) {
            let mut row = Row::default();
            match self.read(&mut row) {
                Ok(true) => rows.push(row),
                outcome => return (rows, outcome.err()),
            }
        }
        (rows, None)
    }

    /// Reads the next row that is neither empty nor a comment, and says whether there was one.
    pub fn read(&mut self, row: &mut Row) -> Result<bool> {
        row.follows_gap = false;
        while self.position < self.text.len() {
            interrupt::poll()?;
            row.start = self.position;
            self.skip_padding();
            if is_line_end(self.text[self.position]) || self.is_at_comment() {
                self.position += self.rest_of_line().len() + 1;
            } else {
                self.read_fields(row)?;
                if !row.is_blank() {
                    self.finish_line_end();
                    return Ok(true);
                }
            }
            self.finish_line_end();
            row.follows_gap = true;
        }
        Ok(false)
    }

    fn rest_of_line(&self) -> &'a [u8] {
        let rest = &self.text[self.position..];
        &rest[..memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())]
    }

    fn finish_line_end(&mut self) {
        self.position += usize::from(matches!(self.text[self.position - 1..], [b'\r', b'\n', ..]));
    }

    /// The fence of a block of Markdown counts too, since tables are pasted from there.
    fn is_at_comment(&self) -> bool {
        match self.text[self.position..] {
            [b'#', b' ' | b'#' | b'\n' | b'\r', ..] => {
                let separators = memchr::memchr_iter(self.separator.byte(), self.rest_of_line()).count();
                self.separator == Separator::Spaces || separators == 0 || self.width != Some(separators + 1)
            }
            [b'#', ..] => self.separator == Separator::Spaces && self.width.is_some_and(|width| width > 1),
            [b'`', b'`', b'`', ..] => true,
            _ => false,
        }
    }

    #[inline]
    fn is_padding(&self, byte: u8) -> bool {
        byte == b' ' || (byte == b'\t' && self.separator != Separator::TAB)
    }

    #[inline]
    fn skip_padding(&mut self) {
        while self.is_padding(self.text[self.position]) {
            self.position += 1;
        }
    }

    fn read_fields(&mut self, row: &mut Row) -> Result<()> {
        row.fields.clear();
        let mut used = 0;
        loop {
            self.skip_padding();
            let start = self.position;
            let (end, ends_row) = self.parse_field(&mut row.bytes, used)?;
            let mut typed = &self.text[start..self.position - 1];
            let mut place = used..end;
            while let [rest @ .., last] = typed
                && self.is_padding(*last)
            {
                (typed, place.end) = (rest, place.end - 1);
            }
            let is_quoted = matches!(typed, [b'"', inside @ .., b'"'] if has_paired_quotes(inside));
            if !is_quoted && typed.starts_with(b"\"") {
                place.end = self.keep_as_typed(start..start + typed.len(), &mut row.bytes, used)?;
            }
            if self.separator != Separator::Spaces || !typed.is_empty() {
                used = place.end;
                row.fields.push((place, is_quoted));
            }
            if row.fields.len() > MOST_COLUMNS {
                return Err(self.fault(Class::Limit, row.start, &format!("a row has at most {MOST_COLUMNS} fields")));
            }
            if ends_row {
                return Ok(());
            }
        }
    }

    /// Writes a field into `bytes` from `first` on. Gives where it ends there, and whether it ends the row.
    #[inline]
    fn parse_field(&mut self, bytes: &mut Vec<u8>, first: usize) -> Result<(usize, bool)> {
        let (start, mut end) = (self.position, first);
        loop {
            let (outcome, read, written) = self.parser.read_field(&self.text[self.position..], &mut bytes[end..]);
            self.position += read;
            end += written;
            match outcome {
                _ if end - first > LONGEST_FIELD => {
                    let hint = if self.text[start] == b'"' { "; does its quote close?" } else { "" };
                    let limit = format!("a field has at most {} MB{hint}", LONGEST_FIELD >> 20);
                    return Err(self.fault(Class::Limit, start, &limit));
                }
                ReadFieldResult::Field { record_end } => return Ok((end, record_end)),
                ReadFieldResult::OutputFull if self.position < self.text.len() => lengthen(bytes, 2 * end + 64)?,
                _ => return Err(self.never_closes(start)),
            }
        }
    }

    /// For a field such as `"Big" Joe`. If it takes in a line end, its quote was closed by the opening of a later one.
    #[cold]
    fn keep_as_typed(&self, place: Range<usize>, bytes: &mut Vec<u8>, first: usize) -> Result<usize> {
        let typed = &self.text[place.clone()];
        if typed.iter().any(|&byte| is_line_end(byte)) {
            return Err(self.never_closes(place.start));
        }
        lengthen(bytes, first + typed.len())?;
        bytes[first..][..typed.len()].copy_from_slice(typed);
        Ok(first + typed.len())
    }

    fn never_closes(&self, start: usize) -> Error {
        self.fault(Class::Domain, start, "a quoted field never closes")
    }

    #[cold]
    fn fault(&self, class: Class, place: usize, reason: &str) -> Error {
        class.because(format!("line {}: {reason}", line_number(self.text, place)))
    }
}

fn has_paired_quotes(text: &[u8]) -> bool {
    !text.contains(&b'"') || text.split(|&byte| byte != b'"').all(|run| run.len().is_multiple_of(2))
}

fn lengthen(bytes: &mut Vec<u8>, length: usize) -> Result<()> {
    let more = length.saturating_sub(bytes.len());
    memory::grow(bytes, more).map(|()| bytes.resize(bytes.len() + more, 0))
}

fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// The place of the last byte of each line end.
pub fn line_ends(text: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| !matches!(text[at..], [b'\r', b'\n', ..]))
}

pub fn line_number(text: &[u8], place: usize) -> usize {
    1 + line_ends(text).take_while(|&end| end < place).count()
}
