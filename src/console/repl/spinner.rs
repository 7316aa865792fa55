//! What a long sentence shows while it runs: a spinner with its time, or a bar for a loop over cells.
//!
//! A thread draws it on the cursor's line, only while that line is empty, and anything else that
//! writes to the terminal erases it first.

use crate::eval::Stream;
use crate::kernel::{interrupt, progress};
use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const ERASE: &str = "\r\x1b[K";

#[derive(Default)]
struct Screen {
    /// When the running sentence began.
    started: Option<Instant>,
    is_drawn: bool,
    /// The output since the last line end.
    open_line: Vec<u8>,
}

#[derive(Clone)]
pub struct Spinner {
    screen: Arc<Mutex<Screen>>,
    painter: Option<Thread>,
}

impl Spinner {
    pub fn new() -> Self {
        let idle = Self { screen: Arc::default(), painter: None };
        if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|name| name == "dumb") {
            return idle;
        }
        progress::watch();
        let shared = idle.clone();
        let painter = thread::Builder::new().spawn(move || shared.paint());
        Self { painter: painter.ok().map(|handle| handle.thread().clone()), ..idle }
    }

    fn screen(&self) -> MutexGuard<'_, Screen> {
        self.screen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn paint(&self) {
        loop {
            let is_running = self.screen().draw();
            if is_running { thread::park_timeout(TICK) } else { thread::park() }
        }
    }

    /// Erases the spinner, and replaces the time from which it counts.
    fn set_start(&self, started: Option<Instant>) -> Option<Instant> {
        let mut screen = self.screen();
        screen.erase();
        self.painter.iter().for_each(Thread::unpark);
        std::mem::replace(&mut screen.started, started)
    }

    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        self.set_start(Some(Instant::now()));
        let result = work();
        self.set_start(None);
        result
    }

    /// Waits for the user, who is not timed. `read` gets the text on the cursor's line, and must end that line.
    pub fn paused<T>(&self, read: impl FnOnce(&str) -> T) -> T {
        let started = self.set_start(None);
        let open_line = std::mem::take(&mut self.screen().open_line);
        let result = read(&String::from_utf8_lossy(&open_line));
        self.set_start(started.map(|_| Instant::now()));
        result
    }

    /// Ends any line that output has left open, so that the prompt does not wipe it.
    pub fn start_line(&self) {
        if !std::mem::take(&mut self.screen().open_line).is_empty() {
            _ = io::stderr().write_all(b"\n");
        }
    }

    /// Lets `write` send these bytes to a stream, with the spinner out of their way.
    pub fn making_way<T>(&self, stream: Stream, bytes: &[u8], write: impl FnOnce() -> T) -> T {
        const LONGEST_KEPT: usize = 1000;
        // An empty write only flushes, and erasing for it would make the spinner flicker.
        if bytes.is_empty() {
            return write();
        }
        let mut screen = self.screen();
        // A report starts on a clean line, over the ^C that the terminal may have echoed.
        screen.is_drawn |= stream == Stream::Error
            && screen.started.is_some()
            && screen.open_line.is_empty()
            && self.painter.is_some();
        screen.erase();
        if stream == Stream::Error || io::stdout().is_terminal() {
            let line_start = memchr::memrchr2(b'\n', b'\r', bytes).map(|end| end + 1);
            if line_start.is_some() {
                screen.open_line.clear();
            }
            let room = LONGEST_KEPT - screen.open_line.len();
            screen.open_line.extend(bytes[line_start.unwrap_or(0)..].iter().take(room));
        }
        write()
    }
}

impl Screen {
    /// Says whether a sentence is running.
    fn draw(&mut self) -> bool {
        let Some(elapsed) = self.started.map(|started| started.elapsed()) else { return false };
        if elapsed >= DELAY && self.open_line.is_empty() {
            _ = io::stderr().write_all(format!("{ERASE}{}", status(elapsed)).as_bytes());
            self.is_drawn = true;
        }
        true
    }

    fn erase(&mut self) {
        if std::mem::take(&mut self.is_drawn) {
            _ = io::stderr().write_all(ERASE.as_bytes());
        }
    }
}

/// At most a row, since only one row is erased.
fn status(elapsed: Duration) -> String {
    const FRAMES: [char; 10] = ['⠋', '⠙', '⠹', '⠸', '⠼', '⠴', '⠦', '⠧', '⠇', '⠏'];
    const BAR: usize = 24;
    let frame = FRAMES[(elapsed.as_millis() / TICK.as_millis()) as usize % FRAMES.len()];
    let detail = match progress::cells() {
        _ if interrupt::is_requested() => "stopping".into(),
        Some((done, total)) => {
            let filled = done * BAR / total;
            format!("{}{} {done}/{total} {}", "█".repeat(filled), "░".repeat(BAR - filled), progress::unit())
        }
        None => "Ctrl-C stops it".into(),
    };
    let columns = terminal_size::terminal_size().map_or(80, |(width, _)| usize::from(width.0));
    format!("{frame} {:.1} s  {detail}", elapsed.as_secs_f64()).chars().take(columns.saturating_sub(3)).collect()
}
