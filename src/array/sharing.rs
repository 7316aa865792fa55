//! When nouns share a buffer, and when one of them may change it in place.

use super::storage::{Array, Buffer, Form};
use super::{Element, Noun, Shape, shape, with_element};
use crate::error::Result;
use crate::kernel::memory;
use std::rc::Rc;

impl Noun {
    /// The atoms, which have type `T`, without a copy if this is their only owner.
    pub fn into_atoms<T: Element>(mut self) -> Result<Vec<T>> {
        if let Form::Array(array) = &mut self.0
            && let Some(array) = Rc::get_mut(array)
            && let Some(all) = T::vector(&mut array.buffer).filter(|all| all.len() == array.count)
        {
            return Ok(std::mem::take(all));
        }
        memory::copied(self.atoms())
    }

    /// Lets `edit` change the atoms, which have type `T`. They are copied first only if shared.
    #[inline]
    pub fn edit<T: Element, R>(&mut self, edit: impl FnOnce(&mut [T]) -> R) -> Result<R> {
        let Form::Array(array) = &mut self.0 else {
            let mut atom = [self.atoms::<T>()[0].clone()];
            let result = edit(&mut atom);
            let [atom] = atom;
            *self = Self::atom(atom);
            return Ok(result);
        };
        let array = array.unshared::<T>()?;
        let all = T::vector(&mut array.buffer).expect("the caller checked the kind");
        Ok(edit(&mut all[array.start..array.start + array.count]))
    }

    /// Appends `tally` whole items of this noun's type, in amortised constant time per atom unless
    /// the buffer is shared. The noun is not an atom. On failure it is unchanged.
    #[inline]
    pub fn append_items<T: Element>(&mut self, tally: usize, atoms: &[T]) -> Result<()> {
        let Form::Array(array) = &mut self.0 else { unreachable!("an atom has no items to append to") };
        let array = array.unshared::<T>()?;
        let all = T::vector(&mut array.buffer).expect("the caller checked the kind");
        all.truncate(array.start + array.count);
        if array.start > array.count {
            all.drain(..std::mem::take(&mut array.start));
        }
        memory::grow(all, atoms.len())?;
        match atoms {
            [atom] => all.push(atom.clone()),
            _ => all.extend_from_slice(atoms),
        }
        array.count += atoms.len();
        array.shape[0] += tally;
        Ok(())
    }

    /// The atoms from `start`, under a new shape.
    ///
    /// A large part shares the buffer. A small one is copied, or it would keep the whole alive
    /// and stop it from being amended in place.
    #[inline(always)]
    pub fn part(&self, start: usize, shape: &[usize]) -> Result<Self> {
        if shape.is_empty() { Ok(self.atom_at(start)) } else { self.array_at(start, shape) }
    }

    fn array_at(&self, start: usize, shape: &[usize]) -> Result<Self> {
        const FEW: usize = 8;
        let count = shape::count(shape);
        match &self.0 {
            Form::Array(array) if count > FEW && count >= array.owner().count / 4 => {
                let (shape, buffer) = (Shape::from_slice(shape), Buffer::Borrowed(array.owner().clone()));
                let part = Array { shape, kind: array.kind, start: array.start + start, count, buffer };
                Ok(Self(Form::Array(Rc::new(part))))
            }
            _ => {
                with_element!(self.kind(), T => Self::joined(shape, &[&self.atoms::<T>()[start..][..count]]))
            }
        }
    }

    /// The same atoms under a shape that holds as many.
    pub fn reshaped(mut self, shape: &[usize]) -> Result<Self> {
        debug_assert_eq!(shape::count(shape), self.count());
        shape::checked_count(shape)?;
        if let Form::Array(array) = &mut self.0
            && let Some(array) = Rc::get_mut(array).filter(|_| !shape.is_empty())
        {
            array.shape = Shape::from_slice(shape);
            return Ok(self);
        }
        self.part(0, shape)
    }

    /// Whether this is an array whose buffer no other noun sees.
    #[inline]
    pub fn is_unshared(&self) -> bool {
        matches!(&self.0, Form::Array(array) if Rc::strong_count(array) == 1 && Rc::strong_count(array.owner()) == 1)
    }

    /// Whether the two are one array in memory, and so certainly match.
    #[inline]
    pub fn is_same_array(&self, other: &Self) -> bool {
        matches!((&self.0, &other.0), (Form::Array(x), Form::Array(y)) if Rc::ptr_eq(x, y))
    }
}
