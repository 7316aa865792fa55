//! Text in DejaVu Sans, which comes with the program so that a PNG looks the same everywhere.

use super::Point;
use ab_glyph::{Font, FontRef, PxScaleFont, ScaleFont};
use std::sync::LazyLock;
use unicode_width::UnicodeWidthChar;

/// `size` is that of the em, as in SVG.
fn font(size: f64) -> PxScaleFont<&'static FontRef<'static>> {
    static FONT: LazyLock<FontRef> =
        LazyLock::new(|| FontRef::try_from_slice(dejavu::sans::regular()).expect("the font is whole"));
    let font: &FontRef = &FONT;
    font.into_scaled(size as f32 * font.height_unscaled() / font.units_per_em().unwrap_or(2048.0))
}

/// The font lacks the wide scripts, but whatever shows an SVG has them, and gives each letter an em.
fn advance(character: char, size: f64) -> f64 {
    let font = font(size);
    if character.width() == Some(2) { size } else { font.h_advance(font.glyph_id(character)).into() }
}

pub fn width(text: &str, size: f64) -> f64 {
    text.chars().map(|character| advance(character, size)).sum()
}

/// The text, cut short with an ellipsis if it is wider than the room.
pub fn fitted(text: &str, size: f64, room: f64) -> String {
    if width(text, size) <= room {
        return text.into();
    }
    let mut used = advance('…', size);
    let fits = |&character: &char| {
        used += advance(character, size);
        used <= room
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Gives `paint` each pixel of the text, measured from the left end of its baseline, and how much of it is covered.
pub fn write(text: &str, size: f64, mut paint: impl FnMut(Point, f64)) {
    let (font, mut left) = (font(size), 0.0);
    for character in text.chars() {
        let mut glyph = font.scaled_glyph(character);
        glyph.position.x = left as f32;
        if let Some(outline) = font.outline_glyph(glyph) {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, cover| paint([corner.x + x as f32, corner.y + y as f32].map(f64::from), cover.into()));
        }
        left += advance(character, size);
    }
}
