//! Assignment: to one name, to several, and in place.

use super::locales::Binding;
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

/// The name that a verb's result is about to be assigned to.
#[derive(Clone)]
pub struct Target {
    pub reference: Reference,
    pub scope: Scope,
}

impl Interpreter {
    #[inline]
    fn assigns_locally(&self, name: &Name, scope: Scope) -> bool {
        scope == Scope::Local && name.is_simple() && self.frames.in_definition()
    }

    pub fn assign(&mut self, name: &Name, scope: Scope, value: Value) -> Result<()> {
        if self.assigns_locally(name, scope) {
            self.frames.set(name, value);
        } else if self.frames.get(name).is_some() {
            return Err(Class::Domain.because(format!("{} is local here, so =: cannot assign it", name.spelling())));
        } else {
            let locale = self.locale_of(name)?;
            self.locales.assign(locale, name.simple(), value);
        }
        Ok(())
    }

    /// The global that an assignment would replace, if that needs no search.
    #[inline(always)]
    pub fn assignable(&self, name: &Name, scope: Scope) -> Option<Binding> {
        let is_local = (scope == Scope::Local && self.frames.in_definition()) || self.frames.get(name).is_some();
        self.locales.cached_own(self.locales.current, name).filter(|_| !is_local)
    }

    /// Assigns to the names that a noun spells: `'a b' =: …`, or ``'`f g' =: …`` for a gerund.
    pub fn assign_several(&mut self, targets: &Noun, scope: Scope, value: &Value) -> Result<()> {
        let (names, is_gerund) = spelled_names(targets)?;
        let is_list_of_boxes = targets.is_boxed() && targets.rank() > 0;
        if let ([name], false, false) = (&names[..], is_gerund, is_list_of_boxes) {
            return self.assign(name, scope, value.clone());
        }
        self.assign_items(&names, scope, value, |j, item| {
            if is_gerund { gerund::from_atomic(j, &item) } else { j.open_item(item) }
        })
    }

    /// Gives each name what `meaning` makes of its item. An atom serves all the names.
    fn assign_items(
        &mut self,
        names: &[Name],
        scope: Scope,
        value: &Value,
        meaning: impl Fn(&mut Self, Noun) -> Result<Value>,
    ) -> Result<()> {
        let Value::Noun(noun) = value else { return Err(value.wrong_part(Part::Noun)) };
        require_items(noun, names.len())?;
        for (index, name) in names.iter().enumerate() {
            let value = meaning(self, noun.item(if noun.rank() > 0 { index } else { 0 })?)?;
            self.assign(name, scope, value)?;
        }
        Ok(())
    }

    #[inline]
    pub fn open_item(&mut self, item: Noun) -> Result<Value> {
        Ok(if item.rank() == 0 { item.opened_atom().clone() } else { self.monad(Id::More, item)? }.into())
    }

    /// Applies a verb whose result is about to be assigned.
    ///
    /// If the verb can update an argument that is the name's own array, it works on the name's
    /// value directly: no copy is made, and the name keeps its value if the verb fails.
    pub fn apply_for(&mut self, target: &Target, verb: &Verb, x: Option<Noun>, y: Noun) -> Result<Noun> {
        let side = match self.noun_of(target).filter(|_| tuning::fast_paths()) {
            Some(held) if held.is_same_array(&y) => Side::Right,
            Some(held) if x.as_ref().is_some_and(|x| held.is_same_array(x)) => Side::Left,
            _ => return verb.apply(self, x, y),
        };
        let updater = self.resolved(verb);
        let Some(x) = x else {
            return match updater.action().monad_as_update(self, &y)? {
                Some((x, dyad)) => self.apply_for(target, &dyad, Some(x), y),
                None => verb.monad(self, y),
            };
        };
        let Some(held) = self.noun_of(target).filter(|_| updater.action().updated_side() == Some(side)) else {
            return verb.dyad(self, x, y);
        };
        let (lent, other) = if side == Side::Left { (x, y) } else { (y, x) };
        drop(lent);
        if updater.action().update(held, &other)? {
            return Ok(held.clone());
        }
        let (x, y) = if side == Side::Left { (held.clone(), other) } else { (other, held.clone()) };
        match updater.action().plainer_dyad(self, &x, &y)? {
            Some((new_x, plainer, new_y)) => {
                drop((x, y));
                self.apply_for(target, &plainer, Some(new_x), new_y)
            }
            None => verb.dyad(self, x, y),
        }
    }

    /// The noun that an assignment would replace.
    #[inline]
    pub fn noun_of(&mut self, Target { reference, scope }: &Target) -> Option<&mut Noun> {
        let value = match reference.slot {
            _ if let Some(binding) = self.assignable(&reference.name, *scope) => self.locales.value_mut(binding),
            _ if !self.assigns_locally(&reference.name, *scope) => {
                // An assignment that is going to be refused must not be begun.
                let locale =
                    self.locale_of(&reference.name).ok().filter(|_| self.frames.get(&reference.name).is_none())?;
                self.locales.own_mut(locale, reference.name.simple())
            }
            Some(slot) => self.frames.slot_mut(slot).as_mut(),
            None => self.frames.get_mut(&reference.name),
        };
        if let Some(Value::Noun(noun)) = value { Some(noun) } else { None }
    }
}

/// Checks that a noun can be shared out among this many names.
#[inline]
pub fn require_items(noun: &Noun, names: usize) -> Result<()> {
    if noun.rank() > 0 && noun.tally() != names {
        return Err(Class::Length.because(format!("there are {names} names for {} items", noun.tally())));
    }
    Ok(())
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
