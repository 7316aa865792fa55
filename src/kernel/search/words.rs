//! Search and classification of integers and bytes.
//!
//! - Every pair is compared, when there are few.
//! - A table with a slot for every value, when their range is not much more than their number.
//!   For membership a slot is one bit, so the range may be far wider.
//! - Otherwise a hash table. A small one holds only indices. A large one stands behind a filter that turns away most absent words without a branch.
//! - When far fewer words are sought than searched, the table is made of the few.

use super::word_table::{BloomFilter, WordTable};
use super::{Classes, End, VACANT, expected_classes, few, index_table};
use crate::error::Result;
use crate::kernel::interrupt::visit;
use crate::kernel::memory::Buffer;
use crate::kernel::output::{TASK, build_sure, map};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::word::{Span, Word};
use crate::kernel::{interrupt, memory};

/// Words are hashed in blocks, each of which is first brought into cache.
const BLOCK: usize = 256;
/// A direct table wins up to this many slots for each word read.
const SLOTS_PER_WORD: usize = 8;

/// Comparing with this many words is quicker than hashing.
const FEW_TO_HASH: usize = 8;

/// There are fewer than 256 words in x.
#[inline]
fn by_all_pairs<W: Word>(x: &[W], y: &[W], end: End) -> Result<Buffer<i64>> {
    match W::as_bytes(x).zip(W::as_bytes(y)) {
        Some((x, y)) => few::positions(x, y, end, Tolerance::EXACT),
        None => few::positions(&W::integers(x)?, &W::integers(y)?, end, Tolerance::EXACT),
    }
}

/// Whether a table of indices holds x, and is not asked so often that threads or a filter would pay.
fn suits_index_table(x: &[i64], y: &[i64]) -> bool {
    x.len() <= index_table::MOST_WORDS && y.len() <= 2 * index_table::MOST_WORDS
}

/// Where each word of y is in x, or the length of x.
pub fn positions<W: Word>(x: &[W], y: &[W], end: End) -> Result<Buffer<i64>> {
    if few::are_few(x.len(), y.len()) {
        return by_all_pairs(x, y, end);
    }
    if let Some((x, y)) = W::as_bytes(x).zip(W::as_bytes(y)) {
        return positions_of_bytes(x, y, end);
    }
    let Some((span, length)) = W::table_span(x, SLOTS_PER_WORD * (x.len() + y.len()))? else {
        if x.len() <= FEW_TO_HASH {
            return by_all_pairs(x, y, end);
        }
        let (x, y) = (W::integers(x)?, W::integers(y)?);
        if x.len() / 8 > y.len() && x.len() > 256 {
            return positions_of_few(&x, &y, end);
        }
        if suits_index_table(&x, &y) {
            return index_table::positions(&x, &y, end);
        }
        return look_up(&x, &y, end, x.len() as i64, i64::from);
    };
    // The extra slot answers for every word outside the range.
    let mut table = memory::filled(length + 1, x.len() as u32)?;
    let mut enter = |index: usize, word: W| table[span.offset(word) as usize] = index as u32;
    match end {
        End::First => visit(x, |step, _| enter(x.len() - 1 - step, x[x.len() - 1 - step]))?,
        End::Last => visit(x, enter)?,
    }
    let table = &table[..=length];
    map(y, move |word| i64::from(table[span.offset(word).min(length as u64) as usize]))
}

fn positions_of_bytes(x: &[u8], y: &[u8], end: End) -> Result<Buffer<i64>> {
    let mut table = [x.len() as u32; 256];
    let enter = |(index, &byte): (usize, &u8)| table[usize::from(byte)] = index as u32;
    match end {
        End::First => x.iter().enumerate().rev().for_each(enter),
        End::Last => x.iter().enumerate().for_each(enter),
    }
    map(y, |byte| table[usize::from(byte)].into())
}

fn positions_of_few(x: &[i64], y: &[i64], end: End) -> Result<Buffer<i64>> {
    let is_sought = members(y, x)?;
    let indices = super::indices(&is_sought)?;
    let sought = memory::collect(indices.iter().map(|&index| x[index as usize]))?;
    look_up(&sought, y, end, x.len() as i64, |entry| indices[entry as usize])
}

