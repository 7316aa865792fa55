//! No sentence crashes the interpreter, makes it panic, or keeps it from answering Ctrl-C.
//!
//! `FUZZ_SECONDS` asks for a long run in place of the quick one, and `FUZZ_SEED` for other sentences.

mod sentences;

use crate::support::console::Console;
use sentences::Sentences;
use std::os::unix::process::ExitStatusExt;
use std::time::{Duration, Instant};

const QUICK_COUNT: usize = 3000;
/// A sentence may rightly run for ever, so one that takes this long is interrupted.
const TURN: Duration = Duration::from_millis(200);
const MEGABYTES: u32 = 2000;
const SIGINT: i32 = 2;

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap())
}

#[test]
fn no_sentence_breaks_the_interpreter() {
    let (mut sentences, start) = (Sentences::new(setting("FUZZ_SEED").unwrap_or(0)), Instant::now());
    let has_more =
        |count: &usize| setting("FUZZ_SECONDS").map_or(*count < QUICK_COUNT, |most| start.elapsed().as_secs() < most);
    let patience = Duration::from_secs(if cfg!(debug_assertions) { 120 } else { 5 });
    let (mut console, mut faults, mut total) = (Console::capped(MEGABYTES), 0, 0);
    for count in (0..).take_while(has_more) {
        let sentence = sentences.next();
        // As a script in a noun, an unclosed definition cannot swallow the sentences after it.
        let bytes: String = sentence.iter().map(|byte| format!("{byte} ")).collect();
        let fault = match console.ask_within(&format!("0!:111 a. {{~ {bytes} 10"), TURN) {
            Some(answer) => answer.split_once("bug in minij").map(|(_, panic)| panic.chars().take(300).collect()),
            None => match std::mem::replace(&mut console, Console::capped(MEGABYTES)).interrupt(patience) {
                Some(status) if status.code().is_some() || status.signal() == Some(SIGINT) => None,
                Some(status) => Some(status.to_string()),
                None => Some("it did not answer Ctrl-C".to_string()),
            },
        };
        if let Some(fault) = fault {
            println!("{}\n    {}", sentence.escape_ascii(), fault.replace('\n', " "));
            faults += 1;
        }
        total = count + 1;
    }
    println!("{total} sentences");
    assert_eq!(faults, 0);
}
