//! Heat maps and plots, as text for a terminal and as PNG and SVG files.

mod chart;
mod chart_files;
mod chart_text;
mod heat_map;
mod raster;
mod scale;

pub use chart::Chart;
pub use heat_map::HeatMap;

use crate::array::Noun;
use crate::error::{Class, Result};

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
