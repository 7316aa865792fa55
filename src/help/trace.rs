//! `trace`: a sentence's words, and each step by which the parser reduces them.

use crate::array::Noun;
use crate::broadcast::diagram::{spelled, spelled_ranks};
use crate::display;
use crate::display::text::{columns, escaped};
use crate::error::{Result, Source};
use crate::eval::names::Name;
use crate::eval::parser::table::Rule;
use crate::eval::parser::{Reduction, Sentence};
use crate::eval::{Interpreter, Monad, Primitive, Value};
use crate::kernel::memory;
use crate::syntax::words::{self, Word, WordKind};
use crate::vocabulary::foreigns;
use std::sync::Arc;

pub static BUILT_INS: &[Primitive] = &[Primitive::verb("trace").monad(Monad::interpreted("Trace", 1, trace).help(
    "Runs the sentence y, and shows each word's part of speech and each step of the parse, with the shapes of the nouns.",
    "trace '(+/ % #) 1 2 3'",
))];

fn trace(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let source = foreigns::source(&y)?;
    let (words, sentence) = (words::sentence_words(&source)?, Sentence::new(j, &source)?);
    if words.is_empty() {
        return Ok(Noun::empty_table());
    }
    /// More than the rows of the two tables take for a word, with all their padding.
    const BYTES_PER_WORD: usize = 4096;
    memory::try_room(words.len() * BYTES_PER_WORD)?;
    let rows = (0..words.len())
        .map(|at| Ok(vec![shortened(source.slice(words[at].span)), word_class(j, &source, &words[at..])?]));
    let rows = rows.collect::<Result<Vec<_>>>()?;
    j.write(format!("Words\n{}", columns("  ", &rows)).as_bytes())?;
    let mut log = Vec::new();
    let result = sentence.trace(j, &mut log);
    let rows: Vec<_> =
        log.iter().filter(|step| step.rule != Rule::Parentheses).map(|step| row(j, &source, step)).collect();
    j.write(format!("Steps\n{}", columns("  ", &rows)).as_bytes())?;
    match result? {
        Value::Noun(noun) if log.last().is_none_or(|step| step.rule != Rule::Assign) => Ok(noun),
        _ => Ok(Noun::empty_table()),
    }
}

/// What the first of the words is, before the sentence runs.
fn word_class(j: &mut Interpreter, source: &Arc<Source>, words: &[Word]) -> Result<String> {
    let is_copula = |word: &Word| matches!(source.slice(word.span), b"=." | b"=:");
    let text = source.slice(words[0].span);
    let value = match words[0].kind {
        _ if is_copula(&words[0]) => return Ok("copula".into()),
        _ if matches!(text, b"(" | b")") => return Ok("parenthesis".into()),
        WordKind::Name if words.get(1).is_some_and(is_copula) => return Ok("name to assign".into()),
        WordKind::Name => j.lookup(&Name::new(text)?)?.cloned(),
        _ => j.execute(&Source::typed(memory::to_vec(text)?))?,
    };
    Ok(value.map_or_else(|| "name with no value yet".into(), |value| description(&value)))
}

fn row(j: &mut Interpreter, source: &Source, step: &Reduction) -> Vec<String> {
    let is_applied = matches!(step.rule, Rule::Monad | Rule::InnerMonad | Rule::Dyad);
    let word = |(span, value): &(_, Option<Value>)| match value {
        Some(Value::Noun(noun)) => brief(j, noun).unwrap_or_else(|| format!("[{}]", spelled(noun.shape()))),
        _ => shortened(source.slice(*span)),
    };
    let phrase = step.words.iter().map(word).collect::<Vec<_>>().join("  ");
    let result = match &step.result {
        Some(value @ Value::Noun(noun)) if is_applied => {
            brief(j, noun).map_or_else(|| description(value), |text| format!("{}: {text}", description(value)))
        }
        Some(value) => description(value),
        None => "error".into(),
    };
    let is_hook = step.rule == Rule::Bident && step.words.iter().all(|word| matches!(word.1, Some(Value::Verb(_))));
    vec![if is_hook { "hook" } else { step.rule.name() }.into(), phrase, format!("-> {result}")]
}

fn description(value: &Value) -> String {
    match value {
        Value::Noun(noun) if noun.rank() == 0 => format!("noun, {} atom", noun.kind().name()),
        Value::Noun(noun) => format!("noun, {}, shape {}", noun.kind().name(), spelled(noun.shape())),
        Value::Verb(verb) => {
            let ranks = verb.ranks();
            format!("verb, ranks {}", spelled_ranks(&[ranks.monad, ranks.left, ranks.right]))
        }
        _ => value.part().name().into(),
    }
}

/// An atom, or a short list of numbers or characters, on one line.
fn brief(j: &mut Interpreter, noun: &Noun) -> Option<String> {
    const MOST_ATOMS: usize = 12;
    if noun.rank() > 1 || !(1..=MOST_ATOMS).contains(&noun.count()) {
        return None;
    }
    let text = if noun.is_boxed() { b"a box\n".to_vec() } else { display::show(j, &noun.clone().into()).ok()? };
    let text = shortened(text.strip_suffix(b"\n")?);
    match noun.kind() {
        kind if kind.is_text() => Some(format!("'{}'", text.replace('\'', "''"))),
        _ if noun.is_boxed() && noun.rank() > 0 => None,
        _ => Some(text),
    }
}

fn shortened(text: &[u8]) -> String {
    const LONGEST: usize = 40;
    // A character takes at most four bytes.
    let text = escaped(&text[..text.len().min(4 * (LONGEST + 1))]);
    text.char_indices().nth(LONGEST).map_or(text.clone(), |(end, _)| format!("{}...", &text[..end]))
}
