//! `0!:` Running scripts.

use crate::array::Noun;
use crate::display;
use crate::error::{Class, Error, Place, Result, Source};
use crate::eval::input::Script;
use crate::eval::parser::Sentence;
use crate::eval::{Form, INFINITE, Interpreter, ModifierForm, Monad, Primitive, Value};
use crate::files::{disk, script};
use crate::kernel::{interrupt, memory};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub static FOREIGNS: &[Primitive] = &[
    runner::<false, false>("0!:0"),
    runner::<false, true>("0!:1"),
    runner::<true, false>("0!:10"),
    runner::<true, true>("0!:11"),
    runner::<false, false>("0!:100"),
    runner::<false, true>("0!:101"),
    runner::<true, false>("0!:110"),
    runner::<true, true>("0!:111"),
    Primitive::verb("0!:2").monad(
        Monad::interpreted("Test", INFINITE, |j, y| test(j, given(&y, true)?).map(|()| Noun::empty_table()))
            .help("Runs and shows a script, each of whose results must be all ones.", "0!:2 '2 = 1 + 1'"),
    ),
    Primitive::verb("0!:3").monad(
        Monad::interpreted("Passes", INFINITE, passes)
            .help("Whether each result of a script is all ones.", "0!:3 '2 = 1 + 1'"),
    ),
];

const fn runner<const GOES_ON: bool, const ECHOES: bool>(spelling: &'static str) -> Primitive {
    let (summary, example) = match (GOES_ON, ECHOES) {
        (false, false) => ("Runs a script: text, or a boxed file name.", "0!:0 'echo 1 + 1'"),
        (false, true) => ("Runs a script, and shows its lines and results.", "0!:1 '1 + 1'"),
        (true, false) => ("Runs a script, and goes on after an error.", "0!:10 '1 + a:' , LF , 'echo 2'"),
        (true, true) => ("Runs and shows a script, and goes on after an error.", "0!:11 '1 + 1'"),
    };
    let apply = |j: &mut Interpreter, y: Noun| {
        let script = given(&y, ECHOES)?;
        if GOES_ON { run_past_errors(j, script) } else { run(j, script) }.map(|()| Noun::empty_table())
    };
    Primitive::verb(spelling).monad(Monad::interpreted("Run script", INFINITE, apply).help(summary, example))
}

/// The full path of each script file that has been run.
#[derive(Default)]
pub struct ScriptFiles(pub Vec<PathBuf>);

impl ScriptFiles {
    fn index_of(&mut self, file: &str) -> u32 {
        let path = std::path::absolute(file).unwrap_or_else(|_| file.into());
        let index = self.0.iter().position(|known| *known == path).unwrap_or(self.0.len());
        if index == self.0.len() {
            self.0.push(path);
        }
        index as u32
    }
}

/// The script in a file.
pub fn open(path: &Path) -> Result<Script> {
    Ok(Script::new(script::read(path)?, Some(path.to_string_lossy().into())))
}

/// The script that a noun holds as text, or names in a box.
fn given(y: &Noun, echoes: bool) -> Result<Script> {
    let mut script = match y.require_rank(2)?.rank() {
        _ if y.is_boxed() && y.count() == 1 => open(&disk::path(&y.atom_at(0))?)?,
        2 => Script::new(script::from_lines(y)?, None),
        _ => Script::new(script::with_plain_line_ends(memory::to_vec(&y.to_bytes()?)?), None),
    };
    script.echoes = echoes;
    Ok(script)
}

fn each_sentence(
    j: &mut Interpreter,
    script: Script,
    run: impl Fn(&mut Interpreter, &Arc<Source>, bool) -> Result<()>,
) -> Result<()> {
    let (shows_results, outer) = (script.echoes, j.locales.script);
    if let Some(file) = &script.file {
        j.locales.script = Some(j.state::<ScriptFiles>().index_of(file));
    }
    let outcome = j.reading(script, |j| {
        while let Some(source) = j.read_sentence()? {
            interrupt::poll()?;
            run(j, &source, shows_results)?;
        }
        Ok(())
    });
    j.locales.script = outer;
    outcome
}

/// Runs a script to its end, or to its first error. One that echoes its lines shows its results too.
pub fn run(j: &mut Interpreter, script: Script) -> Result<()> {
    each_sentence(j, script, run_sentence)
}

fn run_past_errors(j: &mut Interpreter, script: Script) -> Result<()> {
    each_sentence(j, script, |j, source, shows_result| match run_sentence(j, source, shows_result) {
        Err(error) if error.class().is_catchable() => {
            let report = super::errors::text(j.last_error.insert(error))?;
            if shows_result { j.write(&report) } else { Ok(()) }
        }
        outcome => outcome,
    })
}

fn test(j: &mut Interpreter, script: Script) -> Result<()> {
    each_sentence(j, script, |j, source, shows_result| match displayable_result(j, source, shows_result)? {
        Some(Value::Noun(result)) if result.to_atoms::<bool>().map_or(true, |atoms| atoms.contains(&false)) => {
            Err(Error::from(Class::Assertion).at(Place::new(source, (0..source.text.len()).into())))
        }
        _ => Ok(()),
    })
}

fn passes(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    match test(j, given(&y, false)?) {
        Err(error) if !error.class().is_catchable() => Err(error),
        outcome => Ok(Noun::atom(outcome.is_ok())),
    }
}

/// Runs a sentence as the console does. The result of an assignment is never shown.
pub fn run_sentence(j: &mut Interpreter, source: &Arc<Source>, shows_result: bool) -> Result<()> {
    displayable_result(j, source, shows_result).map(drop)
}

pub fn displayable_result(j: &mut Interpreter, source: &Arc<Source>, shows_result: bool) -> Result<Option<Value>> {
    let sentence = Sentence::new(j, source)?;
    let Some(value) = sentence.run(j)?.filter(|_| !sentence.ended_in_assignment()) else { return Ok(None) };
    let value = behind_name(j, value).map_err(|error| error.at(Place::new(source, (0..source.text.len()).into())))?;
    if shows_result {
        let text = display::show(j, &value)?;
        j.write(&text)?;
    }
    Ok(Some(value))
}

/// A name on its own is shown as its value.
fn behind_name(j: &mut Interpreter, value: Value) -> Result<Value> {
    match (value.as_verb().map(|verb| verb.form()), value.as_modifier().map(|modifier| modifier.form())) {
        (Some(Form::Name(name)), _) | (_, Some(ModifierForm::Name(name))) => {
            j.lookup(name)?.cloned().ok_or_else(|| Error::undefined(name.spelling()))
        }
        _ => Ok(value),
    }
}
