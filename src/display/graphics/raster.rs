//! A grid of pixels: lines, lettering and PNG.

use super::surface::{Anchor, INK, Surface};
use super::{Colour, Point, blend, lettering};
use crate::array::shape;
use crate::error::{Class, Result};
use crate::kernel::{interrupt, memory};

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

    /// The width and the height.
    pub fn size(&self) -> [usize; 2] {
        [self.width, self.height]
    }

    fn paint(&mut self, [x, y]: [usize; 2], colour: Colour, opacity: f64) {
        if x < self.width && y < self.height {
            let pixel = &mut self.pixels[y * self.width + x];
            *pixel = blend(*pixel, colour, opacity);
        }
    }

    /// A smooth line with round ends. Each pixel is covered by how near it is to the line.
    fn segment(&mut self, from: Point, to: Point, thickness: f64, colour: Colour) {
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

impl Surface for Raster {
    fn line(&mut self, points: &[Point], thickness: f64, colour: Colour) -> Result<()> {
        points
            .windows(2)
            .try_for_each(|ends| interrupt::poll().map(|()| self.segment(ends[0], ends[1], thickness, colour)))
    }

    fn dots(&mut self, points: &[Point], radius: f64, colour: Colour) -> Result<()> {
        points.iter().try_for_each(|&point| self.line(&[point; 2], 2.0 * radius, colour))
    }

    fn rectangle(&mut self, corners: [Point; 2], colour: Colour) -> Result<()> {
        let [[left, top], [right, bottom]] = corners.map(|corner| corner.map(|place| place as usize));
        (top..bottom).for_each(|y| (left..right).for_each(|x| self.paint([x, y], colour, 1.0)));
        Ok(())
    }

    fn label(&mut self, place: Point, anchor: Anchor, size: f64, text: &str) -> Result<()> {
        let width = lettering::width(text, size);
        let before = match anchor {
            Anchor::Start => 0.0,
            Anchor::Middle | Anchor::Upright => width / 2.0,
            Anchor::End => width,
        };
        let ([x, y], [left, baseline]) = (place.map(f64::round), [-before, 0.35 * size].map(f64::round));
        lettering::write(text, size, |[along, down], cover| {
            let (along, down) = (left + along, baseline + down);
            let pixel = if anchor == Anchor::Upright { [x + down, y - along] } else { [x + along, y + down] };
            if pixel[0] >= 0.0 && pixel[1] >= 0.0 {
                self.paint(pixel.map(|place| place as usize), INK, cover.min(1.0));
            }
        });
        Ok(())
    }

    fn image(&mut self, corner: Point, image: &Raster) -> Result<()> {
        let [left, top] = corner.map(|place| place as usize);
        for (index, &colour) in image.pixels.iter().enumerate() {
            self.paint([left + index % image.width, top + index / image.width], colour, 1.0);
        }
        Ok(())
    }
}
