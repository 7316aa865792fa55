//! `1!:` The contents of files, and the standard streams.

use crate::array::{Atoms, Kind, Noun};
use crate::display;
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive, Stream};
use crate::files::disk;
use crate::kernel::memory;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("1!:1").monad(Monad::interpreted("Read file", 0, read).help(
        "The bytes of a file. File 1 is the next line of input, and file 3 is all the rest.",
        "1!:1 <'a.txt' [ 'hello' 1!:2 <'a.txt'",
    )),
    Primitive::verb("1!:2").dyad(Dyad::interpreted("Write file", [INFINITE, 0], write).help(
        "Makes x the contents of a file. File 2 displays x; 4 is standard output and 5 standard error.",
        "0 0 $ (i. 2 3) 1!:2 ] 2",
    )),
    Primitive::verb("1!:3").dyad(
        Dyad::interpreted("Append to file", [INFINITE, 0], append)
            .help("Adds x to the end of a file.", "'more' 1!:3 <'log.txt'"),
    ),
    Primitive::verb("1!:4").monad(
        Monad::interpreted("File size", 0, |j, y| Ok(Noun::atom(disk::size(&path(j, &y)?)? as i64)))
            .help("The number of bytes in a file.", "1!:4 <'a.txt' [ 'hello' 1!:2 <'a.txt'"),
    ),
    Primitive::verb("1!:11").monad(
        Monad::interpreted("Read at", 1, read_at)
            .help("Part of a file, given as file ; start , length.", "1!:11 'a.txt' ; 1 3 [ 'hello' 1!:2 <'a.txt'"),
    ),
    Primitive::verb("1!:12").dyad(
        Dyad::interpreted("Write at", [INFINITE, 1], write_at)
            .help("Writes x over part of a file, given as file ; start.", "'J' 1!:12 'a.txt' ; 0"),
    ),
    Primitive::verb("1!:20").monad(
        Monad::interpreted("Open files", INFINITE, open_files)
            .help("The number and name of each open file.", "$ 1!:20 ''"),
    ),
    Primitive::verb("1!:21").monad(
        Monad::interpreted("Open file", 0, open)
            .help("A number that stands for a file, which is made if need be.", "1!:22 (1!:21) <'a.txt'"),
    ),
    Primitive::verb("1!:22")
        .monad(Monad::interpreted("Close file", 0, close).help("Gives up a file's number.", "1!:22 (1!:21) <'a.txt'")),
];

const KEYBOARD: i64 = 1;
const SCREEN: i64 = 2;
const STANDARD_INPUT: i64 = 3;
const STANDARD_OUTPUT: i64 = 4;
const STANDARD_ERROR: i64 = 5;

/// The files that have numbers. A number stands for a path, so no write is ever left in a buffer.
#[derive(Default)]
struct OpenFiles {
    paths: BTreeMap<i64, PathBuf>,
    opened_count: i64,
}

fn number(file: &Noun) -> Option<i64> {
    file.opened_atom().to_integer().ok()
}

fn not_open(file: &str) -> Error {
    Class::FileNumber.because(format!("file {file} is not open"))
}

/// The path of a file that is given by its boxed name or by its number.
pub fn path(j: &mut Interpreter, file: &Noun) -> Result<PathBuf> {
    let open = j.state::<OpenFiles>();
    match number(file) {
        Some(number) => open.paths.get(&number).cloned().ok_or_else(|| not_open(&number.to_string())),
        None if file.is_boxed() => disk::path(file),
        None => Err(file.wrong_type("a boxed file name or a file number")),
    }
}

/// What was echoed must arrive before what is written to a name for the same stream, such as `/dev/stdout`.
pub fn flush_before_writing(j: &mut Interpreter, path: &Path) -> Result<()> {
    if disk::standard_stream(path).is_some() { j.host.write(Stream::Error, b"") } else { Ok(()) }
}

fn destination(j: &mut Interpreter, file: &Noun) -> Result<PathBuf> {
    let path = path(j, file)?;
    flush_before_writing(j, &path).map(|()| path)
}

fn read(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    Ok(Noun::list(match number(&y) {
        Some(KEYBOARD) => next_line(j)?,
        Some(STANDARD_INPUT) => j.host.read_all()?,
        _ => disk::read(&path(j, &y)?)?,
    }))
}

/// As in J, the keyboard is the running script for as long as that has lines.
fn next_line(j: &mut Interpreter) -> Result<Vec<u8>> {
    let line = match j.read_line("")? {
        None if !j.scripts.is_empty() => j.host.read_line("")?,
        line => line,
    };
    line.ok_or_else(|| Class::Interface.because("the input has ended"))
}

