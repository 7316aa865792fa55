//! Writes an array from runs of other arrays' atoms. They move as bytes, so one copy of the code serves every type.

use super::chunks::{CHUNK, copy_chunks, fill_chunks, repeated_word};
use super::{Block, Header};
use crate::array::noun::Form;
use crate::array::{Element, Kind, Noun, shape, with_element};
use crate::error::Result;
use std::ops::Range;
use std::ptr::NonNull;

/// An array of one type that is being written from front to back. To write more than it has room for is a bug.
pub struct Builder {
    /// Its count is that of the atoms written so far. A chunk fits after the last that there is room for.
    block: Block,
    kind: Kind,
    width: usize,
    capacity: usize,
}

impl Builder {
    #[inline(always)]
    pub fn new(kind: Kind, capacity: usize) -> Result<Self> {
        let width = kind.width();
        let block = Block::with_room(kind, capacity.saturating_mul(width).saturating_add(CHUNK))?;
        Ok(Self { block, kind, width, capacity })
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.block.count()
    }

    /// Makes room for `more` atoms, in amortised constant time for each.
    #[inline(always)]
    pub fn grow(&mut self, more: usize) -> Result<()> {
        if more <= self.capacity - self.count() { Ok(()) } else { self.reallocate(more) }
    }

    #[cold]
    fn reallocate(&mut self, more: usize) -> Result<()> {
        let (count, needed) = (self.count(), self.count().saturating_add(more));
        let with_spare = |spare: usize| Self::new(self.kind, needed.saturating_add(spare));
        let mut larger = with_spare(count.max(4)).or_else(|_| with_spare(count / 16))?;
        // SAFETY: the larger block has room for the atoms, and the old one forgets them.
        unsafe {
            larger.next(count).copy_from_nonoverlapping(self.block.header().atoms, count * self.width);
            larger.block.set_count(count);
            self.block.set_count(0);
        }
        *self = larger;
        Ok(())
    }

    /// Where the next atoms go, of which this many must fit.
    #[inline(always)]
    fn next(&mut self, more: usize) -> NonNull<u8> {
        assert!(more <= self.capacity - self.count(), "the builder has room");
        // SAFETY: the count is within the capacity.
        unsafe { self.block.header().atoms.add(self.count() * self.width) }
    }

    /// Appends some atoms of a noun, which has this type unless there are none.
    #[inline(always)]
    pub fn put(&mut self, from: &Noun, atoms: Range<usize>) {
        assert!(atoms.start <= atoms.end && atoms.end <= from.count(), "the run lies within its noun");
        match &from.0 {
            Form::Block(block) if block.kind() == self.kind => {
                let to = self.next(atoms.len());
                // SAFETY: the atoms are the block's, and there is room for them and for a chunk.
                unsafe {
                    block.clone_atoms(atoms.start * self.width, atoms.len() * self.width, to);
                    self.block.set_count(self.count() + atoms.len());
                }
            }
            _ if atoms.is_empty() => {}
            Form::Boolean(bit) => self.push(*bit != 0),
            Form::Integer(bits) => self.push(bits.cast_signed()),
            Form::Float(bits) => self.push(f64::from_bits(*bits)),
            Form::Character(byte) => self.push(*byte as u8),
            Form::Block(_) => unreachable!("the atoms have the builder's type"),
        }
    }

    /// Appends an atom that lives inline, if it has this type or a narrower one, and there is room. Says whether it did.
    #[inline(always)]
    pub fn try_push(&mut self, atom: &Noun) -> bool {
        match (&atom.0, self.kind) {
            _ if self.count() == self.capacity => return false,
            (Form::Boolean(bit), Kind::Boolean) => self.push(*bit != 0),
            (Form::Integer(bits) | Form::Boolean(bits), Kind::Integer) => self.push(bits.cast_signed()),
            (Form::Float(bits), Kind::Float) => self.push(f64::from_bits(*bits)),
            (Form::Integer(bits) | Form::Boolean(bits), Kind::Float) => self.push(bits.cast_signed() as f64),
            (Form::Character(byte), Kind::Character) => self.push(*byte as u8),
            _ => return false,
        }
        true
    }

