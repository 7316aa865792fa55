//! A file's bytes as the lines that hold its table. A line that is not wanted is blanked, so the others keep their numbers.

use super::options::Options;
use super::rows::{Separator, line_ends, line_number};
use super::separator;
use crate::error::{Class, Result};
use crate::files::script;
use crate::kernel::memory;
use std::ops::Range;

/// UTF-8 that ends with a line end. A line end inside quotes becomes LF, unless the rows end with LF: then a CR is data.
pub fn decode(bytes: Vec<u8>) -> Result<Vec<u8>> {
    const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
    if WORKBOOKS.iter().any(|start| bytes.starts_with(start)) {
        return Err(Class::Domain.because("this is a workbook or an archive; save the sheet as CSV"));
    }
    let is_ascii = bytes.is_ascii() && memchr::memchr(0, &bytes).is_none();
    let refuse = |why: &str| Class::Domain.because(format!("the file {why}"));
    let mut text = if is_ascii { bytes } else { script::decode(bytes, refuse)? };
    if let Some(zero) = memchr::memchr(0, &text) {
        let line = line_number(&text, zero);
        return Err(Class::Domain.because(format!("this is not text: line {line} holds a zero byte")));
    }
    text.pop_if(|last| *last == script::END_OF_FILE);
    let has_returns =
        line_ends(&text).next_back().is_some_and(|end| matches!(text[..=end], [.., b'\r'] | [.., b'\r', b'\n']));
    let may_quote_line_ends = || memchr::memrchr(b'"', &text) > line_ends(&text).next();
    if has_returns && may_quote_line_ends() {
        text = script::with_plain_line_ends(text);
    }
    if !text.ends_with(b"\n") {
        memory::extend(&mut text, b"\n")?;
    }
    Ok(text)
}

pub fn take_declared_separator(text: &mut [u8]) -> Option<Separator> {
    let end = line_ends(text).next()?;
    separator::declared(&text[..end]).inspect(|_| blank(text, 0..end))
}

pub fn blank_unwanted(text: &mut [u8], options: &Options) -> Result<()> {
    let skipped = line_ends(text).take(options.skipped.unwrap_or(0)).last();
    let dropped = options.dropped.iter().flatten().filter(|&&number| number != 0);
    let dropped = dropped.map(|&number| line(text, number)).collect::<Result<Vec<_>>>()?;
    skipped.map(|end| 0..end).into_iter().chain(dropped).for_each(|place| blank(text, place));
    Ok(())
}

/// A negative number counts from the last line that is not blank.
fn line(text: &[u8], number: i64) -> Result<Range<usize>> {
    let count = line_number(text, text.trim_ascii_end().len());
    let index = if number < 0 { number + count as i64 } else { number - 1 };
    let absent =
        || Class::Index.because(format!("there is no line {} among {count}", number.to_string().replace('-', "_")));
    let index = usize::try_from(index).ok().filter(|&index| index < count).ok_or_else(absent)?;
    let mut bounds = [0].into_iter().chain(line_ends(text)).skip(index);
    bounds.next().zip(bounds.next()).map(|(start, end)| start..end).ok_or_else(absent)
}

fn blank(text: &mut [u8], place: Range<usize>) {
    text[place].iter_mut().filter(|byte| !b"\r\n".contains(byte)).for_each(|byte| *byte = b' ');
}
