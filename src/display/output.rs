//! A noun as the console prints it, with long lines and long output cut.

use super::picture::{self, Painter};
use super::{Position, Settings, characters};
use crate::array::{Kind, Noun};
use crate::error::Result;
use crate::kernel::{interrupt, memory};
use std::collections::VecDeque;
use std::ops::Range;

pub fn print(noun: &Noun, settings: Settings) -> Result<Vec<u8>> {
    if noun.kind().is_text() && !noun.is_empty() && has_line_ends(noun) {
        return print_lines_of_text(noun, settings);
    }
    let mut painter = Painter::new(settings, reach(&settings));
    let picture = painter.measure(noun)?;
    print_lines(noun, &settings, picture.height, &mut |line, text| painter.draw(&picture, line, text).map(drop))
}

/// A character takes at most four bytes. Contents that do not keep to the left need their exact widths.
fn reach(settings: &Settings) -> usize {
    let is_left = settings.positions[1] == Position::Start;
    if is_left { settings.longest_line.saturating_add(1).saturating_mul(4) } else { usize::MAX }
}

fn print_lines(
    noun: &Noun,
    settings: &Settings,
    height: usize,
    draw: &mut dyn FnMut(usize, &mut Vec<u8>) -> Result<()>,
) -> Result<Vec<u8>> {
    let is_cut = height > settings.first_lines.saturating_add(settings.last_lines);
    let (head, tail) = if is_cut { (settings.first_lines, settings.last_lines) } else { (height, 0) };
    let (mut output, mut text) = (Vec::new(), Vec::new());
    for line in (0..head).map(Some).chain(is_cut.then_some(None)).chain((height - tail..height).map(Some)) {
        interrupt::poll()?;
        text.clear();
        line.map_or(Ok(()), |line| draw(line, &mut text))?;
        let kept = match noun.kind() {
            Kind::Character => settings.longest_line.min(text.len()),
            _ => characters::prefix_length(&text, settings.longest_line),
        };
        memory::grow(&mut output, 3 * kept + 4)?;
        characters::write_for_terminal(&mut output, &text[..kept]);
        output.extend(if kept < text.len() || line.is_none() { "...\n" } else { "\n" }.bytes());
    }
    Ok(output)
}

fn has_line_ends(noun: &Noun) -> bool {
    match noun.kind() {
        Kind::Wide => noun.atoms::<u16>().iter().any(|unit| matches!(unit, 10 | 13)),
        Kind::Unicode => noun.atoms::<u32>().iter().any(|code| matches!(code, 10 | 13)),
        _ => memchr::memchr2(b'\n', b'\r', noun.atoms()).is_some(),
    }
}

/// A line feed, a carriage return or the two together end a line, and the limits apply to those lines.
fn print_lines_of_text(noun: &Noun, settings: Settings) -> Result<Vec<u8>> {
    let (frame, [rows, length]) = picture::split_tables(noun.shape());
    let (mut whole, mut lines) = (memory::reserve(noun.count())?, KeptLines::default());
    for line in 0..picture::stacked_height(frame, rows) {
        let mut start = whole.len();
        if let Some((table, row)) = picture::locate(frame, rows, line) {
            let first = (table * rows + row) * length;
            characters::write_atoms(&mut whole, noun, first..first + length)?;
        }
        while let Some(length) = memchr::memchr2(b'\n', b'\r', &whole[start..]) {
            lines.push(start..start + length, &settings)?;
            start += length + 1 + usize::from(whole[start + length..].starts_with(b"\r\n"));
        }
        lines.push(start..whole.len(), &settings)?;
    }
    print_lines(noun, &settings, lines.count, &mut |line, text| {
        let line = &whole[lines.get(line)];
        let seen = &line[..line.len().min(reach(&settings))];
        memory::extend(text, seen)
    })
}

/// The places of the lines that survive a cut.
#[derive(Default)]
struct KeptLines {
    first: Vec<Range<usize>>,
    last: VecDeque<Range<usize>>,
    count: usize,
}

impl KeptLines {
    fn push(&mut self, line: Range<usize>, settings: &Settings) -> Result<()> {
        if self.count < settings.first_lines {
            memory::grow(&mut self.first, 1)?;
            self.first.push(line);
        } else {
            if self.last.len() == self.last.capacity() {
                // A full queue doubles.
                memory::try_room(2 * self.last.len() * size_of_val(&line))?;
            }
            self.last.push_back(line);
            if self.last.len() > settings.last_lines {
                self.last.pop_front();
            }
        }
        self.count += 1;
        interrupt::poll()
    }

    fn get(&self, line: usize) -> Range<usize> {
        self.first.get(line).unwrap_or_else(|| &self.last[line + self.last.len() - self.count]).clone()
    }
}
