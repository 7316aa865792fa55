//! What a figure is drawn on, so that one layout serves both PNG and SVG.

use super::raster::Raster;
use super::svg::Svg;
use super::{Colour, Point, lettering};
use crate::error::Result;

pub const INK: Colour = [50; 3];

/// Which point of a label lies at its place, halfway up its letters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The middle of a label that reads upwards.
    Upright,
}

/// The height of a font, in pixels.
pub const PLAIN_SIZE: f64 = 20.0;
pub const TITLE_SIZE: f64 = 28.0;
/// The room that a title takes at the top of a figure.
pub const TITLE_HEIGHT: f64 = 44.0;
pub const MARGIN: f64 = 24.0;

pub trait Surface {
    fn line(&mut self, points: &[Point], thickness: f64, colour: Colour) -> Result<()>;
    fn dots(&mut self, points: &[Point], radius: f64, colour: Colour) -> Result<()>;
    fn rectangle(&mut self, corners: [Point; 2], colour: Colour) -> Result<()>;
    fn label(&mut self, place: Point, anchor: Anchor, size: f64, text: &str) -> Result<()>;
    fn image(&mut self, corner: Point, pixels: &Raster) -> Result<()>;

    fn title(&mut self, figure_width: f64, text: &str) -> Result<()> {
        let text = lettering::fitted(text, TITLE_SIZE, figure_width - 2.0 * MARGIN);
        self.label([figure_width / 2.0, MARGIN + TITLE_SIZE / 3.0], Anchor::Middle, TITLE_SIZE, &text)
    }
}

pub trait Figure {
    /// The width and the height, in pixels.
    fn size(&self) -> [usize; 2];
    fn draw(&self, surface: &mut dyn Surface) -> Result<()>;
}

pub fn png(figure: &dyn Figure) -> Result<Vec<u8>> {
    let [width, height] = figure.size();
    let mut raster = Raster::new(height, width, |_, _| [255; 3])?;
    figure.draw(&mut raster)?;
    raster.png()
}

pub fn svg(figure: &dyn Figure) -> Result<String> {
    let mut svg = Svg::new(figure.size());
    figure.draw(&mut svg)?;
    Ok(svg.finish())
}
