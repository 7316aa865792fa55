//! Heat maps and charts, as text for a terminal and as PNG and SVG.

mod chart;
mod chart_figure;
mod chart_text;
mod heat_map;
mod heat_map_figure;
mod lettering;
mod options;
mod raster;
mod scale;
mod series;
mod surface;
mod svg;

pub use chart::Chart;
pub use heat_map::HeatMap;
pub use options::Options;
pub use series::Series;

use super::text::escaped;
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::Screen;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The three forms in which anything is drawn.
pub trait Picture {
    fn text(&self, screen: Screen) -> Result<String>;
    fn png(&self) -> Result<Vec<u8>>;
    fn svg(&self) -> Result<String>;
}

/// Across and down.
type Point = [f64; 2];

/// Red, green and blue.
type Colour = [u8; 3];

const RESET: &str = "\x1b[0m";

#[derive(Clone, Copy)]
enum Layer {
    Foreground = 38,
    Background = 48,
}

/// The escape sequence that sets a colour. Every colour terminal has the cube of 216; some have every colour.
fn escape(layer: Layer, colour: Colour, has_true_colour: bool) -> String {
    let [red, green, blue] = colour;
    if has_true_colour {
        return format!("\x1b[{};2;{red};{green};{blue}m", layer as u8);
    }
    // The cube's levels are 0, 95, 135, 175, 215 and 255.
    let [red, green, blue] = colour.map(|level| if level < 48 { 0 } else { ((level - 35) / 40).max(1) });
    format!("\x1b[{};5;{}m", layer as u8, 16 + 36 * red + 6 * green + blue)
}

fn blend(from: Colour, to: Colour, share: f64) -> Colour {
    std::array::from_fn(|part| (f64::from(from[part]) * (1.0 - share) + f64::from(to[part]) * share).round() as u8)
}

/// A number as J writes it.
fn label(number: f64, precision: usize) -> String {
    let mut text = Vec::new();
    super::number::write_float(&mut text, number, precision);
    String::from_utf8_lossy(&text).into_owned()
}

fn require_numbers(y: &Noun) -> Result<&Noun> {
    match y.kind().is_numeric() {
        _ if y.is_empty() => Err(Class::Length.because("there is nothing to draw: the array is empty")),
        true => Ok(y),
        false => Err(y.wrong_type("a number")),
    }
}

fn nothing_to_draw(is_logarithmic: bool) -> Error {
    let wanted = if is_logarithmic { "finite and above 0, as a logarithmic axis needs" } else { "finite" };
    Class::Domain.because(format!("there is nothing to draw: no number is {wanted}"))
}

/// A user's text as one line, which can neither steer a terminal nor spoil an SVG.
fn printable(text: impl AsRef<[u8]>) -> String {
    const MOST_BYTES: usize = 1000;
    let text = text.as_ref();
    let text = String::from_utf8_lossy(&text[..text.len().min(MOST_BYTES)]);
    escaped(text.replace(char::is_whitespace, " ").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"))
}

/// The text, cut short with an ellipsis if it takes more columns than these.
fn elided(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        return text.into();
    }
    let mut used = 1;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used <= columns
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
