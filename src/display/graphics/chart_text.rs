//! A chart in characters. A terminal gets Braille, with eight dots to a character; anything else gets ASCII.

use super::chart::{Chart, Mark, row_colour};
use super::{Layer, Point, RESET, elided, escape};
use crate::error::Result;
use crate::eval::Screen;
use unicode_width::UnicodeWidthStr;

/// What tells the rows apart in ASCII.
const MARKERS: &[u8] = b"*o#x@%";
/// The bit of each dot in a Braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    /// The last row of values to pass through.
    row: usize,
}

impl Chart {
    pub(super) fn in_characters(&self, screen: Screen) -> Result<String> {
        let [side, side_mark, corner, base, base_mark] =
            if screen.is_terminal { ['│', '┤', '└', '─', '┬'] } else { ['|', '+', '+', '-', '+'] };
        // With no colour, only the markers can show which key is which.
        let pen =
            Screen { is_terminal: screen.is_terminal && (screen.has_colour || self.keys().count() < 2), ..screen };
        let height = screen.rows.saturating_sub(7).clamp(4, 25);
        let ticks = self.up.ticks(height / 3);
        let margin = ticks.iter().map(|(_, label)| label.len()).max().unwrap_or(0) + 1;
        let width = screen.columns.min(120).saturating_sub(margin + 8).max(8);
        let centred = |text: &str| line(margin + 1 + width.saturating_sub(text.width()) / 2, &elided(text, width));
        let [x_caption, y_caption] = &self.options.captions;

        let mut text = centred(&self.options.title) + &line(0, &elided(y_caption, margin + width));
        for (row, cells) in self.cells(width, height)?.chunks(width).enumerate() {
            let tick = ticks.iter().find(|(fraction, _)| place(1.0 - fraction, 4 * height) / 4 == row);
            let (label, edge) = tick.map_or(("", side), |(_, label)| (label, side_mark));
            let drawing: String = cells.iter().map(|&cell| character(cell, pen)).collect();
            text += &format!("{label:>0$} {edge}{1}\n", margin - 1, drawing.trim_end());
        }
        let widest = self.ticks_across(width).iter().map(|(_, label)| label.width()).max().unwrap_or(0);
        let (mut axis, mut labels) = (vec![base; width], String::new());
        for (fraction, label) in self.ticks_across(width / if self.has_labels() { widest + 1 } else { 10 }) {
            let column = place(fraction, 2 * width) / 2;
            axis[column] = base_mark;
            let start = (margin + 1 + column).saturating_sub(label.width() / 2);
            if start > labels.width() || labels.is_empty() {
                labels += &(" ".repeat(start - labels.width()) + &label);
            }
        }
        text += &format!("{:margin$}{corner}{}\n{labels}\n", "", String::from_iter(axis));
        Ok(text + &centred(x_caption) + &self.key_lines(pen, margin + 1, width))
    }

    fn key_lines(&self, pen: Screen, indent: usize, width: usize) -> String {
        let (mut text, mut entries, mut used) = (String::new(), Vec::new(), 0);
        for (row, (key, _)) in self.keys().enumerate() {
            let key = elided(key, width - 2);
            if used + key.width() + 2 > width {
                text += &line(indent, &std::mem::take(&mut entries).join("   "));
                used = 0;
            }
            used += key.width() + 5;
            entries.push(format!("{} {key}", character(Cell { dots: u8::MAX, row }, pen)));
        }
        text + &line(indent, &entries.join("   "))
    }

    fn cells(&self, width: usize, height: usize) -> Result<Vec<Cell>> {
        let mut cells = vec![Cell::default(); width * height];
        self.trace([(2 * width - 1) as f64, (4 * height - 1) as f64], &mut |row, mark| {
            for_each_dot(mark, |[x, y]| {
                let cell = &mut cells[y / 4 * width + x / 2];
                *cell = Cell { dots: cell.dots | DOTS[y % 4][x % 2], row };
            });
            Ok(())
        })?;
        Ok(cells)
    }
}

fn for_each_dot(mark: Mark, mut set: impl FnMut([usize; 2])) {
    let nearest = |point: Point| point.map(|place| place.round() as usize);
    match mark {
        Mark::Dots(points) | Mark::Line(points @ [_]) => points.iter().for_each(|&point| set(nearest(point))),
        Mark::Line(points) => {
            for (from, to) in points.iter().zip(&points[1..]) {
                let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()).ceil().max(1.0);
                for share in (0..=steps as usize).map(|step| step as f64 / steps) {
                    set(nearest([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)));
                }
            }
        }
        Mark::Bar(corners) => {
            let [[left, top], [right, bottom]] = corners.map(nearest);
            (left..right.max(left + 1)).for_each(|x| (top..=bottom).for_each(|y| set([x, y])));
        }
    }
}

/// An indented line, or none if there is no text.
fn line(indent: usize, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{:indent$}{text}\n", "") }
}

/// The dot at a fraction of the way along an axis.
fn place(fraction: f64, dots: usize) -> usize {
    (fraction * (dots - 1) as f64).round() as usize
}

fn character(Cell { dots, row }: Cell, screen: Screen) -> String {
    let braille = char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ');
    match dots {
        0 => ' '.into(),
        _ if !screen.is_terminal => char::from(MARKERS[row % MARKERS.len()]).into(),
        _ if !screen.has_colour => braille.into(),
        _ => format!("{}{braille}{RESET}", escape(Layer::Foreground, row_colour(row), screen.has_true_colour)),
    }
}
