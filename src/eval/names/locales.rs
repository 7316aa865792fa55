//! Locales: tables of global names, each with a path of others to search.

use super::Name;
use super::library::Entry;
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::Value;
use hashbrown::HashMap;
use std::borrow::Cow;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LocaleId(u32);

/// Where a global's value is kept.
#[derive(Clone, Copy, Default)]
pub struct Binding(u32);

/// The outcome of a name's last search. It holds while the locale's stamp and the name's version do.
#[derive(Clone, Copy, Default)]
pub struct Found {
    stamp: u64,
    version: u64,
    is_own: bool,
    binding: Binding,
}

struct Locale {
    name: Rc<str>,
    /// Changes with the path, and is never the same in two locales, even of different interpreters.
    stamp: u64,
    path: Vec<LocaleId>,
    bindings: HashMap<Name, Binding>,
}

pub struct Locales {
    pub current: LocaleId,
    /// The locale that a locative has just left, until a definition notes it for `u.` and `v.`
    pub caller: Option<LocaleId>,
    /// The script file that is running, as an index into the list of `4!:3`.
    pub script: Option<u32>,
    all: Vec<Locale>,
    by_name: HashMap<Rc<str>, LocaleId>,
    numbered_count: usize,
    destroyed: Vec<LocaleId>,
    values: Vec<Option<Value>>,
    /// For each of the values, the script that made its name.
    origins: Vec<Option<u32>>,
    vacant: Vec<Binding>,
    /// For each bucket of names, a count of the times that one was made or erased.
    versions: Box<[u64; 256]>,
    /// The names that the library may still define. One that has been assigned or erased in `z` is not among them.
    pub(super) library: HashMap<&'static str, Entry>,
}

fn next_stamp() -> u64 {
    static STAMP: AtomicU64 = AtomicU64::new(1);
    STAMP.fetch_add(1, Relaxed)
}

pub fn is_locale_name(name: &str) -> bool {
    match name.as_bytes() {
        [b'0'] => true,
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        [first, rest @ ..] => first.is_ascii_alphabetic() && rest.iter().all(u8::is_ascii_alphanumeric),
        [] => false,
    }
}

/// The name of the locale that an atom stands for: a boxed name, or a number that may be boxed.
pub fn locale_name(noun: &Noun) -> Result<Cow<'_, str>> {
    match noun.try_atoms::<Noun>().map_or(Some(noun), |boxes| boxes.first().filter(|_| boxes.len() == 1)) {
        Some(held) if held.is_empty() => Err(Class::Length.because("a locale's name cannot be empty")),
        Some(held) if held.kind().is_numeric() && held.rank() == 0 => Ok(held.to_integer()?.to_string().into()),
        Some(held) if noun.is_boxed() => match held.require_rank(1)?.try_atoms() {
            Some(bytes) => Ok(String::from_utf8_lossy(bytes)),
            None => held.to_text().map(Cow::from),
        },
        _ => Err(noun.wrong_type("one boxed locale name")),
    }
}

impl Locales {
    pub const Z: LocaleId = LocaleId(0);
    pub const BASE: LocaleId = LocaleId(1);

    pub fn new(library: HashMap<&'static str, Entry>) -> Self {
        let mut locales = Self {
            current: Self::BASE,
            caller: None,
            script: None,
            all: Vec::new(),
            by_name: HashMap::new(),
            numbered_count: 0,
            destroyed: Vec::new(),
            values: Vec::new(),
            origins: Vec::new(),
            vacant: Vec::new(),
            versions: Box::new([0; 256]),
            library,
        };
        locales.create("z");
        locales.create("base");
        locales
    }

    fn create(&mut self, name: &str) -> LocaleId {
        let (id, name) = (LocaleId(self.all.len() as u32), Rc::<str>::from(name));
        let path = if id == Self::Z { Vec::new() } else { vec![Self::Z] };
        self.all.push(Locale { name: name.clone(), stamp: next_stamp(), path, bindings: HashMap::new() });
        self.by_name.insert(name, id);
        id
    }

    pub fn create_numbered(&mut self) -> LocaleId {
        self.numbered_count += 1;
        self.create(&(self.numbered_count - 1).to_string())
    }

    pub fn find(&self, name: &str) -> Option<LocaleId> {
        self.by_name.get(name).copied()
    }

    /// A named locale is made on first use. A numbered one must exist.
    pub fn find_or_create(&mut self, name: &str) -> Result<LocaleId> {
        match self.find(name) {
            Some(id) => Ok(id),
            None if !is_locale_name(name) => {
                Err(Class::IllFormedName.because(format!("'{name}' is not a locale name")))
            }
            None if name.as_bytes()[0].is_ascii_digit() => {
                Err(Class::Locale.because(format!("there is no locale {name}")))
            }
            None => Ok(self.create(name)),
        }
    }

    /// Makes a locale unreachable by name. Its own names last until [`Self::clear_destroyed`] finds it idle,
    /// since an object's verb may go on using them after `codestroy`.
    pub fn destroy(&mut self, id: LocaleId) {
        self.by_name.remove(&self.all[id.0 as usize].name);
        self.destroyed.push(id);
    }

