//! `viewmat`: a table in false colour, or an array of red, green and blue as an image.

use super::raster::Raster;
use super::scale::Scale;
use super::{
    Colour, Layer, Picture, RESET, blend, elided, escape, label, nothing_to_draw, printable, require_numbers, surface,
};
use crate::array::{Complex, Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::Screen;
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};
use std::ops::Range;

/// From the lowest value to the highest.
const SHADES: &[u8] = b".:-=+*#%@";
const NAN_COLOUR: Colour = [128; 3];
/// A small table is enlarged until its cells are this many pixels wide on a screen, or it fills this many in a file.
const WIDEST_CELL: usize = 4;
const SMALL_FILE: usize = 512;
/// An image of floats up to this is meant to run from 0 to 1, and has only strayed, as it does when it is sharpened.
const MOST_STRAYED: f64 = 4.0;

pub struct HeatMap {
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// 1 for a table. An image has grey, or red, green and blue, and may have opacity after them.
    channels: usize,
    /// Floats.
    values: Noun,
    pub(super) scale: Scale,
    pub(super) title: String,
    /// The colours that the scale runs through, if they are not those of viridis.
    palette: Option<Buffer<Colour>>,
}

/// What one pixel shows of the cells behind it.
#[derive(Clone, Copy)]
struct Pixel {
    colour: Colour,
    /// From 0 to 1, or NaN.
    level: f64,
}

impl HeatMap {
    pub fn new(y: &Noun, palette: Option<&Noun>) -> Result<Self> {
        let (y, title) = match y.try_atoms::<Noun>() {
            Some([y, title]) => (y, printable(&title.to_bytes()?[..])),
            _ => (y, String::new()),
        };
        let (rows, columns, channels) = match *require_numbers(y)?.shape() {
            [] | [_] => (1, y.count(), 1),
            [rows, columns] => (rows, columns, 1),
            [rows, columns, channels @ 2..=4] => (rows, columns, channels),
            _ => return Err(Class::Rank.because("y must be a table, or an image of shape h by w by 2, 3 or 4")),
        };
        let values = match y.try_atoms::<Complex>() {
            Some(atoms) => Noun::list(memory::collect(atoms.iter().map(|atom| atom.norm()))?),
            None => y.cast(Kind::Float)?,
        };
        let range = Scale::spanning(values.atoms().iter().copied(), false).ok_or_else(|| nothing_to_draw(false))?;
        let brightest = if y.kind() == Kind::Float { MOST_STRAYED } else { 1.0 };
        let full_colour = Scale::linear(0.0, if range.high <= brightest { 1.0 } else { 255.0 });
        let scale = if channels > 1 { full_colour } else { range };
        Ok(Self { rows, columns, channels, values, scale, title, palette: palette.map(colours).transpose()? })
    }

    pub(super) fn is_image(&self) -> bool {
        self.channels > 1
    }

    pub(super) fn colour_at(&self, level: f64) -> Colour {
        match &self.palette {
            _ if level.is_nan() => NAN_COLOUR,
            None => colorous::VIRIDIS.eval_continuous(level).into_array(),
            Some(palette) => {
                let place = level * (palette.len() - 1) as f64;
                blend(palette[place as usize], palette[place.ceil() as usize], place.fract())
            }
        }
    }

    /// The mean of some cells, leaving out any NaN.
    fn pixel(&self, rows: Range<usize>, columns: Range<usize>) -> Pixel {
        let (values, depth) = (self.values.atoms::<f64>(), self.channels);
        let mean = |part: usize| {
            let cells = rows.clone().flat_map(|row| columns.clone().map(move |column| row * self.columns + column));
            let levels = cells.map(|cell| self.scale.fraction(values[cell * depth + part]));
            let levels = levels.filter(|level| !level.is_nan());
            let (sum, count) = levels.fold((0.0, 0.0), |(sum, count), level| (sum + level, count + 1.0));
            sum / count
        };
        if !self.is_image() {
            let level = mean(0);
            return Pixel { colour: self.colour_at(level), level };
        }
        let opacity = if depth == 3 { 1.0 } else { mean(depth - 1) };
        let on_white = |part| mean(part) * opacity + (1.0 - opacity);
        let [red, green, blue] = if depth == 2 { [on_white(0); 3] } else { [0, 1, 2].map(on_white) };
        let colour = [red, green, blue].map(|level| (level * 255.0).round() as u8);
        Pixel { colour, level: 0.299 * red + 0.587 * green + 0.114 * blue }
    }

