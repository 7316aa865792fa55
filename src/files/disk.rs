//! Reading and writing files by name, whether they are regular files, pipes or devices.

use super::blocking::{self, Interruptible};
use super::rewrite;
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// No system takes a longer path.
const LONGEST_PATH: usize = 1 << 17;

/// Refuses a name that no file can have, before anything copies it.
pub fn plausible_name(name: &Noun) -> Result<&Noun> {
    match name.opened_atom() {
        text if text.kind().is_text() && text.rank() == 1 && text.count() > LONGEST_PATH => {
            Err(Class::Interface.because(format!("a file's name of {} characters is too long", text.count())))
        }
        _ => Ok(name),
    }
}

/// The path that a string spells, boxed or not.
pub fn path(name: &Noun) -> Result<PathBuf> {
    let bytes = plausible_name(name)?.opened_atom().to_bytes()?;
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
        _ if blocking::was_ctrl_c(cause) => return Class::Attention.into(),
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

/// At most `length` bytes from `start`.
pub fn read_part(path: &Path, start: u64, length: u64) -> Result<Vec<u8>> {
    let mut file = attempt(path, |path| blocking::open(File::options().read(true), path))?;
    if start > 0 {
        attempt(path, |_| file.seek(SeekFrom::Start(start)))?;
    }
    let metadata = attempt(path, |_| file.metadata())?;
    let expected = usize::try_from(metadata.len().saturating_sub(start).min(length)).unwrap_or(usize::MAX);
    if metadata.is_file() {
        blocking::read_to_end(file.take(length), expected, |cause| fault(path, cause))
    } else {
        blocking::read_to_end(Interruptible(file).take(length), expected, |cause| fault(path, cause))
    }
}

/// Makes `bytes` the whole of a file.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    write(path, File::options().write(true), bytes, |file| rewrite::replace(file, path, bytes))
}

pub fn append(path: &Path, bytes: &[u8]) -> Result<()> {
    write(path, File::options().append(true), bytes, |file| rewrite::append(file, bytes))
}

pub fn write_at(path: &Path, start: u64, bytes: &[u8]) -> Result<()> {
    change(path, File::options().write(true), |file| rewrite::write_at(file, path, start, bytes))
}

/// A stream has no contents to keep or replace, so it is simply sent the bytes.
fn write(
    path: &Path,
    options: &mut OpenOptions,
    bytes: &[u8],
    to_regular_file: impl FnOnce(&File) -> io::Result<()>,
) -> Result<()> {
    /// A standard stream may block, but a pipe that is ready takes this much at once.
    const PIECE: usize = 4096;
    if let Some(mut stream) = standard_stream(path).map(Interruptible) {
        return attempt(path, |_| bytes.chunks(PIECE).try_for_each(|piece| stream.write_all(piece)));
    }
    change(path, options, |file| {
        if file.metadata()?.is_file() { to_regular_file(file) } else { Interruptible(file).write_all(bytes) }
    })
}

/// Opens a file, or makes it. One that was made for a change that fails is removed again.
fn change(path: &Path, options: &mut OpenOptions, work: impl FnOnce(&File) -> io::Result<()>) -> Result<()> {
    let existed = path.symlink_metadata().is_ok();
    let file = attempt(path, |path| blocking::open(options.create(true), path))?;
    let outcome = work(&file);
    drop(file);
    if outcome.is_err() && !existed {
        _ = fs::remove_file(path);
    }
    attempt(path, |_| outcome)
}

/// The process's own output or error stream, if the path is a link or a device name for one, as `/dev/stdout` is.
/// Opening such a path afresh would start again at the top of a file that the stream is redirected to.
#[cfg(unix)]
pub fn standard_stream(path: &Path) -> Option<File> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    if path.symlink_metadata().ok()?.is_file() && !path.starts_with("/dev/fd") {
        return None;
    }
    let target = path.metadata().ok()?;
    let is_target =
        |stream: &File| stream.metadata().is_ok_and(|own| (own.dev(), own.ino()) == (target.dev(), target.ino()));
    let (output, error) = (io::stdout(), io::stderr());
    [output.as_fd(), error.as_fd()]
        .iter()
        .flat_map(|stream| stream.try_clone_to_owned())
        .map(File::from)
        .find(is_target)
}

#[cfg(not(unix))]
pub fn standard_stream(_: &Path) -> Option<File> {
    None
}
