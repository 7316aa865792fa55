//! A surface that writes SVG.

use super::raster::Raster;
use super::surface::{Anchor, INK, Surface};
use super::{Colour, Point};
use crate::error::Result;
use crate::kernel::memory;
use base64::Engine;

pub struct Svg(Vec<u8>);

impl Svg {
    /// It is shown at two thirds of the size that it is drawn at.
    pub fn new([width, height]: [usize; 2]) -> Self {
        let (shown_width, shown_height) = (width * 2 / 3, height * 2 / 3);
        let opening = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{shown_width}' height='{shown_height}' \
             viewBox='0 0 {width} {height}' font-family='DejaVu Sans, Helvetica, Arial, sans-serif' fill='{}' \
             stroke-linecap='round' stroke-linejoin='round'>\n\
             <rect width='100%' height='100%' fill='white'/>\n",
            paint(INK)
        );
        Self(opening.into())
    }

    pub fn finish(self) -> String {
        String::from_utf8(self.0).expect("only strings were put") + "</svg>\n"
    }

    fn put(&mut self, text: impl AsRef<str>) -> Result<()> {
        memory::extend(&mut self.0, text.as_ref().as_bytes())
    }
}

impl Surface for Svg {
    fn line(&mut self, points: &[Point], thickness: f64, colour: Colour) -> Result<()> {
        self.put(format!("<polyline fill='none' stroke='{}' stroke-width='{thickness}' points='", paint(colour)))?;
        points.iter().try_for_each(|[x, y]| self.put(format!("{x:.1},{y:.1} ")))?;
        self.put("'/>\n")
    }

    fn dots(&mut self, points: &[Point], radius: f64, colour: Colour) -> Result<()> {
        self.put(format!("<g fill='{}'>\n", paint(colour)))?;
        points.iter().try_for_each(|[x, y]| self.put(format!("<circle cx='{x:.1}' cy='{y:.1}' r='{radius}'/>\n")))?;
        self.put("</g>\n")
    }

    fn rectangle(&mut self, [[x, y], [right, bottom]]: [Point; 2], colour: Colour) -> Result<()> {
        let (width, height, fill) = (right - x, bottom - y, paint(colour));
        self.put(format!("<rect x='{x:.1}' y='{y:.1}' width='{width:.1}' height='{height:.1}' fill='{fill}'/>\n"))
    }

    fn label(&mut self, [x, y]: Point, anchor: Anchor, size: f64, text: &str) -> Result<()> {
        let placing = match anchor {
            _ if text.is_empty() => return Ok(()),
            Anchor::Start => "'start'".into(),
            Anchor::Middle => "'middle'".into(),
            Anchor::End => "'end'".into(),
            Anchor::Upright => format!("'middle' transform='rotate(-90 {x:.1} {y:.1})'"),
        };
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.put(format!(
            "<text x='{x:.1}' y='{y:.1}' dy='0.35em' font-size='{size}' text-anchor={placing}>{text}</text>\n"
        ))
    }

    fn image(&mut self, [x, y]: Point, pixels: &Raster) -> Result<()> {
        let ([width, height], data) = (pixels.size(), base64::engine::general_purpose::STANDARD.encode(pixels.png()?));
        self.put(format!(
            "<image x='{x}' y='{y}' width='{width}' height='{height}' href='data:image/png;base64,{data}'/>\n"
        ))
    }
}

fn paint([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
