//! NumPy's files: `.npy` holds one array, and `.npz` is a zip archive of named ones.

mod header;
mod read;
mod write;

use super::disk;
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::kernel::memory;
use std::fs::File;
use std::io::{self, BufReader, Cursor, ErrorKind, Read, Write};
use std::path::Path;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

pub fn read_array(path: &Path) -> Result<Noun> {
    let mut file = disk::attempt(path, File::open)?;
    let metadata = disk::attempt(path, |_| file.metadata())?;
    // A pipe does not know its size.
    let size = if metadata.is_file() { metadata.len() } else { u64::MAX };
    read::array(&mut Source { path, bytes: &mut file, left: size })
}

pub fn write_array(path: &Path, array: &Noun) -> Result<()> {
    disk::replace(path, &write::array(path, array)?)
}

pub fn read_archive(path: &Path) -> Result<Vec<(String, Noun)>> {
    /// The most that deflate can shrink anything.
    const BEST_RATIO: u64 = 1032;
    let damaged = |cause| match cause {
        zip::result::ZipError::Io(cause) => read_fault(path, &cause),
        _ => refusal(path, format!("this is not a whole .npz archive ({cause})")),
    };
    let size = disk::size(path)?;
    let mut archive = ZipArchive::new(BufReader::new(disk::attempt(path, File::open)?)).map_err(damaged)?;
    let mut arrays = Vec::new();
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(member.name_raw()).into_owned();
        let ratio = if member.compression() == CompressionMethod::Stored { 1 } else { BEST_RATIO };
        let left = member.size().min(member.compressed_size().min(size).saturating_mul(ratio));
        let path = &path.join(name.trim_start_matches('/'));
        let array = read::array(&mut Source { path, bytes: &mut member, left })?;
        // The checksum is tested at the member's end.
        if member.read(&mut [0]).map_err(|cause| read_fault(path, &cause))? > 0 {
            return Err(refusal(path, "there are more bytes than the header says"));
        }
        arrays.push((name.strip_suffix(".npy").unwrap_or(&name).to_owned(), array));
    }
    Ok(arrays)
}

/// The members are stored without compression, as `numpy.savez` stores them.
pub fn write_archive(path: &Path, arrays: &[(String, Noun)]) -> Result<()> {
    /// More than the archive's own records need for one member, apart from its name.
    const OVERHEAD: usize = 256;
    let members = memory::try_collect(arrays.iter().map(|(name, array)| {
        Ok((format!("{name}.npy"), write::array(&path.join(name.trim_start_matches('/')), array)?))
    }))?;
    let size: usize = members.iter().map(|(name, bytes)| OVERHEAD + 2 * name.len() + bytes.len()).sum();
    let mut archive = ZipWriter::new(Cursor::new(memory::reserve(size + OVERHEAD)?));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (name, bytes) in members {
        let options = stored.large_file(bytes.len() >= u32::MAX as usize);
        archive.start_file(name, options).map_err(|cause| refusal(path, cause))?;
        disk::attempt(path, |_| archive.write_all(&bytes))?;
    }
    disk::replace(path, archive.finish().map_err(|cause| refusal(path, cause))?.get_ref())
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
        _ => disk::fault(path, cause),
    }
}