/// Whether each word of y is in x.
pub fn members<W: Word>(x: &[W], y: &[W]) -> Result<Buffer<bool>> {
    const FITS_CACHE: usize = 1 << 16;
    let tally = x.len() as i64;
    if size_of::<W>() > 1
        && y.len() >= 32
        && let Some(members) = among_few(&W::integers(x)?, &W::integers(y)?)
    {
        return members;
    }
    if size_of::<W>() > 1 && few::are_few(x.len(), y.len()) {
        let members = |positions: &[i64]| positions.iter().map(|&position| position < tally).collect();
        return Ok(few::with_positions(&W::integers(x)?, &W::integers(y)?, members));
    }
    if let Some((x, y)) = W::as_bytes(x).zip(W::as_bytes(y)) {
        if y.len() >= 32
            && let Some(members) = among_few(x, y)
        {
            return members;
        }
        let mut table = [false; 256];
        visit(x, |_, byte| table[usize::from(byte)] = true)?;
        let is_member = |byte: u8| table[usize::from(byte)];
        return if y.len() <= TASK { memory::collect(y.iter().copied().map(is_member)) } else { map(y, is_member) };
    }
    if let Some((span, length)) = W::table_span(x, 128 * x.len() + 4 * y.len())? {
        if length <= FITS_CACHE.min(32 * (x.len() + y.len())).max(256) {
            let mut table = memory::filled(length + 1, false)?;
            x.iter().for_each(|&word| table[span.offset(word) as usize] = true);
            let table = &table[..=length];
            return map(y, move |word| table[span.offset(word).min(length as u64) as usize]);
        }
        let mut bits = memory::filled(length / 64 + 1, 0u64)?;
        visit(x, |_, word| bits[span.offset(word) as usize / 64] |= 1 << (span.offset(word) % 64))?;
        let bits = &bits[..];
        return map(y, move |word| {
            let at = span.offset(word).min(length as u64);
            bits[at as usize / 64] >> (at % 64) & 1 == 1
        });
    }
    let (x, y) = (W::integers(x)?, W::integers(y)?);
    if x.len() / 8 > y.len() || suits_index_table(&x, &y) {
        return map(&positions(&x, &y, End::First)?, move |position| position < tally);
    }
    look_up(&x, &y, End::First, false, |_| true)
}

/// A vector of y is compared with each word of x, if those are very few.
fn among_few<W: Word + Eq>(x: &[W], y: &[W]) -> Option<Result<Buffer<bool>>> {
    let last = x.len().checked_sub(1).filter(|&last| last < FEW_TO_HASH)?;
    let x: [W; FEW_TO_HASH] = std::array::from_fn(|index| x[index.min(last)]);
    Some(map(y, move |word| x.iter().fold(false, |is_member, &other| is_member | (word == other))))
}

fn look_up<Z: Copy + Send + Sync>(
    x: &[i64],
    y: &[i64],
    end: End,
    absent: Z,
    found: impl Fn(u32) -> Z + Sync,
) -> Result<Buffer<Z>> {
    const MOST_FILTERED: usize = 1 << 19;
    let (table, filter) = (table_of(x, end)?, (x.len() <= MOST_FILTERED).then(|| BloomFilter::new(x)).transpose()?);
    build_sure(y.len(), TASK, &|range, output| {
        let (mut places, mut candidates) = ([0u8; BLOCK], [0; BLOCK]);
        for block in y[range].chunks(BLOCK) {
            let mut count = 0;
            for (place, &word) in block.iter().enumerate() {
                (places[count % BLOCK], candidates[count % BLOCK]) = (place as u8, word);
                count += usize::from(filter.as_ref().is_none_or(|filter| filter.may_hold(word)));
            }
            table.warm(&candidates[..count]);
            let mut answers = [absent; BLOCK];
            for (&place, &word) in places.iter().zip(&candidates[..count]) {
                let entry = table.get(word);
                answers[usize::from(place)] = if entry == VACANT { absent } else { found(entry) };
            }
            output.extend_from_slice(&answers[..block.len()]);
        }
    })
}

fn table_of(words: &[i64], end: End) -> Result<WordTable> {
    let (mut table, count) = (WordTable::new(words.len())?, words.len().div_ceil(BLOCK));
    for step in 0..count {
        interrupt::poll()?;
        let start = BLOCK * if end == End::First { step } else { count - 1 - step };
        let block = &words[start..words.len().min(start + BLOCK)];
        table.warm(block);
        let enter = |(place, &word): (usize, &i64)| _ = table.offer(word, (start + place) as u32);
        match end {
            End::First => block.iter().enumerate().for_each(enter),
            End::Last => block.iter().enumerate().rev().for_each(enter),
        }
    }
    Ok(table)
}

