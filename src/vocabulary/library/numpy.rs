//! Arrays to and from NumPy's files.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::files::{disk, numpy};
use crate::kernel::memory;
use hashbrown::HashSet;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("readnpy").monad(
        Monad::interpreted("Read array", INFINITE, read_array)
            .help("The array in NumPy's .npy file y.", "readnpy 'a.npy' [ (i. 2 3) writenpy 'a.npy'"),
    ),
    Primitive::verb("writenpy").dyad(
        Dyad::interpreted("Write array", [INFINITE; 2], write_array)
            .help("Saves the array x as the .npy file y.", "(i. 2 3) writenpy 'a.npy'"),
    ),
    Primitive::verb("readnpz").monad(Monad::interpreted("Read arrays", INFINITE, read_archive).help(
        "The names and arrays in NumPy's .npz archive y, as a boxed table of two columns.",
        "readnpz 'a.npz' [ ('odd' ; 1 3 5) writenpz 'a.npz'",
    )),
    Primitive::verb("writenpz").dyad(Dyad::interpreted("Write arrays", [INFINITE; 2], write_archive).help(
        "Saves a boxed table of names and arrays as the .npz archive y.",
        "(('odd' ; 1 3 5) ,: 'even' ; 2 4) writenpz 'a.npz'",
    )),
];

fn read_array(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    j.note_effect();
    numpy::read_array(&disk::path(&y)?)
}

fn write_array(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    j.note_effect();
    numpy::write_array(&disk::path(&y)?, &x).map(|()| Noun::empty_table())
}

fn read_archive(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    j.note_effect();
    let arrays = numpy::read_archive(&disk::path(&y)?)?;
    let shape = [arrays.len(), 2];
    Ok(Noun::new(&shape, arrays.into_iter().flat_map(|(name, array)| [Noun::text(name), array]).collect::<Vec<_>>()))
}

fn write_archive(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    j.note_effect();
    let (boxes, mut names) = (x.require_rank(2)?.to_boxes()?, HashSet::new());
    if x.shape().last() != Some(&2) {
        return Err(Class::Length.because("each row of x must be a name and an array"));
    }
    let arrays = memory::try_collect(boxes.chunks(2).map(|row| match row[0].to_text()? {
        name if names.insert(name.clone()) => Ok((name, row[1].clone())),
        name => Err(Class::Domain.because(format!("two arrays have the name {name}"))),
    }))?;
    numpy::write_archive(&disk::path(&y)?, &arrays).map(|()| Noun::empty_table())
}
