//! When nouns share their atoms, and when one of them may change them in place.

use super::noun::Form;
use super::{Builder, Element, Noun, shape};
use crate::error::Result;

impl Noun {
    /// The atoms, if they have type `T` and lie in a block that no other noun sees.
    #[inline(always)]
    pub fn unshared_atoms<T: Element>(&mut self) -> Option<&mut [T]> {
        if let Form::Block(block) = &mut self.0 { block.atoms_mut() } else { None }
    }

    /// Lets `edit` change the atoms, which have type `T`. They are copied first only if shared.
    #[inline]
    pub fn edit<T: Element, R>(&mut self, edit: impl FnOnce(&mut [T]) -> R) -> Result<R> {
        if let Some(atoms) = self.unshared_atoms() {
            return Ok(edit(atoms));
        }
        let mut atoms = crate::kernel::memory::copied(self.atoms())?;
        let result = edit(&mut atoms);
        *self = Self::new(self.shape(), atoms);
        Ok(result)
    }

    /// Appends `tally` whole items of this noun's type, in amortised constant time for each atom. Other
    /// nouns that share its atoms keep their values. The noun is not an atom. On failure it is unchanged.
    #[inline(always)]
    pub fn append_items<T: Element>(&mut self, tally: usize, atoms: &[T]) -> Result<()> {
        let Form::Block(block) = &mut self.0 else { unreachable!("an atom has no items to append to") };
        block.append(tally, atoms)
    }

    /// The atoms from `start`, under a new shape.
    ///
    /// A large part is a view. A small one is copied, or it would keep the whole alive
    /// and stop it from being amended in place.
    #[inline(always)]
    pub fn part(&self, start: usize, shape: &[usize]) -> Result<Self> {
        self.atoms_at(start, shape, 4)
    }

    /// As [`Self::part`], for a cell that a verb is about to take, and will most likely not keep.
    #[inline(always)]
    pub fn cell(&self, start: usize, shape: &[usize]) -> Result<Self> {
        self.atoms_at(start, shape, usize::MAX)
    }

    /// Lists are the commonest parts, and have code of their own.
    #[inline(always)]
    fn atoms_at(&self, start: usize, shape: &[usize], sparsest: usize) -> Result<Self> {
        #[inline(never)]
        fn list(noun: &Noun, start: usize, length: usize, sparsest: usize) -> Result<Noun> {
            noun.array_at(start, &[length], sparsest)
        }
        #[inline(never)]
        fn other(noun: &Noun, start: usize, shape: &[usize], sparsest: usize) -> Result<Noun> {
            noun.array_at(start, shape, sparsest)
        }
        match *shape {
            [] => Ok(self.atom_at(start)),
            [length] => list(self, start, length, sparsest),
            _ => other(self, start, shape, sparsest),
        }
    }

    /// A view, if it is long and sees at least one in `sparsest` of the atoms that it keeps.
    #[inline(always)]
    fn array_at(&self, start: usize, shape: &[usize], sparsest: usize) -> Result<Self> {
        const FEWEST_BYTES: usize = 64;
        if let Some(part) = self.short_part(start, shape) {
            return Ok(part);
        }
        let count = shape::count(shape);
        match self.block() {
            Some(block)
                if count * block.kind().width() > FEWEST_BYTES
                    && count.saturating_mul(sparsest) >= block.count_kept() =>
            {
                Ok(Self(Form::Block(block.view(start, shape))))
            }
            Some(block) => block.copy(start, count, shape),
            None => self.atom_as_array(start..start + count, shape),
        }
    }

    #[inline(never)]
    fn atom_as_array(&self, atoms: std::ops::Range<usize>, shape: &[usize]) -> Result<Self> {
        let mut array = Builder::new(self.kind(), atoms.len())?;
        array.put(self, atoms);
        Ok(array.finish(shape))
    }

    /// The same atoms under a shape that holds as many.
    pub fn reshaped(mut self, shape: &[usize]) -> Result<Self> {
        debug_assert_eq!(shape::count(shape), self.count());
        shape::checked_count(shape)?;
        if let (Form::Block(block), [_, ..]) = (&mut self.0, shape)
            && block.try_reshape(shape)
        {
            return Ok(self);
        }
        self.cell(0, shape)
    }

    /// Whether this is an array whose atoms no other noun sees.
    #[inline]
    pub fn is_unshared(&self) -> bool {
        self.block().is_some_and(|block| block.is_unshared())
    }

    /// Whether the two are one array in memory, and so certainly match.
    #[inline]
    pub fn is_same_array(&self, other: &Self) -> bool {
        self.block().zip(other.block()).is_some_and(|(x, y)| x.is_same(y))
    }
}
