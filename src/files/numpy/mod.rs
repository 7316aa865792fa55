//! NumPy's files: `.npy` holds one array, and `.npz` is a zip archive of named ones.

mod archive;
mod dtype;
mod header;
mod literal;
mod read;
mod write;

pub use archive::{read_archive, read_member, write_archive};

use super::{blocking, disk};
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

pub fn read_array(path: &Path) -> Result<Noun> {
    let file = disk::attempt(path, |path| blocking::open(File::options().read(true), path))?;
    let metadata = disk::attempt(path, |_| file.metadata())?;
    // A pipe does not know its size.
    let size = if metadata.is_file() { metadata.len() } else { u64::MAX };
    read::array(&mut Source { path, bytes: &mut blocking::Interruptible(&file), left: size })
}

pub fn write_array(path: &Path, array: &Noun) -> Result<()> {
    disk::replace(path, &write::array(path, array)?)
}

/// The bytes of one array, from a file or from a member of an archive.
struct Source<'a> {
    path: &'a Path,
    bytes: &'a mut dyn Read,
    /// There are no more bytes than this.
    left: u64,
}

impl Source<'_> {
    fn fill(&mut self, buffer: &mut [u8]) -> Result<()> {
        self.left = self.left.saturating_sub(buffer.len() as u64);
        self.bytes.read_exact(buffer).map_err(|cause| read_fault(self.path, &cause))
    }
}

#[cold]
fn refusal(path: &Path, cause: impl std::fmt::Display) -> Error {
    Class::Domain.because(format!("{}: {cause}", path.display()))
}

fn read_fault(path: &Path, cause: &io::Error) -> Error {
    match cause.kind() {
        ErrorKind::UnexpectedEof => refusal(path, "the file is cut short"),
        ErrorKind::InvalidData | ErrorKind::InvalidInput => refusal(path, format!("the file is damaged ({cause})")),
        ErrorKind::Unsupported => refusal(path, format!("this cannot be unpacked ({cause})")),
        _ => disk::fault(path, cause),
    }
}
