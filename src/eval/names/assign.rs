//! Assignment: to one name, to several, and in place.

use super::{Name, Reference};
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::verb::Side;
use crate::eval::{Id, Interpreter, Part, Value, Verb, gerund};
use crate::kernel::tuning;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// `=.`, which is global too outside a definition.
    Local,
    Global,
}

impl Interpreter {
    #[inline]
    fn assigns_locally(&self, name: Name, scope: Scope) -> bool {
        scope == Scope::Local && name.is_simple() && self.frames.in_definition()
    }

    pub fn assign(&mut self, name: Name, scope: Scope, value: Value) -> Result<()> {
        self.note_effect();
        if self.assigns_locally(name, scope) {
            self.frames.set(name, value);
        } else if name.may_be_local() && self.frames.get(name).is_some() {
            return Err(Class::Domain.because(format!("{} is local here, so =: cannot assign it", name.spelling())));
        } else {
            let locale = self.locale_of(name)?;
            self.locales.assign(locale, name.simple(), value);
        }
        Ok(())
    }

    /// Assigns to the names that a noun spells: `'a b' =: …`, or ``'`f g' =: …`` for a gerund.
    pub fn assign_several(&mut self, targets: &Noun, scope: Scope, value: &Value) -> Result<()> {
        let (names, is_gerund) = spelled_names(targets)?;
        let is_list_of_boxes = targets.is_boxed() && targets.rank() > 0;
        if let ([name], false, false) = (&names[..], is_gerund, is_list_of_boxes) {
            return self.assign(*name, scope, value.clone());
        }
        self.assign_items(&names, scope, value, |j, item| {
            if is_gerund { gerund::from_atomic(j, &item) } else { j.open_item(item) }
        })
    }

    /// Gives each name what `meaning` makes of its item. An atom serves all the names.
    pub fn assign_items(
        &mut self,
        names: &[Name],
        scope: Scope,
        value: &Value,
        meaning: impl Fn(&mut Self, Noun) -> Result<Value>,
    ) -> Result<()> {
        let Value::Noun(noun) = value else { return Err(value.wrong_part(Part::Noun)) };
        if noun.rank() > 0 && noun.tally() != names.len() {
            return Err(Class::Length.because(format!("there are {} names for {} items", names.len(), noun.tally())));
        }
        for (index, &name) in names.iter().enumerate() {
            let value = meaning(self, noun.item(if noun.rank() > 0 { index } else { 0 })?)?;
            self.assign(name, scope, value)?;
        }
        Ok(())
    }

    #[inline]
    pub fn open_item(&mut self, item: Noun) -> Result<Value> {
        Ok(if item.rank() == 0 { item.opened_atom().clone() } else { self.monad(Id::More, item)? }.into())
    }

    /// Applies a dyad whose result is about to be assigned to `target`.
    ///
    /// If the verb can update an argument that is the name's own array, it works on the name's
    /// value directly: no copy is made, and the name keeps its value if the verb fails.
    #[inline]
    pub fn apply_for_assignment(
        &mut self,
        target: Reference,
        scope: Scope,
        verb: &Verb,
        x: Noun,
        y: Noun,
    ) -> Result<Noun> {
        if let Some(side) = verb.action().updated_side().filter(|_| tuning::fast_paths())
            && let Some(Value::Noun(held)) = self.value_mut(target, scope)?
            && held.is_same_array(if side == Side::Left { &x } else { &y })
        {
            let (lent, other) = if side == Side::Left { (x, y) } else { (y, x) };
            drop(lent);
            if verb.action().update(held, &other)? {
                return Ok(held.clone());
            }
            let (x, y) = if side == Side::Left { (held.clone(), other) } else { (other, held.clone()) };
            return match verb.as_self(self, |j| verb.action().plainer_dyad(j, &x, &y))? {
                Some((new_x, plainer, new_y)) => {
                    drop((x, y));
                    self.apply_for_assignment(target, scope, &plainer, new_x, new_y)
                }
                None => verb.as_self(self, |j| verb.dyad(j, x, y)),
            };
        }
        verb.as_self(self, |j| verb.dyad(j, x, y))
    }

    /// As [`Self::apply_for_assignment`], for a monad such as that in `a =. u&.(i&{) a`.
    #[inline]
    pub fn monad_for_assignment(&mut self, target: Reference, scope: Scope, verb: &Verb, y: Noun) -> Result<Noun> {
        if y.rank() > 0
            && tuning::fast_paths()
            && let Some((x, dyad)) = verb.as_self(self, |j| verb.action().monad_as_update(j, &y))?
        {
            return self.apply_for_assignment(target, scope, &dyad, x, y);
        }
        verb.as_self(self, |j| verb.monad(j, y))
    }

    /// The value that an assignment would replace.
    #[inline]
    pub fn value_mut(&mut self, Reference { name, slot }: Reference, scope: Scope) -> Result<Option<&mut Value>> {
        Ok(match slot {
            _ if !self.assigns_locally(name, scope) => {
                let locale = self.locale_of(name)?;
                self.locales.own_mut(locale, name.simple())
            }
            Some(slot) => self.frames.slot_mut(slot).as_mut(),
            None => self.frames.get_mut(name),
        })
    }
}

/// The names in a string or in boxes, and whether a backquote came first.
pub fn spelled_names(targets: &Noun) -> Result<(Vec<Name>, bool)> {
    if targets.is_boxed() {
        let names = targets.require_rank(1)?.to_boxes()?.iter().map(|name| Name::new(name.to_bytes()?.trim_ascii()));
        return Ok((names.collect::<Result<_>>()?, false));
    }
    let text = targets.to_bytes()?;
    let after_backquote = text.trim_ascii_start().strip_prefix(b"`");
    let words = after_backquote.unwrap_or(&text).split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    Ok((words.map(Name::new).collect::<Result<_>>()?, after_backquote.is_some()))
}
