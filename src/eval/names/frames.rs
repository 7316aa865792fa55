//! Local names. A definition's known locals are the first registers of its frame, and all frames share one stack.

use super::{LocaleId, Locales, Name};
use crate::eval::{Interpreter, Value};
use std::rc::Rc;

/// The locals of a definition, in the order of their slots.
#[derive(Default)]
pub struct Layout {
    names: Vec<Name>,
    /// A bit for the bucket of each name, so that a global is seldom compared with any of them.
    buckets: [u64; 4],
}

impl Layout {
    /// The slot of a name, which is added if it is new.
    pub fn add(&mut self, name: Name) -> usize {
        self.slot(&name).unwrap_or_else(|| {
            self.buckets[usize::from(name.bucket() / 64)] |= 1 << (name.bucket() % 64);
            self.names.push(name);
            self.names.len() - 1
        })
    }

    #[inline(always)]
    pub fn slot(&self, name: &Name) -> Option<usize> {
        let may_have = self.buckets[usize::from(name.bucket() / 64)] >> (name.bucket() % 64) & 1 == 1;
        if may_have { self.names.iter().position(|local| local == name) } else { None }
    }

    pub fn count(&self) -> usize {
        self.names.len()
    }
}

struct Frame {
    layout: Rc<Layout>,
    base: usize,
    /// Locals that the text does not show, such as those made by `".`
    unforeseen: Vec<(Name, Value)>,
    caller: usize,
    /// Where `u.` runs. It differs from `locale` if the definition was called by a locative.
    caller_locale: LocaleId,
    locale: LocaleId,
}

pub struct Frames {
    /// Those from `top` onwards are empty.
    slots: Vec<Option<Value>>,
    top: usize,
    /// The first is the console's, which has no locals.
    frames: Vec<Frame>,
    current: usize,
    base: usize,
}

impl Frames {
    pub fn new() -> Self {
        let console = Frame {
            layout: Rc::default(),
            base: 0,
            unforeseen: Vec::new(),
            caller: 0,
            caller_locale: Locales::BASE,
            locale: Locales::BASE,
        };
        Self { slots: Vec::new(), top: 0, frames: vec![console], current: 0, base: 0 }
    }

    pub fn in_definition(&self) -> bool {
        self.current > 0
    }

    pub fn current(&self) -> usize {
        self.current
    }

    /// Where the current frame's registers begin.
    #[inline(always)]
    pub fn base(&self) -> usize {
        self.base
    }

    /// The first register that is not in use.
    #[inline(always)]
    pub fn top(&self) -> usize {
        self.top
    }

    #[inline(always)]
    pub fn registers(&mut self, base: usize) -> &mut [Option<Value>] {
        &mut self.slots[base..]
    }

    /// Takes the registers below `top` into use.
    #[inline(always)]
    pub fn claim(&mut self, top: usize) {
        if top > self.slots.len() {
            self.make_room(top);
        }
        self.top = self.top.max(top);
    }

    #[cold]
    fn make_room(&mut self, top: usize) {
        self.slots.resize(top + top / 4 + 64, None);
    }

    /// Empties the registers from `base` onwards, and gives them up.
    #[inline(always)]
    pub fn release(&mut self, base: usize) {
        for register in &mut self.slots[base..self.top] {
            Value::clear(register);
        }
        self.top = base;
    }

    #[inline(always)]
    pub fn slot(&self, slot: usize) -> &Option<Value> {
        &self.slots[self.base + slot]
    }

    #[inline(always)]
    pub fn slot_mut(&mut self, slot: usize) -> &mut Option<Value> {
        &mut self.slots[self.base + slot]
    }

    #[inline]
    fn switch_to(&mut self, frame: usize) {
        (self.current, self.base) = (frame, self.frames[frame].base);
    }

    #[inline(always)]
    pub fn get(&self, name: &Name) -> Option<&Value> {
        let frame = &self.frames[self.current];
        match frame.layout.slot(name) {
            Some(slot) => self.slot(slot).as_ref(),
            None => frame.unforeseen.iter().find(|local| local.0 == *name).map(|local| &local.1),
        }
    }

    pub(super) fn get_mut(&mut self, name: &Name) -> Option<&mut Value> {
        match self.frames[self.current].layout.slot(name) {
            Some(slot) => self.slot_mut(slot).as_mut(),
            None => {
                self.frames[self.current].unforeseen.iter_mut().find(|local| local.0 == *name).map(|local| &mut local.1)
            }
        }
    }

    pub(super) fn set(&mut self, name: &Name, value: Value) {
        match self.frames[self.current].layout.slot(name) {
            Some(slot) => *self.slot_mut(slot) = Some(value),
            None => {
                self.erase(name);
                self.frames[self.current].unforeseen.push((name.clone(), value));
            }
        }
    }

    /// Says whether there was such a local.
    pub(super) fn erase(&mut self, name: &Name) -> bool {
        let frame = &mut self.frames[self.current];
        match frame.layout.slot(name) {
            Some(slot) => self.slot_mut(slot).take().is_some(),
            None => frame.unforeseen.extract_if(.., |local| local.0 == *name).count() > 0,
        }
    }

    /// Whether a running definition was called from this locale, and so will return to it.
    pub fn returns_to(&self, locale: LocaleId) -> bool {
        self.frames[1..].iter().any(|frame| frame.caller_locale == locale)
    }

    /// The locals that have values.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let frame = &self.frames[self.current];
        let foreseen = frame.layout.names.iter().filter(|name| self.get(name).is_some());
        foreseen.chain(frame.unforeseen.iter().map(|local| &local.0)).cloned()
    }
}

impl Interpreter {
    pub fn in_new_frame<T>(&mut self, layout: &Rc<Layout>, work: impl FnOnce(&mut Self) -> T) -> T {
        self.enter_frame(layout);
        let result = work(self);
        self.leave_frame();
        result
    }

    #[inline(always)]
    pub(in crate::eval) fn enter_frame(&mut self, layout: &Rc<Layout>) {
        let (frames, locale) = (&mut self.frames, self.locales.current);
        let (base, caller) = (frames.top, frames.current);
        frames.claim(base + layout.count());
        let caller_locale = self.locales.caller.take().unwrap_or(locale);
        (frames.current, frames.base) = (frames.frames.len(), base);
        frames.frames.push(Frame {
            layout: layout.clone(),
            base,
            unforeseen: Vec::new(),
            caller,
            caller_locale,
            locale,
        });
    }

    /// Also returns to the locale in which the frame was entered.
    #[inline(always)]
    pub(in crate::eval) fn leave_frame(&mut self) {
        let Frame { base, caller, locale, .. } = self.frames.frames[self.frames.current];
        self.frames.frames.truncate(self.frames.current);
        self.frames.release(base);
        self.frames.switch_to(caller);
        self.locales.current = locale;
    }

    /// Runs `work` among the names of the current definition's caller, as `u.` does.
    pub fn in_caller<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let &Frame { caller, caller_locale, .. } = &self.frames.frames[self.frames.current];
        let locale = std::mem::replace(&mut self.locales.current, caller_locale);
        let result = self.in_frame(caller, work);
        self.locales.current = locale;
        result
    }

    pub fn without_locals<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.in_frame(0, work)
    }

    pub(in crate::eval) fn in_frame<T>(&mut self, frame: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.frames.current;
        self.frames.switch_to(frame);
        let result = work(self);
        self.frames.switch_to(outer);
        result
    }
}
