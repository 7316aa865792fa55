//! A noun's display as an array of characters, which is what the monad `":` gives.
//!
//! Integers are measured and then placed straight into the result. Other numbers are written
//! once, and then moved to their columns. Everything else is drawn line by line from its picture, with a sweep for deep boxes.

use super::picture::{self, Painter};
use super::sweep::{self, Sweep};
use super::{Settings, characters, digits, number};
use crate::array::{Kind, Noun, shape};
use crate::error::{Class, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory, output, tuning};

pub fn format(noun: &Noun, settings: Settings) -> Result<Noun> {
    let (frame, [rows, length]) = picture::split_tables(noun.shape());
    let leading = &noun.shape()[..noun.rank().saturating_sub(1)];
    match noun.kind() {
        Kind::Character => Ok(noun.clone()),
        _ if noun.is_empty() => Noun::fills(Kind::Character, noun.shape()),
        Kind::Boolean if tuning::fast_paths() => booleans(leading, noun.atoms(), length),
        Kind::Integer if tuning::fast_paths() && leading.is_empty() => integer_list(noun.atoms()),
        Kind::Integer if tuning::fast_paths() => integer_table(leading, noun.atoms(), length),
        kind if kind.is_numeric() && leading.is_empty() => {
            let mut text = memory::reserve(noun.count().max(2) * 8)?;
            number::write_list(&mut text, noun, settings.precision, usize::MAX)?;
            Ok(Noun::list(text))
        }
        kind if kind.is_numeric() && tuning::fast_paths() => number_table(leading, noun, length, settings.precision),
        kind if kind.is_text() => {
            lines(leading, length, |line, text| characters::write_atoms(text, noun, line * length..(line + 1) * length))
        }
        kind => {
            let mut painter = Painter::new(settings, usize::MAX);
            let picture = painter.measure(noun)?;
            let height = if kind == Kind::Boxed { picture.table_height } else { rows };
            let leading = if kind == Kind::Boxed { &shape::joined(frame, &[height]) } else { leading };
            if picture.grid().is_some_and(|grid| grid.depth >= sweep::LEAST_DEPTH) && tuning::fast_paths() {
                let mut sweep = Sweep::new(&painter, &picture);
                return lines(leading, picture.width, |line, text| sweep.draw(line / height, line % height, text));
            }
            lines(leading, picture.width, |line, text| {
                painter.draw_in_table(&picture, line / height, line % height, text)
            })
        }
    }
}

/// An array whose rows are written by `write`, and padded with spaces to the most bytes in any.
/// `width` is a guess at that.
pub fn lines(frame: &[usize], width: usize, mut write: impl FnMut(usize, &mut Vec<u8>) -> Result<()>) -> Result<Noun> {
    // With one line to spare, a few characters of several bytes do not make the whole text move.
    let mut text = memory::reserve(shape::checked_count(&shape::joined(frame, &[width]))? + width.min(1 << 20))?;
    let (mut ends, mut widest) = (memory::reserve(shape::count(frame))?, 0);
    for line in 0..shape::count(frame) {
        interrupt::poll()?;
        let start = text.len();
        memory::grow(&mut text, width)?;
        write(line, &mut text)?;
        widest = widest.max(text.len() - start);
        ends.push(text.len());
    }
    let shape = shape::joined(frame, &[widest]);
    let missing = shape::checked_count(&shape)? - text.len();
    if missing > 0 {
        memory::grow(&mut text, missing)?;
        text.resize(text.len() + missing, b' ');
        // Each line moves towards the end, so the last must move first.
        for (line, &end) in ends.iter().enumerate().rev() {
            interrupt::poll()?;
            let start = if line == 0 { 0 } else { ends[line - 1] };
            text.copy_within(start..end, line * widest);
            text[line * widest + end - start..(line + 1) * widest].fill(b' ');
        }
    }
    Ok(Noun::new(&shape, text))
}

