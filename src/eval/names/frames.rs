//! Local names. A definition's known locals are the first registers of its frame, and all frames share one stack.

use super::{LocaleId, Locales, Name};
use crate::array::Noun;
use crate::eval::{Interpreter, Value};
use hashbrown::HashMap;
use std::rc::Rc;

/// The locals of a definition, in the order of their slots.
#[derive(Default)]
pub struct Layout {
    names: Vec<Name>,
    /// A bit for the bucket of each name, so that a global is seldom compared with any of them.
    buckets: [u64; 4],
    /// Those words, laid over each other.
    filter: u64,
}

impl Layout {
    /// The slot of a name, which is added if it is new.
    pub fn add(&mut self, name: Name) -> usize {
        self.slot(&name).unwrap_or_else(|| {
            self.buckets[usize::from(name.bucket() / 64)] |= 1 << (name.bucket() % 64);
            self.filter |= name.bit();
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

/// Locals that the text does not show, such as those made by `".`
#[derive(Default)]
struct Unforeseen(HashMap<Name, Value>);

#[derive(Default)]
struct Frame {
    layout: Rc<Layout>,
    base: usize,
    unforeseen: Option<Box<Unforeseen>>,
    /// A bit for each local's bucket, modulo 64.
    filter: u64,
    caller: usize,
    /// Where `u.` runs. It differs from `locale` if the definition was called by a locative.
    caller_locale: LocaleId,
    locale: LocaleId,
}

pub struct Frames {
    /// Those from `top` onwards are empty.
    slots: Vec<Option<Value>>,
    top: usize,
    /// The first is the console's, which has no locals. Those from `depth` onwards wait to be used again.
    frames: Vec<Frame>,
    depth: usize,
    current: usize,
    /// These two are the current frame's.
    base: usize,
    filter: u64,
}

impl Frames {
    pub fn new() -> Self {
        let console = Frame { caller_locale: Locales::BASE, locale: Locales::BASE, ..Frame::default() };
        Self { slots: Vec::new(), top: 0, frames: vec![console], depth: 1, current: 0, base: 0, filter: 0 }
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

    /// The value in a register, by its place in the whole stack.
    #[inline(always)]
    pub fn register(&self, place: usize) -> Option<&Value> {
        self.slots.get(place)?.as_ref()
    }

    #[inline(always)]
    pub fn register_mut(&mut self, place: usize) -> Option<&mut Option<Value>> {
        self.slots.get_mut(place)
    }

    /// Takes some more registers into use, with y in the first and x in the second, and gives their base.
    #[inline(always)]
    pub fn push_arguments(&mut self, count: usize, x: Option<Noun>, y: Option<Noun>) -> usize {
        let base = self.top;
        self.top += count;
        if self.top + 2 > self.slots.len() {
            self.make_room(self.top);
        }
        for (place, argument) in self.slots[base..][..2].iter_mut().zip([y, x]) {
            argument.into_iter().for_each(|noun| Value::fill(place, noun));
        }
        base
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

    #[cold]
    fn add_frame(&mut self) {
        self.frames.push(Frame::default());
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
        let Frame { base, filter, .. } = self.frames[frame];
        (self.current, self.base, self.filter) = (frame, base, filter);
    }

    #[inline(always)]
    pub fn get(&self, name: &Name) -> Option<&Value> {
        if self.filter & name.bit() == 0 { None } else { self.find(name) }
    }

    #[inline(never)]
    fn find(&self, name: &Name) -> Option<&Value> {
        let frame = &self.frames[self.current];
        match frame.layout.slot(name) {
            Some(slot) => self.slot(slot).as_ref(),
            None => frame.unforeseen.as_ref()?.0.get(name),
        }
    }

    pub(super) fn get_mut(&mut self, name: &Name) -> Option<&mut Value> {
        match self.frames[self.current].layout.slot(name) {
            Some(slot) => self.slot_mut(slot).as_mut(),
            None => self.frames[self.current].unforeseen.as_mut()?.0.get_mut(name),
        }
    }

    pub(super) fn set(&mut self, name: &Name, value: Value) {
        let frame = &mut self.frames[self.current];
        match frame.layout.slot(name) {
            Some(slot) => *self.slot_mut(slot) = Some(value),
            None => {
                frame.unforeseen.get_or_insert_default().0.insert(name.clone(), value);
                frame.filter |= name.bit();
                self.filter = frame.filter;
            }
        }
    }

    /// Says whether there was such a local.
    pub(super) fn erase(&mut self, name: &Name) -> bool {
        let frame = &mut self.frames[self.current];
        match frame.layout.slot(name) {
            Some(slot) => self.slot_mut(slot).take().is_some(),
            None => frame.unforeseen.as_mut().is_some_and(|locals| locals.0.remove(name).is_some()),
        }
    }

    /// Whether a running definition was called from this locale, and so will return to it.
    pub fn returns_to(&self, locale: LocaleId) -> bool {
        self.frames[1..self.depth].iter().any(|frame| frame.caller_locale == locale)
    }

    /// The locals that have values, in no order.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let frame = &self.frames[self.current];
        let foreseen = frame.layout.names.iter().filter(|name| self.get(name).is_some());
        foreseen.chain(frame.unforeseen.iter().flat_map(|locals| locals.0.keys())).cloned()
    }
}

impl Interpreter {
    pub fn in_new_frame<T>(&mut self, layout: &Rc<Layout>, work: impl FnOnce(&mut Self) -> T) -> T {
        self.enter_frame(layout, None, None);
        let result = work(self);
        self.leave_frame();
        result
    }

    #[inline(always)]
    pub(in crate::eval) fn enter_frame(&mut self, layout: &Rc<Layout>, x: Option<Noun>, y: Option<Noun>) {
        let (frames, locale) = (&mut self.frames, self.locales.current);
        let base = frames.push_arguments(layout.count(), x, y);
        if frames.depth == frames.frames.len() {
            frames.add_frame();
        }
        let frame = &mut frames.frames[frames.depth];
        if !Rc::ptr_eq(&frame.layout, layout) {
            frame.layout = layout.clone();
        }
        (frame.base, frame.filter, frame.caller) = (base, layout.filter, frames.current);
        (frame.locale, frame.caller_locale) = (locale, self.locales.caller.take().unwrap_or(locale));
        (frames.current, frames.base, frames.filter) = (frames.depth, base, layout.filter);
        frames.depth += 1;
    }

    /// Also returns to the locale in which the frame was entered.
    #[inline(always)]
    pub(in crate::eval) fn leave_frame(&mut self) {
        self.frames.depth -= 1;
        let frame = &mut self.frames.frames[self.frames.depth];
        let Frame { base, caller, locale, .. } = *frame;
        if frame.unforeseen.is_some() {
            frame.unforeseen = None;
        }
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
