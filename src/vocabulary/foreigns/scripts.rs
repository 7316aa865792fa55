//! `0!:` Running scripts.

use crate::display;
use crate::error::{Error, Place, Result, Source};
use crate::eval::input::Script;
use crate::eval::parser::Sentence;
use crate::eval::{Form, Interpreter, ModifierForm, Value};
use std::path::Path;
use std::sync::Arc;

/// The script in a file.
pub fn open(path: &Path) -> Result<Script> {
    let text = std::fs::read(path)
        .map_err(|cause| crate::error::Class::FileName.because(format!("{}: {cause}", path.display())))?;
    Ok(Script::new(text, Some(path.to_string_lossy().into())))
}

/// Runs a script to its end, or to its first error. One that echoes its lines shows its results too.
pub fn run(j: &mut Interpreter, script: Script) -> Result<()> {
    let shows_results = script.echoes;
    j.reading(script, |j| {
        while let Some(source) = j.read_sentence()? {
            run_sentence(j, &source, shows_results)?;
        }
        Ok(())
    })
}

/// Runs a sentence as the console does. The result of an assignment is never shown.
pub fn run_sentence(j: &mut Interpreter, source: &Arc<Source>, shows_result: bool) -> Result<()> {
    let sentence = Sentence::new(j, source)?;
    let Some(value) = sentence.run(j)?.filter(|_| !sentence.ended_in_assignment()) else { return Ok(()) };
    let value = behind_name(j, value).map_err(|error| error.at(Place::new(source, (0..source.text.len()).into())))?;
    if shows_result {
        let text = display::show(j, &value)?;
        j.write(&text)?;
    }
    Ok(())
}

/// A name on its own is shown as its value.
fn behind_name(j: &mut Interpreter, value: Value) -> Result<Value> {
    match (value.as_verb().map(|verb| verb.form()), value.as_modifier().map(|modifier| modifier.form())) {
        (Some(&Form::Name(name)), _) | (_, Some(&ModifierForm::Name(name))) => {
            j.lookup(name)?.cloned().ok_or_else(|| Error::undefined(name.spelling()))
        }
        _ => Ok(value),
    }
}
