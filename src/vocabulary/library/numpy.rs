//! Arrays to and from NumPy's files.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::files::{disk, numpy};
use crate::kernel::memory;
use crate::vocabulary::foreigns::files::flush_before_writing;
use hashbrown::HashSet;
use std::path::PathBuf;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("readnpy").monad(
        Monad::interpreted("Read array", INFINITE, read_array)
            .help("The array in NumPy's .npy file y.", "readnpy 'a.npy' [ (i. 2 3) writenpy 'a.npy'"),
    ),
    Primitive::verb("writenpy").dyad(
        Dyad::interpreted("Write array", [INFINITE; 2], write_array)
            .help("Saves the array x as the .npy file y.", "(i. 2 3) writenpy 'a.npy'"),
    ),
    Primitive::verb("readnpz")
        .monad(Monad::interpreted("Read arrays", INFINITE, read_archive).help(
            "The names and arrays in NumPy's .npz archive y, as a boxed table of two columns.",
            "readnpz 'a.npz' [ ('odd' ; 1 3 5) writenpz 'a.npz'",
        ))
        .dyad(Dyad::interpreted("Read member", [INFINITE; 2], read_member).help(
            "The array that is called x in the .npz archive y.",
            "'odd' readnpz 'a.npz' [ ('odd' ; 1 3 5) writenpz 'a.npz'",
        )),
    Primitive::verb("writenpz").dyad(Dyad::interpreted("Write arrays", [INFINITE; 2], write_archive).help(
        "Saves a boxed table of names and arrays as the .npz archive y.",
        "(('odd' ; 1 3 5) ,: 'even' ; 2 4) writenpz 'a.npz'",
    )),
];

fn destination(j: &mut Interpreter, y: &Noun) -> Result<PathBuf> {
    let path = disk::path(y)?;
    flush_before_writing(j, &path).map(|()| path)
}

fn read_array(_: &mut Interpreter, y: Noun) -> Result<Noun> {
    numpy::read_array(&disk::path(&y)?)
}

fn write_array(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    numpy::write_array(&destination(j, &y)?, &x).map(|()| Noun::empty_table())
}

fn read_archive(_: &mut Interpreter, y: Noun) -> Result<Noun> {
    let arrays = numpy::read_archive(&disk::path(&y)?)?;
    let shape = [arrays.len(), 2];
    let rows = memory::collect(arrays.into_iter().map(|(name, array)| [Noun::text(name), array]))?;
    Noun::copied(&shape, rows.as_flattened())
}

fn read_member(_: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    numpy::read_member(&disk::path(&y)?, &member_name(x.opened_atom())?)
}

fn member_name(name: &Noun) -> Result<String> {
    /// A zip archive counts the bytes of a name in 16 bits, and the extension takes four of them.
    const LONGEST: usize = u16::MAX as usize - 4;
    let text = (name.count() <= LONGEST).then(|| name.to_text()).transpose()?;
    let too_long = || Class::Limit.because(format!("the name of an array has at most {LONGEST} bytes"));
    text.filter(|text| text.len() <= LONGEST).ok_or_else(too_long)
}

fn write_archive(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let (boxes, mut names) = (x.require_rank(2)?.to_boxes()?, HashSet::new());
    if x.shape().last() != Some(&2) {
        return Err(Class::Length.because("each row of x must be a name and an array"));
    }
    let arrays = memory::try_collect(boxes.chunks(2).map(|row| match member_name(&row[0])? {
        name if names.insert(name.clone()) => Ok((name, row[1].clone())),
        name => Err(Class::Domain.because(format!("two arrays have the name {name}"))),
    }))?;
    numpy::write_archive(&destination(j, &y)?, &arrays).map(|()| Noun::empty_table())
}