    pub fn clear_destroyed(&mut self, is_awaited: impl Fn(LocaleId) -> bool) {
        let current = self.current;
        let idle: Vec<_> = self.destroyed.extract_if(.., |&mut id| id != current && !is_awaited(id)).collect();
        for id in idle {
            for name in self.names(id).collect::<Vec<_>>() {
                self.erase(id, &name);
            }
            self.all[id.0 as usize].bindings = HashMap::new();
        }
    }

    pub fn all(&self) -> impl Iterator<Item = LocaleId> {
        self.by_name.values().copied()
    }

    pub fn name(&self, id: LocaleId) -> &str {
        &self.all[id.0 as usize].name
    }

    pub fn is_numbered(&self, id: LocaleId) -> bool {
        self.name(id).as_bytes()[0].is_ascii_digit()
    }

    pub fn path(&self, id: LocaleId) -> &[LocaleId] {
        &self.all[id.0 as usize].path
    }

    pub fn set_path(&mut self, id: LocaleId, path: Vec<LocaleId>) {
        self.all[id.0 as usize].path = path;
        self.all[id.0 as usize].stamp = next_stamp();
    }

    /// The names defined in the locale itself, in no order.
    pub fn names(&self, id: LocaleId) -> impl Iterator<Item = Name> {
        self.all[id.0 as usize].bindings.keys().cloned()
    }

    /// The value of a simple name in the locale itself.
    pub fn own_value(&self, id: LocaleId, name: &Name) -> Option<&Value> {
        self.value(self.own(id, name)?)
    }

    #[inline]
    pub(super) fn value(&self, binding: Binding) -> Option<&Value> {
        self.values[binding.0 as usize].as_ref()
    }

    #[inline]
    pub(super) fn value_mut(&mut self, binding: Binding) -> Option<&mut Value> {
        self.values[binding.0 as usize].as_mut()
    }

    #[inline(always)]
    pub fn store(&mut self, binding: Binding, noun: Noun) {
        Value::store_noun(&mut self.values[binding.0 as usize], noun);
    }

    #[inline(always)]
    fn last_found(&self, from: LocaleId, name: &Name) -> Option<Found> {
        let found = name.found().get();
        (found.stamp == self.all[from.0 as usize].stamp && found.version == self.version(name)).then_some(found)
    }

    #[inline]
    fn version(&self, name: &Name) -> u64 {
        self.versions[usize::from(name.bucket())]
    }

    #[inline]
    pub(super) fn cached(&self, from: LocaleId, name: &Name) -> Option<Binding> {
        self.last_found(from, name).map(|found| found.binding)
    }

    #[inline]
    pub(super) fn cached_own(&self, id: LocaleId, name: &Name) -> Option<Binding> {
        self.last_found(id, name).filter(|found| found.is_own).map(|found| found.binding)
    }

    /// Looks for a simple name in a locale, then along its path. Paths are not transitive.
    pub(super) fn search(&self, from: LocaleId, name: &Name) -> Option<Binding> {
        let bound = |&id: &LocaleId| Some((id == from, *self.all[id.0 as usize].bindings.get(name)?));
        let (is_own, binding) = [from].iter().chain(self.path(from)).find_map(bound)?;
        name.found().set(Found {
            stamp: self.all[from.0 as usize].stamp,
            version: self.version(name),
            is_own,
            binding,
        });
        Some(binding)
    }

    /// The script that made a simple name, which is sought as by [`Self::search`].
    pub fn origin(&self, from: LocaleId, name: &Name) -> Option<u32> {
        self.origins[self.search(from, name)?.0 as usize]
    }

    #[inline]
    fn own(&self, id: LocaleId, name: &Name) -> Option<Binding> {
        let found = self.last_found(id, name).or_else(|| self.search(id, name).map(|_| name.found().get()))?;
        found.is_own.then_some(found.binding)
    }

    #[inline]
    pub(super) fn own_mut(&mut self, id: LocaleId, name: &Name) -> Option<&mut Value> {
        self.value_mut(self.own(id, name)?)
    }

    #[inline]
    pub fn assign(&mut self, id: LocaleId, name: &Name, value: Value) {
        let binding = self.own(id, name).unwrap_or_else(|| self.bind(id, name));
        self.values[binding.0 as usize] = Some(value);
    }

    fn bind(&mut self, id: LocaleId, name: &Name) -> Binding {
        let binding = self.vacant.pop().unwrap_or_else(|| {
            self.values.push(None);
            self.origins.push(None);
            Binding(self.values.len() as u32 - 1)
        });
        self.origins[binding.0 as usize] = self.script;
        self.all[id.0 as usize].bindings.insert(name.clone(), binding);
        self.note_change(id, name);
        binding
    }

    pub fn erase(&mut self, id: LocaleId, name: &Name) {
        if let Some(binding) = self.all[id.0 as usize].bindings.remove(name) {
            self.values[binding.0 as usize] = None;
            self.vacant.push(binding);
        }
        self.note_change(id, name);
    }

    fn note_change(&mut self, id: LocaleId, name: &Name) {
        self.versions[usize::from(name.bucket())] += 1;
        if id == Self::Z {
            self.library.remove(name.spelling());
        }
    }
}
