//! A definition as a formula: it runs with no frame while all its sentences are formulas too.

use super::{Command, Definition};
use crate::array::{Noun, Packed};
use crate::eval::Value;
use crate::eval::formula::{Formula, Scope, Store};
use crate::kernel::interrupt;
use std::mem::ManuallyDrop;
use std::rc::Rc;

const FEW_LOCALS: usize = 4;
const MOST_LOCALS: usize = 16;

impl Definition {
    pub fn formula(self: &Rc<Self>, x: Option<Formula>, y: Formula) -> Option<Formula> {
        let definition = self.clone();
        match self.layout.named_count() {
            _ if !self.commands(x.is_some())?.iter().all(may_be_frameless) => None,
            ..=FEW_LOCALS => {
                Some(Formula::applying(x, y, move |scope, x, y| definition.frameless::<FEW_LOCALS>(scope, x, y)))
            }
            count if count <= MOST_LOCALS => {
                Some(Formula::applying(x, y, move |scope, x, y| definition.frameless::<MOST_LOCALS>(scope, x, y)))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn commands(&self, has_x: bool) -> Option<&[Command]> {
        let body = if has_x { &self.dyad } else { &self.monad };
        Some(&body.as_ref()?.commands)
    }

    #[inline(always)]
    fn frameless<const LOCALS: usize>(&self, outer: &Scope, x: Option<Packed>, y: Packed) -> Option<Packed> {
        // Numbers own nothing, so there is nothing to drop.
        let mut slots = ManuallyDrop::new([const { None::<Value> }; LOCALS]);
        let store =
            |slot: &mut Option<Value>, number: Packed| std::mem::forget(slot.replace(Noun::from(number).into()));
        store(&mut slots[0], y);
        x.into_iter().for_each(|x| store(&mut slots[1], x));
        let (commands, mut next, mut result) = (self.commands(x.is_some())?, 0, None);
        while let Some(command) = commands.get(next) {
            let scope = outer.inside(&self.layout, &*slots);
            next = match *command {
                Command::Run(ref sentence) => {
                    let statement = sentence.statement()?;
                    let number = *result.insert(statement.formula.value(&scope)?);
                    match statement.store {
                        Store::Nowhere => {}
                        Store::Slot(slot) => store(&mut slots[slot], number),
                        _ => return None,
                    }
                    next + 1
                }
                Command::Branch { ref test, otherwise } => {
                    let statement = test.statement().filter(|statement| statement.is_pure())?;
                    if statement.formula.value(&scope)?.is_zero() { otherwise } else { next + 2 }
                }
                Command::Jump(target) if !interrupt::is_requested() => target,
                Command::Return => break,
                _ => return None,
            };
        }
        result
    }
}

fn may_be_frameless(command: &Command) -> bool {
    !matches!(command, Command::Keep { .. } | Command::NextItem { .. })
}
