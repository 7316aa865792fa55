//! `.npz` files: zip archives whose members are `.npy` files, and may be anything else besides.

use super::header::MAGIC;
use super::{Source, read, read_fault, refusal, write};
use crate::array::Noun;
use crate::error::{Class, Error, Fact, Result};
use crate::files::disk;
use crate::kernel::{interrupt, memory};
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, Write};
use std::path::Path;
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const EXTENSION: &str = ".npy";

/// The name and the array of each member that is one.
pub fn read_archive(path: &Path) -> Result<Vec<(String, Noun)>> {
    let (mut archive, mut arrays) = (Archive::open(path)?, Vec::new());
    for index in 0..archive.zip.len() {
        let file_name = archive.file_name(index)?;
        if let Some(array) = archive.array(index, &file_name).map_err(with_way_round)? {
            memory::grow(&mut arrays, 1)?;
            arrays.push((array_name(&file_name).to_owned(), array));
        }
    }
    Ok(arrays)
}

/// One array, whatever the other members hold. As in NumPy, the name may have its extension or not.
pub fn read_member(path: &Path, name: &str) -> Result<Noun> {
    let mut archive = Archive::open(path)?;
    let file_names = memory::try_collect((0..archive.zip.len()).map(|index| archive.file_name(index)))?;
    let with_extension = file_names.iter().rposition(|file_name| file_name.strip_suffix(EXTENSION) == Some(name));
    let Some(index) = with_extension.or_else(|| file_names.iter().rposition(|file_name| file_name == name)) else {
        const MOST_LISTED: usize = 20;
        let mut names: Vec<&str> = file_names.iter().take(MOST_LISTED).map(|name| array_name(name)).collect();
        names.extend((file_names.len() > MOST_LISTED).then_some("…"));
        return Err(refusal(path, format!("no member is called '{name:.100}'; the members are: {}", names.join(", "))));
    };
    archive.array(index, &file_names[index])?.ok_or_else(|| refusal(path, format!("'{name}' is not an array")))
}

fn array_name(file_name: &str) -> &str {
    file_name.strip_suffix(EXTENSION).unwrap_or(file_name)
}

/// One member's fault need not keep a user from the others.
fn with_way_round(error: Error) -> Error {
    match (error.class(), &error.details().fact) {
        (class @ (Class::Domain | Class::OutOfMemory), Some(Fact::Note(cause))) => {
            class.because(format!("{cause}\n'name' readnpz file reads one member alone"))
        }
        _ => error,
    }
}

trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

struct Archive<'a> {
    path: &'a Path,
    zip: ZipArchive<Box<dyn Seekable>>,
    size: u64,
}

impl<'a> Archive<'a> {
    fn open(path: &'a Path) -> Result<Self> {
        let (size, bytes): (u64, Box<dyn Seekable>) = if path.is_file() {
            (disk::size(path)?, Box::new(BufReader::new(disk::attempt(path, File::open)?)))
        } else {
            // An archive is read from its end, which a pipe cannot do.
            let bytes = disk::read(path)?;
            (bytes.len() as u64, Box::new(Cursor::new(bytes)))
        };
        Ok(Self { path, zip: ZipArchive::new(bytes).map_err(|cause| fault(path, cause))?, size })
    }

    fn file_name(&mut self, index: usize) -> Result<String> {
        interrupt::poll()?;
        let member = self.zip.by_index_raw(index).map_err(|cause| fault(self.path, cause))?;
        Ok(String::from_utf8_lossy(member.name_raw()).into_owned())
    }

    /// As in NumPy, a member is an array if it begins as one, whatever its name.
    fn array(&mut self, index: usize, file_name: &str) -> Result<Option<Noun>> {
        /// The most that deflate can shrink anything.
        const BEST_RATIO: u64 = 1032;
        let path = &self.path.join(file_name.trim_start_matches('/'));
        let has_extension = file_name.ends_with(EXTENSION);
        let mut member = match self.zip.by_index(index) {
            Ok(member) => member,
            Err(cause) if has_extension || matches!(cause, ZipError::Io(_)) => return Err(fault(path, cause)),
            Err(_) => return Ok(None),
        };
        let ratio = if member.compression() == CompressionMethod::Stored { 1 } else { BEST_RATIO };
        let left = member.size().min(member.compressed_size().min(self.size).saturating_mul(ratio));
        let damaged = |cause| read_fault(path, &cause);
        let mut start = Vec::new();
        match member.by_ref().take(MAGIC.len() as u64).read_to_end(&mut start) {
            Err(cause) if cause.kind() == io::ErrorKind::Unsupported && !has_extension => return Ok(None),
            outcome => _ = outcome.map_err(damaged)?,
        }
        let is_array = if has_extension { MAGIC.starts_with(&start) } else { start == MAGIC };
        if !is_array {
            // The checksum tells an array whose start is damaged from a file that only has the name of one.
            while has_extension && io::copy(&mut member.by_ref().take(1 << 20), &mut io::sink()).map_err(damaged)? > 0 {
                interrupt::poll()?;
            }
            return Ok(None);
        }
        let array = read::array(&mut Source { path, bytes: &mut start.as_slice().chain(&mut member), left })?;
        // The checksum is tested at the member's end.
        if member.read(&mut [0]).map_err(damaged)? > 0 {
            return Err(refusal(path, "there are more bytes than the header says"));
        }
        Ok(Some(array))
    }
}

fn fault(path: &Path, cause: ZipError) -> Error {
    match cause {
        ZipError::Io(cause) => read_fault(path, &cause),
        ZipError::InvalidArchive(_) => refusal(path, format!("this is not a whole .npz archive ({cause})")),
        _ => refusal(path, format!("this cannot be unpacked ({cause})")),
    }
}

/// The members are stored without compression, as `numpy.savez` stores them.
pub fn write_archive(path: &Path, arrays: &[(String, Noun)]) -> Result<()> {
    /// More than the archive's own records need for one member, apart from its name.
    const OVERHEAD: usize = 256;
    let members = memory::try_collect(arrays.iter().map(|(name, array)| {
        Ok((format!("{name}{EXTENSION}"), write::array(&path.join(name.trim_start_matches('/')), array)?))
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
