//! `viewmat` and `plot`, on the screen or into a file.

use crate::array::Noun;
use crate::display::graphics::{Chart, HeatMap};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::files::disk;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("viewmat")
        .monad(
            Monad::interpreted("View matrix", INFINITE, |j, y| view(j, &HeatMap::new(&y, None)?))
                .help("Draws a table as a heat map, or an h by w by 3 array as an image.", "viewmat */~ i. 5"),
        )
        .dyad(Dyad::interpreted("Save matrix", [INFINITE; 2], save_matrix).help(
            "Saves the picture as the .png file x. A table of red, green and blue in x is a palette instead.",
            "'table.png' viewmat */~ i. 5",
        )),
    Primitive::verb("plot")
        .monad(
            Monad::interpreted("Plot", INFINITE, plot)
                .help("Draws a line for each row of y. A boxed y is the horizontal places ; the rows.", "plot *: i: 5"),
        )
        .dyad(
            Dyad::interpreted("Save plot", [INFINITE; 2], save_plot)
                .help("Saves the plot as the .svg or .png file x.", "'squares.svg' plot *: i: 5"),
        ),
];

fn view(j: &mut Interpreter, map: &HeatMap) -> Result<Noun> {
    let text = map.text(j.host.screen())?;
    j.write(text.as_bytes()).map(|()| Noun::empty_table())
}

fn plot(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let text = Chart::new(&y)?.text(j.host.screen())?;
    j.write(text.as_bytes()).map(|()| Noun::empty_table())
}

fn save_matrix(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if x.kind().is_numeric() {
        return view(j, &HeatMap::new(&y, Some(&x))?);
    }
    save(j, &x, |extension| match extension {
        "png" => HeatMap::new(&y, None)?.png(),
        _ => Err(Class::Domain.because("x must be a palette, or the name of a file that ends in .png")),
    })
}

fn save_plot(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    save(j, &x, |extension| match extension {
        "png" => Chart::new(&y)?.png(),
        "svg" => Ok(Chart::new(&y)?.svg()?.into_bytes()),
        _ => Err(Class::Domain.because("x must be the name of a file that ends in .svg or .png")),
    })
}

/// `draw` is given the extension of the file's name, in lower case.
fn save(j: &mut Interpreter, name: &Noun, draw: impl FnOnce(&str) -> Result<Vec<u8>>) -> Result<Noun> {
    j.note_effect();
    let path = disk::path(name)?;
    let bytes = draw(&path.extension().unwrap_or_default().to_string_lossy().to_lowercase())?;
    disk::replace(&path, &bytes).map(|()| Noun::empty_table())
}
