//! Changing a regular file in place, so that it stays the same file: its links, its owner, its attributes and
//! whoever has it open are all undisturbed. Each write that fails is taken back.
//!
//! The part that makes a file longer is written first, since that is what finds a disk full. Writing over old
//! bytes can fail too, in a sparse file or on a disk that copies on write, so those are saved beforehand.

use crate::kernel::memory;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

/// Each change shares this while a file is neither old nor new.
static CHANGING: RwLock<()> = RwLock::new(());

fn begin_change() -> RwLockReadGuard<'static, ()> {
    CHANGING.read().unwrap_or_else(PoisonError::into_inner)
}

/// Waits until every file is whole, and keeps them so while the result lasts.
pub fn pause() -> RwLockWriteGuard<'static, ()> {
    CHANGING.write().unwrap_or_else(PoisonError::into_inner)
}

/// Makes `bytes` the whole of the file, which is open for writing.
pub fn replace(mut file: &File, path: &Path, bytes: &[u8]) -> io::Result<()> {
    /// To write over more than this takes long enough for the process to be killed halfway.
    const MOST_IN_MEMORY: u64 = 16 << 20;
    let _change = begin_change();
    let (old_length, new_length) = (file.metadata()?.len(), bytes.len() as u64);
    check_size_limit(new_length)?;
    let overlap = old_length.min(new_length);
    let backup = if overlap > MOST_IN_MEMORY { Backup::of(path, old_length)? } else { None };
    match &backup {
        Some(backup) => overwrite(&mut file, old_length, 0, bytes, &backup.file)?,
        None => overwrite(&mut file, old_length, 0, bytes, &saved(path, 0, overlap)[..])?,
    }
    if new_length < old_length { file.set_len(new_length) } else { Ok(()) }
}

/// Writes over part of the file, which is open for writing. The part may pass its end.
pub fn write_at(mut file: &File, path: &Path, start: u64, bytes: &[u8]) -> io::Result<()> {
    let _change = begin_change();
    let length = file.metadata()?.len();
    check_size_limit(start.saturating_add(bytes.len() as u64))?;
    let old = saved(path, start, length.saturating_sub(start).min(bytes.len() as u64));
    overwrite(&mut file, length, start, bytes, &old[..])
}

/// Adds to the file, which is open for appending.
pub fn append(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    let _change = begin_change();
    let length = file.metadata()?.len();
    if !bytes.is_empty() {
        check_size_limit(length + bytes.len() as u64)?;
    }
    file.write_all(bytes).inspect_err(|_| _ = file.set_len(length))
}

/// Moves a folder to `place`. What was there is set aside first, and is put back if the move fails.
pub fn replace_folder(place: &Path, new: &Path) -> io::Result<()> {
    let _change = begin_change();
    place.parent().map(fs::create_dir_all).transpose()?;
    if place.symlink_metadata().is_err() {
        return fs::rename(new, place);
    }
    let aside = place.with_added_extension(format!("replaced-{}", std::process::id()));
    fs::rename(place, &aside)?;
    let outcome = fs::rename(new, place);
    _ = if outcome.is_ok() { fs::remove_dir_all(aside) } else { fs::rename(aside, place) };
    outcome
}

/// What [`overwrite`] needs of a file, so that a test can stand in for a disk that fails.
trait Storage: Write + Seek {
    fn cut_to(&mut self, length: u64) -> io::Result<()>;

    fn write_from(&mut self, start: u64, bytes: &[u8]) -> io::Result<()> {
        self.seek(SeekFrom::Start(start))?;
        self.write_all(bytes)
    }
}

impl Storage for &File {
    fn cut_to(&mut self, length: u64) -> io::Result<()> {
        self.set_len(length)
    }
}