fn booleans(frame: &[usize], bits: &[bool], length: usize) -> Result<Noun> {
    let shape = shape::joined(frame, &[2 * length - 1]);
    let mut text = memory::filled(shape::checked_count(&shape)?, b'0')?;
    for (line, row) in text.chunks_exact_mut(2 * length - 1).zip(bits.chunks_exact(length)) {
        let (pairs, last) = line.as_chunks_mut::<2>();
        for (pair, &bit) in pairs.iter_mut().zip(row) {
            *pair = (u16::from_le_bytes(*b"0 ") + u16::from(bit)).to_le_bytes();
        }
        last[0] += u8::from(row[length - 1]);
    }
    Ok(Noun::new(&shape, text))
}

/// The text of one integer, which depends on no setting.
pub fn format_integer(integer: i64) -> Noun {
    const LONGEST: usize = 28;
    let mut text = Buffer::with_capacity(LONGEST);
    digits::spell_integer(integer, |piece, length| {
        text.extend_from_slice(&piece);
        text.truncate(text.len() - piece.len() + length);
    });
    Noun::list(text)
}

fn integer_list(integers: &[i64]) -> Result<Noun> {
    /// Room for a whole piece after the last digit, so that every piece is stored alike.
    const SPARE: usize = 8;
    let mut total = SPARE;
    interrupt::visit(integers, |_, integer| total += number::integer_width(integer) + 1)?;
    let text = output::build_alone(total, |text| {
        let spelled = interrupt::visit(integers, |_, integer| {
            digits::spell_integer(integer, |piece, length| text.push_some(piece, length));
            text.push(b' ');
        });
        text.push_all([b' '; SPARE]);
        spelled.is_ok()
    })?;
    let mut text = text.ok_or(Class::Attention)?;
    text.truncate(total - SPARE - 1);
    Ok(Noun::list(text))
}

fn integer_table(frame: &[usize], integers: &[i64], length: usize) -> Result<Noun> {
    let mut extremes = memory::filled(length, [0, 0])?;
    for row in integers.chunks_exact(length) {
        interrupt::poll()?;
        extremes.iter_mut().zip(row).for_each(|([least, greatest], &atom)| {
            (*least, *greatest) = (atom.min(*least), atom.max(*greatest));
        });
    }
    let width = |&[least, greatest]: &[i64; 2]| number::integer_width(least).max(number::integer_width(greatest));
    let widths: Buffer<usize> = memory::collect(extremes.iter().map(width))?;
    let total = widths.iter().sum::<usize>() + length - 1;
    let mut text = memory::filled(shape::count(frame) * total, b' ')?;
    for (line, row) in text.chunks_exact_mut(total).zip(integers.chunks_exact(length)) {
        interrupt::poll()?;
        let mut start = 0;
        for (width, &integer) in widths.iter().zip(row) {
            number::place_integer(&mut line[..start + width], integer);
            start += width + 1;
        }
    }
    Ok(Noun::new(&shape::joined(frame, &[total]), text))
}

fn number_table(frame: &[usize], noun: &Noun, length: usize, precision: usize) -> Result<Noun> {
    let (mut spelled, mut ends) = (memory::reserve(noun.count() * 8)?, Buffer::reserve(noun.count())?);
    let mut widths = memory::filled(length, 0)?;
    for first in (0..noun.count()).step_by(length) {
        for (column, width) in widths.iter_mut().enumerate() {
            interrupt::poll()?;
            memory::grow(&mut spelled, 64)?;
            let start = spelled.len();
            number::write_atom(&mut spelled, noun, first + column, precision)?;
            *width = (spelled.len() - start).max(*width);
            ends.push(spelled.len());
        }
    }
    let total = widths.iter().sum::<usize>() + length - 1;
    let shape = shape::joined(frame, &[total]);
    let (mut text, mut start) = (memory::filled(shape::checked_count(&shape)?, b' ')?, 0);
    for (line, ends) in text.chunks_exact_mut(total).zip(ends.chunks_exact(length)) {
        interrupt::poll()?;
        let mut edge = 0;
        for (width, &end) in widths.iter().zip(ends) {
            line[edge + width - (end - start)..edge + width].copy_from_slice(&spelled[start..end]);
            (edge, start) = (edge + width + 1, end);
        }
    }
    Ok(Noun::new(&shape, text))
}
