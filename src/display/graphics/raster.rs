//! A grid of pixels: lines, lettering and PNG.

use super::{Colour, blend};
use crate::array::shape;
use crate::error::{Class, Result};
use crate::kernel::{interrupt, memory};

/// The side of a letter, in pixels.
pub const LETTER: usize = 16;

pub struct Raster {
    width: usize,
    height: usize,
    pixels: Vec<Colour>,
}

impl Raster {
    /// `colour` is given a row and a column.
    pub fn new(height: usize, width: usize, colour: impl Fn(usize, usize) -> Colour) -> Result<Self> {
        let mut pixels = memory::reserve(shape::checked_count(&[height, width])?)?;
        for row in 0..height {
            interrupt::poll()?;
            pixels.extend((0..width).map(|column| colour(row, column)));
        }
        Ok(Self { width, height, pixels })
    }

    fn paint(&mut self, [x, y]: [usize; 2], colour: Colour, opacity: f64) {
        if x < self.width && y < self.height {
            let pixel = &mut self.pixels[y * self.width + x];
            *pixel = blend(*pixel, colour, opacity);
        }
    }

    /// A smooth line with round ends. Each pixel is covered by how near it is to the line.
    pub fn line(&mut self, from: [f64; 2], to: [f64; 2], thickness: f64, colour: Colour) {
        let (step, reach) = ([to[0] - from[0], to[1] - from[1]], thickness / 2.0 + 0.5);
        let length_squared = (step[0] * step[0] + step[1] * step[1]).max(f64::MIN_POSITIVE);
        let around = |start: f64, end: f64| (start.min(end) - reach) as usize..=(start.max(end) + reach) as usize;
        for y in around(from[1], to[1]) {
            let x_at = |y: f64| from[0] + step[0] * ((y - from[1]) / step[1]).clamp(0.0, 1.0);
            for x in around(x_at(y as f64 - reach), x_at(y as f64 + reach)) {
                let offset = [x as f64 - from[0], y as f64 - from[1]];
                let along = ((offset[0] * step[0] + offset[1] * step[1]) / length_squared).clamp(0.0, 1.0);
                let distance = (offset[0] - along * step[0]).hypot(offset[1] - along * step[1]);
                self.paint([x, y], colour, (reach - distance).clamp(0.0, 1.0));
            }
        }
    }

    /// ASCII text, from its top left corner.
    pub fn write(&mut self, [left, top]: [usize; 2], text: &str, colour: Colour) {
        for (place, letter) in text.bytes().enumerate() {
            let glyph = font8x8::legacy::BASIC_LEGACY[usize::from(letter & 0x7f)];
            for (row, column) in (0..LETTER * LETTER).map(|pixel| (pixel / LETTER, pixel % LETTER)) {
                if glyph[row * 8 / LETTER] >> (column * 8 / LETTER) & 1 == 1 {
                    self.paint([left + place * LETTER + column, top + row], colour, 1.0);
                }
            }
        }
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let (Ok(width), Ok(height)) = (i32::try_from(self.width), i32::try_from(self.height)) else {
            return Err(Class::Limit.because("a PNG's side is less than 2^31 pixels"));
        };
        memory::try_room(4 * size_of_val(&self.pixels[..]))?;
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, width.cast_unsigned(), height.cast_unsigned());
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(self.pixels.as_flattened())?;
            writer.finish()
        });
        written.map_err(|cause| Class::Limit.because(format!("the picture cannot be a PNG: {cause}")))?;
        Ok(bytes)
    }
}