    /// Appends the atoms of each noun, all of which can be cast to this type. With a width and a fill, each is
    /// padded to that many atoms.
    pub fn put_each(&mut self, nouns: &[Noun], padding: Option<(usize, &Noun)>) -> Result<()> {
        let mut done = 0;
        while done < nouns.len() {
            done += match (self.width, padding.map(|(width, fill)| (width, repeated_word(fill, self.kind)))) {
                (1, None) => self.put_short_ones::<1>(&nouns[done..], None),
                (8, None) => self.put_short_ones::<8>(&nouns[done..], None),
                (1, Some((width, Some(word)))) => self.put_short_ones::<1>(&nouns[done..], Some((width, word))),
                (8, Some((width, Some(word)))) => self.put_short_ones::<8>(&nouns[done..], Some((width, word))),
                _ => 0,
            };
            let Some(noun) = nouns.get(done) else { break };
            self.put_cast(noun)?;
            if let Some((width, fill)) = padding {
                self.repeat(fill, width - noun.count());
            }
            done += 1;
        }
        Ok(())
    }

    /// Appends nouns while they are short arrays of this type, which is plain and this wide, and counts them.
    #[inline(always)]
    fn put_short_ones<const WIDTH: usize>(&mut self, nouns: &[Noun], padding: Option<(usize, u64)>) -> usize {
        let (kind, first, capacity) = (self.kind, self.block.header().atoms, self.capacity);
        let (mut count, mut done) = (self.count(), 0);
        while let Some(Noun(Form::Block(block))) = nouns.get(done) {
            Noun::prefetch_after(nouns, done);
            let Header { atoms, count: length, .. } = *block.header();
            let (bytes, room) = (length * WIDTH, padding.map_or(length, |(width, _)| width));
            if block.kind() != kind || !block.has_own_chunks(atoms, bytes) || length > room || room > capacity - count {
                break;
            }
            // SAFETY: the chunks lie within the block, and there is room for the atoms, their padding and a chunk.
            unsafe {
                let to = first.add(count * WIDTH);
                if WIDTH == 1 && bytes <= CHUNK {
                    copy_chunks(atoms, to, 0)
                } else {
                    copy_chunks(atoms, to, bytes)
                }
                if let Some((_, word)) = padding {
                    fill_chunks(word, to.add(bytes), (room - length) * WIDTH);
                }
            }
            (count, done) = (count + room, done + 1);
        }
        // SAFETY: that many atoms have been written.
        unsafe { self.block.set_count(count) };
        done
    }

    /// Appends all the atoms of a noun that has this type, or is empty.
    #[inline(always)]
    pub fn put_all(&mut self, from: &Noun) {
        self.put(from, 0..from.count());
    }

    /// Appends all the atoms of a noun that can be cast to this type.
    #[inline(always)]
    pub fn put_cast(&mut self, from: &Noun) -> Result<()> {
        if from.kind() != self.kind {
            return self.put_converted(from);
        }
        self.put_all(from);
        Ok(())
    }

    #[inline(never)]
    fn put_converted(&mut self, from: &Noun) -> Result<()> {
        match (from.try_atoms::<bool>(), self.kind) {
            _ if from.is_empty() => {}
            // The literals 0 and 1 are boolean, and often meet other numbers.
            (Some(bits), Kind::Integer) => bits.iter().for_each(|&bit| self.push(i64::from(bit))),
            (Some(bits), Kind::Float) => bits.iter().for_each(|&bit| self.push(f64::from(bit))),
            _ => self.put_all(&from.cast(self.kind)?),
        }
        Ok(())
    }

    #[inline(always)]
    pub fn push<T: Element>(&mut self, atom: T) {
        assert!(T::KIND == self.kind, "the atom has the builder's type");
        // SAFETY: there is room for an atom of this type.
        unsafe {
            assert!(self.count() < self.capacity, "the builder has room");
            self.block.header().atoms.cast().add(self.count()).write(atom);
            self.block.set_count(self.count() + 1);
        }
    }

    /// Appends copies of an atom of this type.
    #[inline(always)]
    pub fn repeat(&mut self, atom: &Noun, count: usize) {
        let Some(word) = repeated_word(atom, self.kind) else { return self.repeat_slowly(atom, count) };
        // SAFETY: there is room for the atoms and for a chunk, and the word is whole atoms of this type.
        unsafe {
            fill_chunks(word, self.next(count), count * self.width);
            self.block.set_count(self.count() + count);
        }
    }

    #[inline(never)]
    fn repeat_slowly(&mut self, atom: &Noun, count: usize) {
        assert!(atom.count() == 1, "one atom is repeated");
        with_element!(self.kind, T => {
            let atom = &atom.atoms::<T>()[0];
            (0..count).for_each(|_| self.push(T::clone(atom)));
        });
    }

    /// The array, in a shape that holds the atoms that were written.
    #[inline(always)]
    pub fn finish(self, shape: &[usize]) -> Noun {
        debug_assert_eq!(shape::count(shape), self.count());
        self.block.into_noun(shape)
    }
}