/// Wide characters go to a file as their code units, low byte first.
fn contents(x: &Noun) -> Result<Atoms<'_, u8>> {
    Ok(match x.require_rank(1)?.kind() {
        Kind::Wide => {
            memory::copied(memory::collect(x.atoms().iter().copied().map(u16::to_le_bytes))?.as_flattened())?.into()
        }
        Kind::Unicode => {
            memory::copied(memory::collect(x.atoms().iter().copied().map(u32::to_le_bytes))?.as_flattened())?.into()
        }
        _ => x.to_atoms()?,
    })
}

fn write(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let stream = match number(&y) {
        Some(SCREEN) => return display::show(j, &x.clone().into()).and_then(|text| j.write(&text)).map(|()| x),
        Some(STANDARD_OUTPUT) => Stream::Output,
        Some(STANDARD_ERROR) => Stream::Error,
        _ => return disk::replace(&destination(j, &y)?, &contents(&x)?).map(|()| Noun::empty_table()),
    };
    j.host.write(stream, &x.part(0, &[x.count()])?.to_bytes()?)?;
    Ok(x)
}

fn append(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    if let Some(SCREEN | STANDARD_OUTPUT | STANDARD_ERROR) = number(&y) {
        return write(j, x, y);
    }
    disk::append(&destination(j, &y)?, &contents(&x)?).map(|()| Noun::empty_table())
}

/// Splits `file ; indices` or `number , indices`.
fn indexed(j: &mut Interpreter, y: &Noun) -> Result<(PathBuf, Vec<i64>)> {
    let indices = match y.try_atoms::<Noun>() {
        Some([_, indices]) => memory::to_vec(&indices.require_rank(1)?.to_integers()?)?,
        None if y.count() > 1 => memory::to_vec(&y.to_integers()?[1..])?,
        _ => return Err(Class::Length.because("the argument is a file, and then an index into it")),
    };
    Ok((path(j, &y.atom_at(0))?, indices))
}

/// A negative index counts from the end.
fn offset(index: i64, size: u64) -> Result<u64> {
    let offset = if index < 0 { size.checked_add_signed(index) } else { Some(index as u64) };
    offset.ok_or_else(|| Error::index(index, size as usize))
}

fn read_at(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let (path, indices) = indexed(j, &y)?;
    let size = disk::size(&path)?;
    let (&[index] | &[index, _]) = &indices[..] else { return Err(Class::Length.because("give a start and a length")) };
    let start = offset(index, size)?;
    let length = size.checked_sub(start).and_then(|rest| {
        indices.get(1).map_or(Some(rest), |&length| u64::try_from(length).ok().filter(|&length| length <= rest))
    });
    let length = length.ok_or_else(|| Class::Index.because(format!("the file has only {size} bytes")))?;
    disk::read_part(&path, start, length).map(Noun::list)
}

fn write_at(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let (path, indices) = indexed(j, &y)?;
    let &index = indices.first().ok_or_else(|| Class::Length.because("give a start"))?;
    disk::write_at(&path, offset(index, disk::size(&path).unwrap_or(0))?, &contents(&x)?)?;
    Ok(Noun::empty_table())
}

fn open_files(j: &mut Interpreter, _: Noun) -> Result<Noun> {
    let paths = &j.state::<OpenFiles>().paths;
    let rows = paths.iter().flat_map(|(&number, path)| [Noun::atom(number), disk::name(path)]);
    Ok(Noun::new(&[paths.len(), 2], rows.collect::<Vec<_>>()))
}

fn open(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let path = disk::attempt(&path(j, &y)?, std::path::absolute)?;
    // A pipe is left alone, since its reader would take the closing for the end.
    if !path.exists() || path.is_dir() {
        disk::append(&path, b"")?;
    }
    let open = j.state::<OpenFiles>();
    if let Some((&number, _)) = open.paths.iter().find(|open| *open.1 == path) {
        return Ok(Noun::atom(number));
    }
    open.opened_count += 1;
    let number = STANDARD_ERROR + open.opened_count;
    open.paths.insert(number, path);
    Ok(Noun::atom(number))
}

pub fn close(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let path = disk::attempt(&path(j, &y)?, std::path::absolute)?;
    let paths = &mut j.state::<OpenFiles>().paths;
    let number = number(&y).or_else(|| paths.iter().find(|open| *open.1 == path).map(|open| *open.0));
    paths.remove(&number.ok_or_else(|| not_open(&path.to_string_lossy()))?);
    Ok(Noun::atom(true))
}
