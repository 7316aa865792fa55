//! Pipes, terminals and devices, which can keep a program waiting for ever. Each wait here gives way to Ctrl-C.
//!
//! Off Unix there is no way to wait with a time limit, so the calls simply block.

use crate::error::{Error, Result};
use crate::kernel::{interrupt, memory};
use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::time::Duration;

pub const BETWEEN_POLLS: Duration = Duration::from_millis(20);

/// The cause of an I/O error that is really Ctrl-C.
#[derive(Debug)]
struct Stopped;

impl std::fmt::Display for Stopped {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("Ctrl-C was pressed")
    }
}

impl std::error::Error for Stopped {}

pub fn was_ctrl_c(cause: &io::Error) -> bool {
    cause.get_ref().is_some_and(|cause| cause.is::<Stopped>())
}

fn check_ctrl_c() -> io::Result<()> {
    if interrupt::is_requested() { Err(io::Error::other(Stopped)) } else { Ok(()) }
}

/// Opens a file whose reads and writes will not block, so they must go through [`Interruptible`].
pub fn open(options: &mut OpenOptions, path: &Path) -> io::Result<File> {
    system::without_blocking(options);
    loop {
        match options.open(path) {
            Err(cause) if cause.kind() == ErrorKind::WouldBlock || system::awaits_reader(path, &cause) => {
                check_ctrl_c()?;
                std::thread::sleep(BETWEEN_POLLS);
            }
            opened => return opened,
        }
    }
}

#[derive(Clone, Copy)]
enum Direction {
    In,
    Out,
}

/// A file or a pipe whose reads and writes wait until they can go on, or until Ctrl-C.
pub struct Interruptible<T>(pub T);

impl<T: system::Handle> Interruptible<T> {
    fn when_ready(
        &mut self,
        direction: Direction,
        mut transfer: impl FnMut(&mut T) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            check_ctrl_c()?;
            if system::becomes_ready(&self.0, direction)? {
                match transfer(&mut self.0) {
                    // Some devices always claim to be ready.
                    Err(cause) if cause.kind() == ErrorKind::WouldBlock => std::thread::sleep(BETWEEN_POLLS),
                    outcome => return outcome,
                }
            }
        }
    }
}

impl<T: Read + system::Handle> Read for Interruptible<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.when_ready(Direction::In, |source| source.read(buffer))
    }
}

impl<T: Write + system::Handle> Write for Interruptible<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.when_ready(Direction::Out, |sink| sink.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// All that a reader gives, as far as memory allows. `expected` is a guess at its length.
pub fn read_to_end(mut reader: impl Read, expected: usize, fault: impl Fn(&io::Error) -> Error) -> Result<Vec<u8>> {
    const PIECE: usize = 1 << 24;
    const LEAST_GROWTH: usize = 1 << 13;
    // The spare byte lets the read that finds the end happen without growing.
    let mut bytes = memory::reserve(expected.saturating_add(1))?;
    loop {
        interrupt::poll()?;
        if bytes.len() == bytes.capacity() {
            memory::grow(&mut bytes, LEAST_GROWTH)?;
        }
        let room = (bytes.capacity() - bytes.len()).min(PIECE);
        if reader.by_ref().take(room as u64).read_to_end(&mut bytes).map_err(|cause| fault(&cause))? < room {
            return Ok(bytes);
        }
    }
}

#[cfg(unix)]
mod system {
    use super::{BETWEEN_POLLS, Direction};
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::Errno;
    use std::fs::OpenOptions;
    use std::io;
    pub use std::os::fd::AsFd as Handle;
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
    use std::path::Path;

    pub fn without_blocking(options: &mut OpenOptions) {
        options.custom_flags(libc::O_NONBLOCK);
    }

    /// A named pipe cannot be opened for writing until it has a reader.
    pub fn awaits_reader(path: &Path, cause: &io::Error) -> bool {
        cause.raw_os_error() == Some(libc::ENXIO) && path.metadata().is_ok_and(|file| file.file_type().is_fifo())
    }

    /// Waits no longer than the time between two polls for Ctrl-C.
    pub(super) fn becomes_ready(handle: &impl Handle, direction: Direction) -> io::Result<bool> {
        let events = match direction {
            Direction::In => PollFlags::IN,
            Direction::Out => PollFlags::OUT,
        };
        let patience = Timespec { tv_sec: 0, tv_nsec: BETWEEN_POLLS.subsec_nanos() as _ };
        match poll(&mut [PollFd::new(handle, events)], Some(&patience)) {
            Err(Errno::INTR) => Ok(false),
            ready => Ok(ready? > 0),
        }
    }
}

#[cfg(not(unix))]
mod system {
    use super::Direction;
    use std::fs::OpenOptions;
    use std::io;
    use std::path::Path;

    pub trait Handle {}
    impl<T> Handle for T {}

    pub fn without_blocking(_: &mut OpenOptions) {}

    pub fn awaits_reader(_: &Path, _: &io::Error) -> bool {
        false
    }

    pub(super) fn becomes_ready(_: &impl Handle, _: Direction) -> io::Result<bool> {
        Ok(true)
    }
}