    pub(super) fn resampled(&self, height: usize, width: usize) -> Result<Raster> {
        let rows = |row: usize| cells_behind(row..row + 1, height, self.rows);
        let columns = |column: usize| cells_behind(column..column + 1, width, self.columns);
        Raster::new(height, width, |row, column| self.pixel(rows(row), columns(column)).colour)
    }

    fn legend(&self, screen: Screen) -> String {
        let size = format!("{} by {}", self.rows, self.columns);
        if self.is_image() {
            return format!("{size} image\n");
        }
        let levels = (0..SHADES.len()).map(|step| step as f64 / (SHADES.len() - 1) as f64);
        let ramp: String = if screen.has_colour {
            let patch = |level| escape(Layer::Foreground, self.colour_at(level), screen.has_true_colour) + "█";
            levels.map(patch).chain([RESET.into()]).collect()
        } else {
            levels.map(shade).collect()
        };
        format!("{size}, from {} {ramp} to {}\n", label(self.scale.low, 6), label(self.scale.high, 6))
    }
}

impl Picture for HeatMap {
    /// With no title there is only the map, and an image keeps its size, so that its pixels are the data.
    fn png(&self) -> Result<Vec<u8>> {
        if !self.title.is_empty() {
            return surface::png(self);
        }
        let zoom = if self.is_image() { 1 } else { (SMALL_FILE / self.rows.max(self.columns)).max(1) };
        self.resampled(self.rows * zoom, self.columns * zoom)?.png()
    }

    fn svg(&self) -> Result<String> {
        surface::svg(self)
    }

    /// A character is two pixels high. In colour it shows both, and otherwise their mean.
    fn text(&self, screen: Screen) -> Result<String> {
        let room = [2 * screen.rows.saturating_sub(3).max(1), screen.columns.max(1)];
        let fit = (room[0] as f64 / self.rows as f64).min(room[1] as f64 / self.columns as f64);
        let largest = if screen.has_colour { WIDEST_CELL } else { 2 };
        let zoom = if fit < 1.0 { fit } else { fit.floor().min(largest as f64) };
        let [height, width] = [self.rows, self.columns].map(|length| ((length as f64 * zoom).round() as usize).max(1));
        let mut text = elided(&self.title, screen.columns) + if self.title.is_empty() { "" } else { "\n" };
        for top in (0..height).step_by(2) {
            interrupt::poll()?;
            for column in 0..width {
                let columns = cells_behind(column..column + 1, width, self.columns);
                let pixel = |rows| self.pixel(cells_behind(rows, height, self.rows), columns.clone());
                if screen.has_colour {
                    let set = |layer, row| escape(layer, pixel(row..row + 1).colour, screen.has_true_colour);
                    text += &set(Layer::Foreground, top);
                    text.extend((top + 1 < height).then(|| set(Layer::Background, top + 1)));
                    text.push('▀');
                } else {
                    text.push(shade(pixel(top..height.min(top + 2)).level));
                }
            }
            text.extend([if screen.has_colour { RESET } else { "" }, "\n"]);
        }
        Ok(text + &self.legend(screen))
    }
}

fn shade(level: f64) -> char {
    if level.is_nan() { '?' } else { SHADES[(level * (SHADES.len() - 1) as f64).round() as usize].into() }
}

/// There is at least one cell behind any pixel.
fn cells_behind(pixels: Range<usize>, pixel_count: usize, cell_count: usize) -> Range<usize> {
    let [start, end] = [pixels.start, pixels.end].map(|pixel| pixel * cell_count / pixel_count);
    start..end.max(start + 1)
}

fn colours(palette: &Noun) -> Result<Buffer<Colour>> {
    if palette.require_rank(2)?.shape().last() != Some(&3) || palette.is_empty() {
        return Err(Class::Length.because("each row of a palette must be red, green and blue, from 0 to 255"));
    }
    memory::collect(palette.to_atoms::<f64>()?.as_chunks().0.iter().map(|row| row.map(|level| level.round() as u8)))
}
