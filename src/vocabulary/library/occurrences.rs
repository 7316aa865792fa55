//! Finding one list in another, for the verbs that split and replace.

use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Id, Interpreter};
use crate::kernel::{interrupt, memory};

/// Where `pattern` starts in `text`, overlaps included. An empty pattern starts at each item.
pub fn starts(j: &mut Interpreter, pattern: &Noun, text: &Noun) -> Result<Vec<usize>> {
    let mut starts = Vec::new();
    let mut add = |start| interrupt::poll().and_then(|()| memory::grow(&mut starts, 1)).map(|()| starts.push(start));
    match (pattern.try_atoms::<u8>(), text.try_atoms::<u8>()) {
        (Some(&[byte]), Some(bytes)) => memchr::memchr_iter(byte, bytes).try_for_each(add)?,
        (Some(pattern @ [_, ..]), Some(bytes)) => {
            let (finder, mut from) = (memchr::memmem::Finder::new(pattern), 0);
            while let Some(distance) = finder.find(&bytes[from..]) {
                add(from + distance)?;
                from += distance + 1;
            }
        }
        _ => {
            let found = j.dyad(list(pattern)?, Id::Find, list(text)?)?;
            found.to_atoms::<bool>()?.iter().enumerate().filter(|flag| *flag.1).try_for_each(|flag| add(flag.0))?;
        }
    }
    Ok(starts)
}

pub fn list(noun: &Noun) -> Result<Noun> {
    if noun.rank() == 1 { Ok(noun.clone()) } else { noun.part(0, &[noun.count()]) }
}
