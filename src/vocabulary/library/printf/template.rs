//! Reading a format: literal text, and fields of the form `%[flags][width][.precision][?verb?]letter`.

use super::field::{Alignment, Field};
use crate::error::{Class, Result};
use crate::kernel::memory;

pub struct Template<'a> {
    /// Each field, after the literal text that comes before it.
    pub fields: Vec<(&'a [u8], Field<'a>)>,
    /// The literal text after the last field.
    pub end: &'a [u8],
}

impl<'a> Template<'a> {
    pub fn parse(mut rest: &'a [u8]) -> Result<Self> {
        let mut fields = Vec::new();
        let mut from = 0;
        while let Some(distance) = memchr::memchr(b'%', &rest[from..]) {
            let at = from + distance;
            if rest.get(at + 1) == Some(&b'%') {
                from = at + 2;
                continue;
            }
            let before = &rest[..at];
            rest = &rest[at + 1..];
            from = 0;
            memory::grow(&mut fields, 1)?;
            fields.push((before, field(&mut rest)?));
        }
        Ok(Self { fields, end: rest })
    }
}

/// Reads what follows a `%`.
fn field<'a>(rest: &mut &'a [u8]) -> Result<Field<'a>> {
    let flags = take_while(rest, |byte| b"#-^+ 0".contains(byte));
    let width = number(take_while(rest, u8::is_ascii_digit));
    let precision = take_byte(rest, b'.').then(|| number(take_while(rest, u8::is_ascii_digit))).flatten();
    // C's sizes, as in `%ld`, mean nothing here.
    take_while(rest, |byte| b"hlL".contains(byte));
    let verb = take_byte(rest, b'?').then(|| take_while(rest, |&byte| byte != b'?'));
    take_byte(rest, b'?');
    let letter = *rest.split_off_first().ok_or_else(|| Class::Length.because("the format ends inside a field"))?;
    if !b"diuoxXfeEgGsScjJ".contains(&letter) {
        return Err(
            Class::Index.because(format!("%{} is no kind of field; a percent sign is %%", letter.escape_ascii()))
        );
    }
    let alignments = [(b'-', Alignment::Left), (b'^', Alignment::Centre), (b'0', Alignment::AfterZeros)];
    Ok(Field {
        letter,
        width: width.unwrap_or(0),
        precision,
        alignment: alignments
            .into_iter()
            .find(|(flag, _)| flags.contains(flag))
            .map_or(Alignment::Right, |pair| pair.1),
        positive_sign: b" +".iter().copied().find(|flag| flags.contains(flag)),
        shows_base: flags.contains(&b'#'),
        verb,
    })
}

fn take_while<'a>(rest: &mut &'a [u8], is_wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().take_while(|byte| is_wanted(byte)).count());
    taken
}

fn take_byte(rest: &mut &[u8], byte: u8) -> bool {
    rest.first() == Some(&byte) && rest.split_off_first().is_some()
}

/// A number too large to hold is kept large enough for the memory guard to refuse.
fn number(digits: &[u8]) -> Option<usize> {
    const HUGE: usize = usize::MAX / 16;
    let append = |number: usize, digit: &u8| HUGE.min(10 * number + usize::from(digit - b'0'));
    (!digits.is_empty()).then(|| digits.iter().fold(0, append))
}

/// Appends literal text, with `%%` and the escapes spelled out.
pub fn write_literal(text: &mut Vec<u8>, mut rest: &[u8]) -> Result<()> {
    memory::grow(text, rest.len())?;
    while let Some(&byte) = rest.split_off_first() {
        match byte {
            b'\\' => text.extend(escaped(&mut rest)),
            b'%' => text.extend(rest.split_off_first()),
            _ => text.push(byte),
        }
    }
    Ok(())
}

/// Reads what follows a backslash.
fn escaped(rest: &mut &[u8]) -> Option<u8> {
    let octal_digits = rest.iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
    if octal_digits > 0 {
        return Some(rest.split_off(..octal_digits)?.iter().fold(0, |code, digit| code << 3 | (digit - b'0')));
    }
    if rest.starts_with(b"%") {
        return None;
    }
    Some(match *rest.split_off_first()? {
        b'n' | b'l' => b'\n',
        b't' => b'\t',
        b'r' => b'\r',
        b'b' => 8,
        b'f' => 12,
        other => other,
    })
}
