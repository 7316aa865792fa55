//! `viewmat` and `readpng`, and the way by which any picture reaches the screen or a file.

use crate::array::Noun;
use crate::display::graphics::{HeatMap, Picture};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::files::{disk, png};
use std::path::Path;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("viewmat")
        .monad(Monad::interpreted("View matrix", INFINITE, |j, y| show(j, &HeatMap::new(&y, None)?)).help(
            "Draws a table as a heat map, or an h by w by 3 array as an image. y may be array ; title.",
            "viewmat (*/~ i. 5) ; 'Products'",
        ))
        .dyad(Dyad::interpreted("Save matrix", [INFINITE; 2], save_matrix).help(
            "Saves the picture as the .png or .svg file x. A table of red, green and blue in x is a palette instead.",
            "'table.png' viewmat */~ i. 5",
        )),
    Primitive::verb("readpng").monad(Monad::interpreted("Read image", INFINITE, read_image).help(
        "The PNG image y, from 0 to 255: height by width by channels, or a table for grey.",
        "readpng 'a.png' [ 'a.png' viewmat 1 2 3 $ 255 0 0 0 0 255",
    )),
];

fn save_matrix(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if x.kind().is_numeric() {
        return show(j, &HeatMap::new(&y, Some(&x))?);
    }
    save(j, &disk::path(&x)?, &HeatMap::new(&y, None)?)
}

fn read_image(_: &mut Interpreter, y: Noun) -> Result<Noun> {
    png::read(&disk::path(&y)?)
}

pub fn show(j: &mut Interpreter, picture: &dyn Picture) -> Result<Noun> {
    if j.host.shows_pictures() {
        return j.host.show_picture(&picture.png()?, &picture.svg()?).map(|()| Noun::empty_table());
    }
    let text = picture.text(j.host.screen())?;
    j.write(text.as_bytes()).map(|()| Noun::empty_table())
}

#[derive(Clone, Copy)]
pub enum Format {
    Png,
    Svg,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "png" => Some(Self::Png),
            "svg" => Some(Self::Svg),
            _ => None,
        }
    }
}

pub fn save(_: &mut Interpreter, path: &Path, picture: &dyn Picture) -> Result<Noun> {
    let bytes = match Format::of(path) {
        Some(Format::Png) => picture.png()?,
        Some(Format::Svg) => picture.svg()?.into_bytes(),
        None => return Err(Class::Domain.because("the name of a picture's file must end in .svg or .png")),
    };
    disk::replace(path, &bytes).map(|()| Noun::empty_table())
}