/// The index of the first appearance of each word.
pub fn firsts<W: Word>(words: &[W]) -> Result<Buffer<u32>> {
    if few::are_few(words.len(), words.len()) {
        return Ok(match W::as_bytes(words) {
            Some(bytes) => few::with_positions(bytes, bytes, own_positions),
            None => W::integers(words).map(|words| few::with_positions(&words, &words, own_positions))?,
        });
    }
    match W::table_span(words, 4 * SLOTS_PER_WORD * words.len())? {
        Some((span, length)) => firsts_by_table(words, span, length),
        None => Ok(classes_by_hash(&W::integers(words)?)?.firsts),
    }
}

/// The positions that are their own indices.
fn own_positions(positions: &[i64]) -> Buffer<u32> {
    let (mut firsts, mut count) = (Buffer::with_capacity(positions.len()), 0);
    let slots = firsts.spare_capacity_mut();
    for (index, &position) in positions.iter().enumerate() {
        slots[count].write(index as u32);
        count += usize::from(position as usize == index);
    }
    // SAFETY: each slot was written before the count passed it.
    unsafe { firsts.set_len(count) };
    firsts
}

fn firsts_by_table<W: Word>(words: &[W], span: Span, length: usize) -> Result<Buffer<u32>> {
    let (mut is_seen, mut firsts) = (memory::filled(length, false)?, Buffer::reserve(length.min(words.len()))?);
    let (mut fresh, mut were_rare) = ([0; BLOCK], false);
    for (start, block) in (0..).step_by(BLOCK).zip(words.chunks(BLOCK)) {
        interrupt::poll()?;
        let mut count = 0;
        let is_seen = &mut is_seen[..];
        // Once new words are rare, most blocks need only be read.
        let known =
            if were_rare { block.iter().take_while(|&&word| is_seen[span.offset(word) as usize]).count() } else { 0 };
        for (place, &word) in block.iter().enumerate().skip(known) {
            fresh[count % BLOCK] = (start + place) as u32;
            count += usize::from(!std::mem::replace(&mut is_seen[span.offset(word) as usize], true));
        }
        were_rare = count < BLOCK / 4;
        firsts.extend_from_slice(&fresh[..count]);
        if firsts.len() == length {
            break;
        }
    }
    Ok(firsts)
}

pub fn classes<W: Word>(words: &[W]) -> Result<Classes> {
    if words.len() <= 32 {
        return index_table::classes(&W::integers(words)?);
    }
    let Some((span, length)) = W::table_span(words, SLOTS_PER_WORD * words.len())? else {
        return classes_by_hash(&W::integers(words)?);
    };
    let (firsts, mut table) = (firsts_by_table(words, span, length)?, memory::filled(length, 0)?);
    for (class, &first) in firsts.iter().enumerate() {
        table[span.offset(words[first as usize]) as usize] = class as u32;
    }
    let table = &table[..];
    Ok(Classes { of_items: map(words, move |word| table[span.offset(word) as usize])?, firsts })
}

fn classes_by_hash(words: &[i64]) -> Result<Classes> {
    const FIRST_GUESS: usize = 1 << 13;
    if words.len() <= index_table::MOST_WORDS {
        return index_table::classes(words);
    }
    let (mut classes, mut table) = (Classes::with_room(words.len())?, WordTable::new(words.len().min(FIRST_GUESS))?);
    for block in words.chunks(BLOCK) {
        interrupt::poll()?;
        if !table.has_room(block.len()) {
            table.grow(expected_classes(classes.firsts.len(), classes.of_items.len(), words.len()) + BLOCK)?;
        }
        table.warm(block);
        for &word in block {
            classes.push(table.offer(word, classes.firsts.len() as u32));
        }
    }
    Ok(classes)
}

/// How often each byte occurs, in order of first appearance. Counting first shows when the last has appeared.
pub fn tallies_of_bytes(bytes: &[u8]) -> Result<Buffer<i64>> {
    let mut counts = [0; 256];
    visit(bytes, |_, byte| counts[usize::from(byte)] += 1)?;
    let (mut tallies, mut uncounted) = (Buffer::with_capacity(bytes.len().min(256)), bytes.len() as i64);
    for &byte in bytes {
        let count = &mut counts[usize::from(byte)];
        if *count > 0 {
            uncounted -= *count;
            tallies.push(std::mem::take(count));
            if uncounted == 0 {
                break;
            }
        }
    }
    Ok(tallies)
}
