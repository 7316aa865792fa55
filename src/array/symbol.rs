//! Symbols: interned strings that compare in constant time.

use super::{Kind, Noun};
use crate::error::Result;
use crate::kernel::memory::{self, Buffer};
use hashbrown::HashMap;
use std::cmp::Ordering;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

/// A symbol's text as bytes, and whether those are the UTF-8 of wide characters.
type Entry = (&'static [u8], bool);

struct Table {
    entries: Vec<Entry>,
    /// The symbols made from bytes, then those made from wide characters.
    symbols: [HashMap<&'static [u8], Symbol>; 2],
}

fn table() -> MutexGuard<'static, Table> {
    static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(|| {
        Mutex::new(Table { entries: vec![(b"", false)], symbols: [[(&b""[..], Symbol(0))].into(), HashMap::new()] })
    });
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Symbol {
    /// The symbol for some bytes. As in J, it lasts as long as the process.
    pub fn new(text: &[u8]) -> Self {
        Self::intern(text, false)
    }

    /// The symbol for a string of any character type.
    pub fn from_name(name: &Noun) -> Result<Self> {
        let text = name.to_bytes()?;
        Ok(Self::intern(&text, name.kind() != Kind::Character && !text.is_ascii()))
    }

    fn intern(text: &[u8], is_wide: bool) -> Self {
        let mut table = table();
        if let Some(&symbol) = table.symbols[usize::from(is_wide)].get(text) {
            return symbol;
        }
        let (symbol, text) = (Self(table.entries.len() as u32), &*Vec::leak(text.to_vec()));
        table.entries.push((text, is_wide));
        table.symbols[usize::from(is_wide)].insert(text, symbol);
        symbol
    }

    pub fn text(self) -> &'static [u8] {
        table().entries[self.index()].0
    }

    /// The strings that the symbols were made from, each in the narrowest type that holds it.
    pub fn names(symbols: &[Self]) -> Result<Buffer<Noun>> {
        memory::require(symbols.iter().map(|symbol| symbol.text().len()).sum())?;
        memory::collect(symbols.iter().map(|symbol| symbol.name()))
    }

    fn name(self) -> Noun {
        let (text, is_wide) = table().entries[self.index()];
        if !is_wide {
            return Noun::text(text);
        }
        let codes = Noun::collect(String::from_utf8_lossy(text).chars().map(u32::from));
        codes.cast(Kind::Wide).unwrap_or(codes)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn from_index(index: usize) -> Option<Self> {
        (index < Self::count()).then_some(Self(index as u32))
    }

    /// Keeps every other thread out of the table of symbols while the result lasts.
    pub fn hold_table() -> impl Sized {
        table()
    }

    /// The number of symbols made so far.
    pub fn count() -> usize {
        table().entries.len()
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        let table = table();
        table.entries[self.index()].cmp(&table.entries[other.index()])
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
