//! The colon: explicit definitions, and a monad joined to a dyad.

use super::tacit;
use crate::array::Noun;
use crate::error::{Class, Result, Source};
use crate::eval::explicit::{self, Kind};
use crate::eval::{Derived, Interpreter, Primitive, Value};
use crate::files::script;
use crate::vocabulary::modifiers::delegate::Delegate;
use std::sync::Arc;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction(":", "Define", define).help(
    "Makes a noun, modifier or verb from text; 13 makes the verb tacit. Between verbs, joins a monad to a dyad.",
    "2 (4 : 'x + 10 * y') 3",
)];

fn define(j: &mut Interpreter, m: &Value, n: &Value) -> Result<Derived> {
    if let (Value::Verb(monad), Value::Verb(dyad)) = (m, n) {
        return Delegate::derive(monad, dyad);
    }
    let (code, text) = (m.noun()?.to_integer()?, n.noun()?);
    let reads_lines = text.kind().is_numeric() && text.to_integer().is_ok_and(|n| n == 0);
    let source = |j: &mut Interpreter| if reads_lines { j.read_body() } else { source_of(text) };
    let kind = match code {
        0 if reads_lines => return Derived::value(Noun::text(&source(j)?.text)),
        0 => return Derived::value(text.clone()),
        1 => Kind::Adverb,
        2 => Kind::Conjunction,
        3 => Kind::Monad,
        4 => Kind::Dyad,
        13 if text.is_boxed() => return Err(Class::Domain.because("13 : takes one sentence, as a string")),
        13 => {
            text.require_rank(1)?;
            let source = source(j)?;
            return Derived::value(tacit::translate(j, source)?);
        }
        _ => return Err(Class::Domain.because("the left operand of : is 0, 1, 2, 3, 4 or 13")),
    };
    let source = source(j)?;
    Derived::value(explicit::define(j, kind, source)?)
}

/// The lines of a body are the rows of a table, the contents of boxes, or a string with line ends.
fn source_of(text: &Noun) -> Result<Arc<Source>> {
    Ok(Source::typed(match text.require_rank(2)?.rank() {
        _ if text.is_boxed() => script::from_lines(text.require_rank(1)?)?,
        2 => script::from_lines(text)?,
        _ => text.to_bytes()?.to_vec(),
    }))
}
