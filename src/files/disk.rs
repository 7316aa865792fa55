//! Reading and writing files. A write that fails leaves the old file whole.

use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::kernel::{interrupt, memory};
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// The path that a string spells, boxed or not.
pub fn path(name: &Noun) -> Result<PathBuf> {
    let bytes = name.opened_atom().to_bytes()?;
    if bytes.is_empty() {
        return Err(Class::Length.because("a file's name cannot be empty"));
    }
    #[cfg(unix)]
    return Ok(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(&bytes).into());
    #[cfg(not(unix))]
    Ok(String::from_utf8_lossy(&bytes).into_owned().into())
}

pub fn name(path: impl AsRef<Path>) -> Noun {
    Noun::text(path.as_ref().as_os_str().as_encoded_bytes())
}

/// The J error for a failure of the system.
pub fn fault(path: &Path, cause: &io::Error) -> Error {
    let (class, reason) = match cause.kind() {
        ErrorKind::NotFound => (Class::FileName, "there is no such file or folder".into()),
        ErrorKind::PermissionDenied => (Class::FileAccess, "permission is denied".into()),
        ErrorKind::ReadOnlyFilesystem => (Class::FileAccess, "the disk is read-only".into()),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => (Class::Interface, "the disk is full".into()),
        ErrorKind::IsADirectory => (Class::Interface, "this is a folder, not a file".into()),
        _ => (Class::Interface, cause.to_string()),
    };
    class.because(format!("{}: {reason}", path.display()))
}

/// Runs one operation of the system on a path.
pub fn attempt<'a, T>(path: &'a Path, operation: impl FnOnce(&'a Path) -> io::Result<T>) -> Result<T> {
    operation(path).map_err(|cause| fault(path, &cause))
}

pub fn size(path: &Path) -> Result<u64> {
    Ok(attempt(path, fs::metadata)?.len())
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_part(path, 0, u64::MAX)
}

/// At most `length` bytes from `start`. A pipe or device has no size, so the read goes by pieces.
pub fn read_part(path: &Path, start: u64, length: u64) -> Result<Vec<u8>> {
    const PIECE: usize = 1 << 24;
    let mut file = attempt(path, File::open)?;
    if start > 0 {
        attempt(path, |_| file.seek(SeekFrom::Start(start)))?;
    }
    let expected = attempt(path, |_| file.metadata())?.len().saturating_sub(start).min(length);
    let mut bytes = memory::reserve(usize::try_from(expected.saturating_add(1)).unwrap_or(usize::MAX))?;
    let mut rest = file.take(length);
    loop {
        interrupt::poll()?;
        memory::grow(&mut bytes, 1)?;
        let room = (bytes.capacity() - bytes.len()).min(PIECE);
        if attempt(path, |_| (&mut rest).take(room as u64).read_to_end(&mut bytes))? < room {
            return Ok(bytes);
        }
    }
}

/// Makes `bytes` the whole of a file, by writing a draft beside it and renaming that.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let existed = path.symlink_metadata().is_ok();
    let mut file = attempt(path, |path| OpenOptions::new().write(true).create(true).truncate(false).open(path))?;
    let outcome = file.metadata().and_then(|old| {
        if !old.is_file() {
            return file.write_all(bytes);
        }
        match (old.len() > 0).then(|| Draft::beside(path)) {
            Some(Ok(draft)) => draft.publish(bytes, old.permissions()),
            Some(Err(cause)) if cause.kind() != ErrorKind::PermissionDenied => Err(cause),
            // An empty file has nothing to lose, and an unwritable folder may hold a writable file.
            _ => overwrite(&mut file, 0, bytes).and_then(|()| file.set_len(bytes.len() as u64)),
        }
    });
    if outcome.is_err() && !existed {
        _ = fs::remove_file(path);
    }
    attempt(path, |_| outcome)
}

pub fn append(path: &Path, bytes: &[u8]) -> Result<()> {
    attempt(path, |path| extend(&mut OpenOptions::new().append(true).create(true).open(path)?, bytes))
}

pub fn write_at(path: &Path, start: u64, bytes: &[u8]) -> Result<()> {
    attempt(path, |path| {
        overwrite(&mut OpenOptions::new().write(true).create(true).truncate(false).open(path)?, start, bytes)
    })
}

/// Writes the part that makes the file longer first, since only that can find the disk full.
fn overwrite(file: &mut File, start: u64, bytes: &[u8]) -> io::Result<()> {
    let overlap = file.metadata()?.len().saturating_sub(start).min(bytes.len() as u64);
    let (within, beyond) = bytes.split_at(overlap as usize);
    file.seek(SeekFrom::Start(start + overlap))?;
    extend(file, beyond)?;
    file.seek(SeekFrom::Start(start))?;
    file.write_all(within)
}

/// Writes past the end, and takes back a write that stops halfway.
fn extend(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    let length = file.metadata()?.len();
    file.write_all(bytes).inspect_err(|_| _ = file.set_len(length))
}

struct Draft {
    file: File,
    path: PathBuf,
    /// The file to replace, behind any symbolic links.
    target: PathBuf,
}

impl Draft {
    fn beside(path: &Path) -> io::Result<Self> {
        let target = path.canonicalize()?;
        let path = target.with_file_name(format!(".minij-{:016x}", fastrand::u64(..)));
        Ok(Self { file: File::create_new(&path)?, path, target })
    }

    fn publish(mut self, bytes: &[u8], permissions: fs::Permissions) -> io::Result<()> {
        let written = self.file.set_permissions(permissions).and_then(|()| self.file.write_all(bytes));
        drop(self.file);
        written.and_then(|()| fs::rename(&self.path, &self.target)).inspect_err(|_| _ = fs::remove_file(&self.path))
    }
}
