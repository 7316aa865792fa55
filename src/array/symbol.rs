//! Symbols: interned strings that compare in constant time.

use hashbrown::HashMap;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

struct Table {
    texts: Vec<&'static [u8]>,
    symbols: HashMap<&'static [u8], Symbol>,
}

fn table() -> MutexGuard<'static, Table> {
    static TABLE: LazyLock<Mutex<Table>> =
        LazyLock::new(|| Mutex::new(Table { texts: vec![b""], symbols: [(&b""[..], Symbol(0))].into() }));
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Symbol {
    /// The symbol for some UTF-8 text. As in J, it lasts as long as the process.
    pub fn new(text: &[u8]) -> Self {
        let mut table = table();
        if let Some(&symbol) = table.symbols.get(text) {
            return symbol;
        }
        let (symbol, text) = (Self(table.texts.len() as u32), &*Vec::leak(text.to_vec()));
        table.texts.push(text);
        table.symbols.insert(text, symbol);
        symbol
    }

    pub fn text(self) -> &'static [u8] {
        table().texts[self.0 as usize]
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn from_index(index: usize) -> Option<Self> {
        (index < table().texts.len()).then_some(Self(index as u32))
    }
}

impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.text().cmp(other.text())
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
