//! `viewmat`: a table in false colour, or an array of red, green and blue as an image.

use super::raster::Raster;
use super::scale::Scale;
use super::{Colour, Layer, RESET, blend, escape, label, require_numbers};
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

pub struct HeatMap {
    rows: usize,
    columns: usize,
    /// Floats: one for each cell of a table, and three for each of an image.
    values: Noun,
    is_image: bool,
    scale: Scale,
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
        let (rows, columns, is_image) = match *require_numbers(y)?.shape() {
            [] | [_] => (1, y.count(), false),
            [rows, columns] => (rows, columns, false),
            [rows, columns, 3] => (rows, columns, true),
            _ => return Err(Class::Rank.because("y must be a table, or an image of shape h by w by 3")),
        };
        let values = match y.try_atoms::<Complex>() {
            Some(atoms) => Noun::list(memory::collect(atoms.iter().map(|atom| atom.norm()))?),
            None => y.cast(Kind::Float)?,
        };
        let range = Scale::spanning(values.atoms());
        let range = range.ok_or_else(|| Class::Domain.because("there is nothing to draw: no number is finite"))?;
        let full_colour = Scale { low: 0.0, high: if range.high <= 1.0 { 1.0 } else { 255.0 } };
        let scale = if is_image { full_colour } else { range };
        Ok(Self { rows, columns, values, is_image, scale, palette: palette.map(colours).transpose()? })
    }

    fn colour_at(&self, level: f64) -> Colour {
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
        let (values, depth) = (self.values.atoms::<f64>(), if self.is_image { 3 } else { 1 });
        let mean = |part: usize| {
            let cells = rows.clone().flat_map(|row| columns.clone().map(move |column| row * self.columns + column));
            let levels = cells.map(|cell| self.scale.fraction(values[cell * depth + part]));
            let levels = levels.filter(|level| !level.is_nan());
            let (sum, count) = levels.fold((0.0, 0.0), |(sum, count), level| (sum + level, count + 1.0));
            sum / count
        };
        if !self.is_image {
            let level = mean(0);
            return Pixel { colour: self.colour_at(level), level };
        }
        let [red, green, blue] = [0, 1, 2].map(mean);
        let colour = [red, green, blue].map(|level| (level * 255.0).round() as u8);
        Pixel { colour, level: 0.299 * red + 0.587 * green + 0.114 * blue }
    }

    /// An image keeps its size, so that its pixels are the data.
    pub fn png(&self) -> Result<Vec<u8>> {
        let zoom = if self.is_image { 1 } else { (SMALL_FILE / self.rows.max(self.columns)).max(1) };
        let cell = |pixel: usize| pixel / zoom..pixel / zoom + 1;
        Raster::new(self.rows * zoom, self.columns * zoom, |row, column| self.pixel(cell(row), cell(column)).colour)?
            .png()
    }

    /// A character is two pixels high. In colour it shows both, and otherwise their mean.
    pub fn text(&self, screen: Screen) -> Result<String> {
        let room = [2 * screen.rows.saturating_sub(3).max(1), screen.columns.max(1)];
        let fit = (room[0] as f64 / self.rows as f64).min(room[1] as f64 / self.columns as f64);
        let largest = if screen.has_colour { WIDEST_CELL } else { 2 };
        let zoom = if fit < 1.0 { fit } else { fit.floor().min(largest as f64) };
        let [height, width] = [self.rows, self.columns].map(|length| ((length as f64 * zoom).round() as usize).max(1));
        let mut text = String::new();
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

    fn legend(&self, screen: Screen) -> String {
        let size = format!("{} by {}", self.rows, self.columns);
        if self.is_image {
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
