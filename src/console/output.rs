//! Standard output, gathered into few writes and yet never long delayed.
//!
//! What a sentence writes waits in a buffer. A thread sends it on a moment later, unless the buffer has filled or
//! been flushed first. So a million lines cost a few hundred system calls, and one line before a long loop arrives.

use super::signals;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::Duration;

const CAPACITY: usize = 1 << 16;
const LONGEST_WAIT: Duration = Duration::from_millis(20);

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    /// What went wrong when the thread last wrote. The next write or flush reports it.
    fault: Option<io::Error>,
    /// Whether the thread has been woken, and has not yet written.
    is_flush_due: bool,
}

impl Buffer {
    /// What could not be written is dropped, or it would fail every later sentence too.
    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.fault.take().map_or_else(|| send(&self.bytes), Err);
        self.bytes.clear();
        outcome
    }
}

fn send(bytes: &[u8]) -> io::Result<()> {
    if bytes.is_empty() {
        return Ok(());
    }
    let mut stream = io::stdout().lock();
    signals::while_writing(|| stream.write_all(bytes).and_then(|()| stream.flush()))
}

fn lock(buffer: &Mutex<Buffer>) -> MutexGuard<'_, Buffer> {
    buffer.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
pub struct Output {
    buffer: Arc<Mutex<Buffer>>,
    flusher: Option<Thread>,
    has_written: bool,
}

impl Output {
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        // A program that prints just once needs no thread.
        if std::mem::replace(&mut self.has_written, true) && self.flusher.is_none() {
            self.flusher = self.start_flusher();
        }
        let Some(flusher) = self.flusher.as_ref().filter(|_| bytes.len() < CAPACITY) else {
            return self.write_at_once(bytes);
        };
        let mut buffer = lock(&self.buffer);
        if buffer.fault.is_some() || buffer.bytes.len() + bytes.len() > CAPACITY {
            buffer.flush()?;
        }
        buffer.bytes.extend_from_slice(bytes);
        if !std::mem::replace(&mut buffer.is_flush_due, true) {
            flusher.unpark();
        }
        Ok(())
    }

    pub fn write_at_once(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush().and_then(|()| send(bytes))
    }

    pub fn flush(&mut self) -> io::Result<()> {
        lock(&self.buffer).flush()
    }

    fn start_flusher(&self) -> Option<Thread> {
        const STACK_SIZE: usize = 1 << 16;
        let shared = self.buffer.clone();
        let flush_when_woken = move || {
            loop {
                thread::park();
                thread::sleep(LONGEST_WAIT);
                let mut buffer = lock(&shared);
                buffer.fault = buffer.flush().err();
                buffer.is_flush_due = false;
            }
        };
        Some(thread::Builder::new().stack_size(STACK_SIZE).spawn(flush_when_woken).ok()?.thread().clone())
    }
}
