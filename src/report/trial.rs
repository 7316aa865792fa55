//! Tries a sentence in the sandbox, on copies of the user's names, to learn whether advice is true.

use crate::display;
use crate::error::{Class, Result, Source};
use crate::eval::input::Script;
use crate::eval::names::{Locales, Name};
use crate::eval::{Interpreter, Value};
use crate::help::sandbox;
use crate::kernel::interrupt::Interrupt;
use crate::syntax::words::{WordKind, Words};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    GivesNoun,
    Fails(Class),
    /// It needs locals, files or too much time.
    Unknown,
}

pub fn try_sentence(j: &mut Interpreter, sentence: &[u8]) -> Verdict {
    let outcome = sandbox::run(|sandbox| {
        briefly(|| {
            copy_names(j, sandbox, sentence, &mut Vec::new())?;
            sandbox.execute(&Source::typed(sentence))
        })
    });
    match outcome.map_err(|error| error.class()) {
        Ok((Some(Value::Noun(_)), _)) => Verdict::GivesNoun,
        Ok(_) => Verdict::Fails(Class::NounRequired),
        Err(Class::Attention | Class::Value | Class::Locale | sandbox::REFUSAL) => Verdict::Unknown,
        Err(class) => Verdict::Fails(class),
    }
}

/// Copies the names that the text mentions. All but nouns go as text, so that the sandbox vets their words.
fn copy_names(j: &mut Interpreter, sandbox: &mut Interpreter, text: &[u8], copied: &mut Vec<Name>) -> Result<()> {
    const MOST_NAMES: usize = 200;
    for word in Words::new(text).filter(|word| word.kind == WordKind::Name) {
        let name = Name::new(&text[word.span.range()])?;
        let Some(value) = j.locales.own_value(j.locales.current, &name).filter(|_| !copied.contains(&name)).cloned()
        else {
            continue;
        };
        copied.push(name.clone());
        if copied.len() > MOST_NAMES {
            return Err(sandbox::REFUSAL.into());
        }
        let copy = if value.as_noun().is_some() {
            Some(value)
        } else {
            let definition = display::linear(j, &value)?;
            copy_names(j, sandbox, &definition, copied)?;
            sandbox.reading(Script::new(definition, None), |sandbox| {
                sandbox.read_sentence()?.map_or(Ok(None), |source| sandbox.execute(&source))
            })?
        };
        sandbox.locales.assign(Locales::BASE, &name, copy.ok_or(sandbox::REFUSAL)?);
    }
    Ok(())
}

/// Stops the work as Ctrl-C would, if it takes too long.
fn briefly<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let (finish, finished) = mpsc::channel::<()>();
    let interrupt = Interrupt::default();
    let alarm = interrupt.clone();
    let watch = move || {
        if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            alarm.request();
        }
    };
    let watchdog = std::thread::Builder::new().spawn(watch).map_err(|_| sandbox::REFUSAL)?;
    let result = interrupt.during(work);
    drop(finish);
    _ = watchdog.join();
    result
}