/// The file has this `length`, and `old` gives the bytes that it holds from `start`.
fn overwrite(file: &mut impl Storage, length: u64, start: u64, bytes: &[u8], old: impl Read) -> io::Result<()> {
    let (within, beyond) = bytes.split_at(length.saturating_sub(start).min(bytes.len() as u64) as usize);
    file.write_from(start + within.len() as u64, beyond).inspect_err(|_| _ = file.cut_to(length))?;
    file.write_from(start, within).inspect_err(|_| {
        let written = file.stream_position().map_or(within.len() as u64, |end| end.saturating_sub(start));
        _ = file.cut_to(length);
        _ = file.seek(SeekFrom::Start(start)).and_then(|_| io::copy(&mut old.take(written), file));
    })
}

/// Part of a file, as far as it can be had. A file that may be written but not read is still written.
fn saved(path: &Path, start: u64, length: u64) -> Vec<u8> {
    let Ok(mut bytes) = memory::reserve(length as usize) else { return Vec::new() };
    if length > 0 {
        _ = File::open(path).and_then(|mut file| {
            file.seek(SeekFrom::Start(start))?;
            file.take(length).read_to_end(&mut bytes)
        });
    }
    bytes
}

/// A write that passed `ulimit -f` would stop halfway, and the system would then kill the process.
fn check_size_limit(end: u64) -> io::Result<()> {
    #[cfg(unix)]
    let limit = rustix::process::getrlimit(rustix::process::Resource::Fsize).current;
    #[cfg(not(unix))]
    let limit = None::<u64>;
    if limit.is_some_and(|limit| end > limit) { Err(ErrorKind::FileTooLarge.into()) } else { Ok(()) }
}

/// A copy of a file, beside it. It outlasts the write only if the process is killed.
struct Backup {
    file: File,
    path: PathBuf,
}

impl Backup {
    /// `None` if no copy is allowed, as when a writable file lies in an unwritable folder.
    fn of(path: &Path, length: u64) -> io::Result<Option<Self>> {
        let Ok((mut original, mut backup)) = check_size_limit(length).and_then(|()| Self::create(path)) else {
            return Ok(None);
        };
        io::copy(&mut original, &mut backup.file)?;
        backup.file.rewind()?;
        Ok(Some(backup))
    }

    /// The original, open for reading, and an empty backup that only its owner may read.
    fn create(path: &Path) -> io::Result<(File, Self)> {
        let original = File::open(path)?;
        let path = path.canonicalize()?.with_added_extension(format!("minij-old-{:08x}", fastrand::u32(..)));
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        Ok((original, Self { file: options.read(true).write(true).create_new(true).open(&path)?, path }))
    }
}

impl Drop for Backup {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Cursor;

    /// A disk that takes one byte at a time, and refuses just one of them.
    struct Faulty {
        contents: Cursor<Vec<u8>>,
        bytes_until_fault: usize,
    }

    impl Write for Faulty {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let is_fault = self.bytes_until_fault == 0;
            self.bytes_until_fault = self.bytes_until_fault.wrapping_sub(1);
            if is_fault { Err(ErrorKind::StorageFull.into()) } else { self.contents.write(&bytes[..1]) }
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    impl Seek for Faulty {
        fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
            self.contents.seek(place)
        }
    }

    impl Storage for Faulty {
        fn cut_to(&mut self, length: u64) -> io::Result<()> {
            self.contents.get_mut().truncate(length as usize);
            Ok(())
        }
    }

    #[test]
    fn a_fault_at_any_byte_leaves_the_old_contents() {
        let (old, new) = (b"precious", b"NEW ONE");
        for start in 0..old.len() + 2 {
            for bytes_until_fault in 0..new.len() {
                let mut disk = Faulty { contents: Cursor::new(old.to_vec()), bytes_until_fault };
                let saved = old.get(start..).unwrap_or_default();
                assert!(overwrite(&mut disk, old.len() as u64, start as u64, new, saved).is_err());
                assert_eq!(disk.contents.get_ref(), old);
            }
        }
    }
}
