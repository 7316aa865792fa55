//! A chart in characters. A terminal gets Braille, with eight dots to a character; anything else gets ASCII.

use super::chart::{Chart, line_colour};
use super::{Layer, RESET, escape};
use crate::error::Result;
use crate::eval::Screen;

/// What tells the lines apart in ASCII.
const MARKERS: &[u8] = b"*o#x@%";
/// The bit of each dot in a Braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    /// The last line to pass through.
    line: usize,
}

impl Chart {
    pub fn text(&self, screen: Screen) -> Result<String> {
        let [side, side_mark, corner, base, base_mark] =
            if screen.is_terminal { ['│', '┤', '└', '─', '┬'] } else { ['|', '+', '+', '-', '+'] };
        let height = screen.rows.saturating_sub(7).clamp(4, 25);
        let marks = self.up.marks(height / 3);
        let margin = marks.iter().map(|(_, label)| label.len()).max().unwrap_or(0) + 1;
        let width = screen.columns.min(120).saturating_sub(margin + 8).max(8);
        let mut text = String::new();
        for (row, cells) in self.cells(width, height)?.chunks(width).enumerate() {
            let mark = marks.iter().find(|(fraction, _)| place(1.0 - fraction, 4 * height) / 4 == row);
            let (label, edge) = mark.map_or(("", side), |(_, label)| (label, side_mark));
            let drawing: String = cells.iter().map(|&cell| character(cell, screen)).collect();
            text += &format!("{label:>0$} {edge}{1}\n", margin - 1, drawing.trim_end());
        }
        let (mut axis, mut labels) = (vec![base; width], String::new());
        for (fraction, label) in self.across.marks(width / 10) {
            let column = place(fraction, 2 * width) / 2;
            axis[column] = base_mark;
            let start = (margin + 1 + column).saturating_sub(label.len() / 2);
            if start > labels.len() || labels.is_empty() {
                labels = format!("{labels:start$}{label}");
            }
        }
        Ok(format!("{text}{:margin$}{corner}{}\n{labels}\n", "", String::from_iter(axis)))
    }

    fn cells(&self, width: usize, height: usize) -> Result<Vec<Cell>> {
        let mut cells = vec![Cell::default(); width * height];
        self.trace([(2 * width - 1) as f64, (4 * height - 1) as f64], |line, stroke| {
            for (from, to) in stroke.iter().zip(&stroke[1..]) {
                let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()).ceil().max(1.0);
                for share in (0..=steps as usize).map(|step| step as f64 / steps) {
                    let [x, y] = [0, 1].map(|axis| (from[axis] + (to[axis] - from[axis]) * share).round() as usize);
                    let cell = &mut cells[y / 4 * width + x / 2];
                    *cell = Cell { dots: cell.dots | DOTS[y % 4][x % 2], line };
                }
            }
            Ok(())
        })?;
        Ok(cells)
    }
}

/// The dot at a fraction of the way along an axis.
fn place(fraction: f64, dots: usize) -> usize {
    (fraction * (dots - 1) as f64).round() as usize
}

fn character(Cell { dots, line }: Cell, screen: Screen) -> String {
    let braille = char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ');
    match dots {
        0 => ' '.into(),
        _ if !screen.is_terminal => char::from(MARKERS[line % MARKERS.len()]).into(),
        _ if !screen.has_colour => braille.into(),
        _ => format!("{}{braille}{RESET}", escape(Layer::Foreground, line_colour(line), screen.has_true_colour)),
    }
}
