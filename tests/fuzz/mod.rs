//! No input crashes the interpreter, makes it panic, or keeps it from answering Ctrl-C.
//!
//! `FUZZ_SECONDS` asks each test for a long run in place of its quick one, and `FUZZ_SEED` for other inputs.

mod files;
mod mutation;
mod sentences;

use crate::support::console::Console;
use fastrand::Rng;
use sentences::Sentences;
use std::os::unix::process::ExitStatusExt;
use std::time::{Duration, Instant};

#[test]
fn lexer() {
    let sentences = ["$ ;: 1!:1 <'input'", "0 \". 1!:1 <'input'", "0!:101 ] 1!:1 <'input'"];
    fuzz(1000, |random| Input::file(sentences::characters(random), random.choice(sentences).unwrap()));
}

#[test]
fn parser() {
    fuzz(1000, |random| Input::source(sentences::words(random).into()));
}

#[test]
fn evaluator() {
    let golden = sentences::golden();
    fuzz(2000, |random| Input::source(Sentences { random, golden: &golden }.any()));
}

#[test]
fn stored_nouns() {
    // A corrupt noun that was let in would break the verbs that trust it.
    const USES: &str = "(3!:1 ; \": ; ~.@, ; /:~@, ; L. ; +~ :: 0: L:0 ; {{ 5!:5 <'y' }}) 3!:2 ] 1!:1 <'input'";
    fuzz(1000, |random| Input::file(files::stored_noun(random), &format!("$ {USES}")));
}

#[test]
fn scripts() {
    let golden = sentences::golden();
    fuzz(400, |random| Input::file(files::script(random, &golden), "0!:0 <'input'"));
}

#[test]
fn npy_files() {
    fuzz(1000, |random| Input::file(files::npy(random), "$ (\": ; 3!:1) readnpy 'input'"));
}

#[test]
fn npz_files() {
    fuzz(600, |random| Input::file(files::npz(random), "$ (\": ; 3!:1) readnpz 'input'"));
}

#[test]
fn csv_files() {
    const OPTIONS: [&str; 8] =
        ["", "", "", "pad", "sep space;text 1", "decimal ,;skip 1", "drop 2 _1;header 0", "unit kg;missing -"];
    fuzz(2000, |random| {
        let sentence = format!("$ \": '{}' readtable 'input'", random.choice(OPTIONS).unwrap());
        Input::file(files::csv(random), &sentence)
    });
}

#[test]
fn png_files() {
    fuzz(600, |random| Input::file(files::png(random), "$ readpng 'input'"));
}

#[test]
fn charts() {
    fuzz(200, |random| Input::source(sentences::chart(random).into()));
}

/// What is typed, and what the file named `input` holds meanwhile.
struct Input {
    typed: Vec<u8>,
    file: Vec<u8>,
}

impl Input {
    fn file(file: Vec<u8>, typed: &str) -> Self {
        Self { typed: typed.into(), file }
    }

    /// Source that might open a definition runs as a script, where it cannot swallow the inputs after it.
    fn source(source: Vec<u8>) -> Self {
        let holds = |part: &&str| memchr::memmem::find(&source, part.as_bytes()).is_some();
        if ["\n", "{{", " : ", "(:"].iter().any(holds) {
            return Self::file(source, "0!:101 ] 1!:1 <'input'");
        }
        Self { typed: source, file: Vec::new() }
    }
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap())
}

fn fuzz(quick_count: usize, mut generate: impl FnMut(&mut Rng) -> Input) {
    let (mut random, start) = (Rng::with_seed(setting("FUZZ_SEED").unwrap_or(0)), Instant::now());
    let seconds = setting("FUZZ_SECONDS");
    let (mut console, mut count, mut faults) = (None, 0, 0);
    while seconds.map_or(count < quick_count, |seconds| start.elapsed().as_secs() < seconds) {
        let input = generate(&mut random);
        if let Some(fault) = fault(&mut console, &input) {
            println!("{}\n    input: {}\n    {fault}", input.typed.escape_ascii(), input.file.escape_ascii());
            faults += 1;
        }
        count += 1;
    }
    println!("{count} inputs in {} seconds", start.elapsed().as_secs());
    assert_eq!(faults, 0);
}

/// One console serves until it must be interrupted, so that inputs meet the names that earlier ones left.
fn fault(running: &mut Option<Console>, input: &Input) -> Option<String> {
    const MEGABYTES: u32 = 2000;
    /// A sentence may rightly run for ever, so one that takes this long is interrupted.
    const TURN: Duration = Duration::from_millis(300);
    const PATIENCE: Duration = Duration::from_secs(if cfg!(debug_assertions) { 60 } else { 5 });
    let console = running.get_or_insert_with(|| Console::capped(MEGABYTES));
    std::fs::write(console.folder().join("input"), &input.file).unwrap();
    if let Some(answer) = console.ask_within(&input.typed, TURN) {
        return answer.split_once("bug in minij").map(|(_, panic)| format!("{:.300}", panic.replace('\n', " ")));
    }
    match running.take()?.interrupt(PATIENCE) {
        Some(status) if matches!(status.code(), Some(0 | 1 | 130)) || status.signal() == Some(libc::SIGINT) => None,
        Some(status) => Some(status.to_string()),
        None => Some("it did not answer Ctrl-C".into()),
    }
}
