//! Identity elements: the result of inserting a verb between no items.

use crate::array::{Noun, shape};
use crate::error::{Class, Result};
use crate::eval::{INFINITE, Id, Interpreter, Value, Verb};
use crate::kernel::stack;
use crate::vocabulary::modifiers::composition::inverse::inverse_of;

/// The result of `u/ y`, where y has no items.
pub fn identity(j: &mut Interpreter, u: &Verb, y: &Noun) -> Result<Noun> {
    stack::check()?;
    let (u, item_shape) = (j.resolved(u), y.item_shape());
    let first_length = || Noun::from_count(item_shape.first().copied().unwrap_or(1));
    if u.is(Id::Append) {
        return Noun::fills(y.kind(), &shape::joined(&[0], item_shape.get(1..).unwrap_or_default()));
    }
    if u.is(Id::From) || u.is(Id::Cycle) {
        return j.monad(Id::IndexOf, first_length());
    }
    if u.is(Id::MatrixDivide) || u.under_conjunction(Id::Dot).is_some() {
        let indices = j.monad(Id::IndexOf, first_length())?;
        return j.monad(Id::Equal, indices);
    }
    if let Some(source) = u.action().record().and_then(|record| record.identity) {
        let atom = j.phrase(source)?.noun()?.clone();
        return j.dyad(Noun::from_counts(item_shape), Id::Shape, atom);
    }
    if let Some(inner) = same_identity(&u) {
        return identity(j, inner, y);
    }
    if let Some((Value::Verb(inner), Value::Verb(first))) = u.under_conjunction(Id::Compose) {
        let element = identity(j, inner, y)?;
        let changed = first.monad(j, element.clone())?;
        if j.dyad(changed, Id::Match, element.clone())?.to_integer()? == 1 {
            return Ok(element);
        }
    }
    if let Some((Value::Verb(inner), Value::Verb(under))) =
        u.under_conjunction(Id::Under).or(u.under_conjunction(Id::UnderWhole))
    {
        let (element, inverse) = (identity(j, inner, y)?, inverse_of(j, under)?);
        // An element that stands for a whole item is undone cell by cell.
        let rank = if element.shape() == item_shape { u.ranks().left } else { INFINITE };
        return j.conjunction(inverse, Id::Rank, Noun::atom(i64::from(rank)))?.monad(j, element);
    }
    Err(Class::Domain.because("there are no items, and the verb has no identity element"))
}

/// The operand whose identity element a derived verb shares.
fn same_identity(u: &Verb) -> Option<&Verb> {
    let is_atomic = [u.ranks().left, u.ranks().right] == [0, 0];
    let left = |conjunction| u.under_conjunction(conjunction).map(|(left, _)| left);
    let dyad = u.under_conjunction(Id::Define).map(|(_, dyad)| dyad);
    let varied = [Id::Modular, Id::Fit, Id::Obverse].into_iter().find_map(left);
    u.under_adverb(Id::Reflex)
        .or(u.under_adverb(Id::Insert))
        .or(varied)
        .or(dyad)
        .or(left(Id::Rank).filter(|_| is_atomic))?
        .as_verb()
}
