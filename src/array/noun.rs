//! The noun: a shape and a typed slice of atoms, cheap to clone.

use super::storage::{Array, Buffer, Form};
use super::{Element, Kind, Packed, Shape, shape, with_element};
use crate::error::Result;
use crate::kernel::numbers::{Number, NumberVec, Numbers};
use crate::kernel::{memory, simd};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Noun(pub(super) Form);

impl Noun {
    /// A noun of any shape. A shape that a user chose must have passed [`shape::checked_count`].
    #[inline]
    pub fn new<T: Element>(shape: &[usize], mut atoms: Vec<T>) -> Self {
        debug_assert_eq!(shape::count(shape), atoms.len());
        if shape.is_empty()
            && let Some(atom) = atoms.pop()
        {
            return Self::atom(atom);
        }
        Self(Form::Array(Rc::new(Array::new(shape::copied(shape), atoms))))
    }

    /// An atom. Given a noun, this boxes it.
    #[inline(always)]
    pub fn atom<T: Element>(atom: T) -> Self {
        Self(atom.into_inline().unwrap_or_else(|atom| Form::Array(Rc::new(Array::new(Shape::new(), vec![atom])))))
    }

    #[inline]
    pub fn list<T: Element>(atoms: Vec<T>) -> Self {
        Self(Form::Array(Rc::new(Array::new(shape::copied(&[atoms.len()]), atoms))))
    }

    /// A copy of the parts, end to end, in a shape that has axes and holds them.
    #[inline(always)]
    pub fn joined<T: Element>(shape: &[usize], parts: &[&[T]]) -> Result<Self> {
        Ok(Self(Form::Array(Rc::new(Array::joined(shape::copied(shape), parts)?))))
    }

    pub fn text(text: impl AsRef<[u8]>) -> Self {
        Self::list(text.as_ref().to_vec())
    }

    /// A tally or an index, as an integer atom.
    #[inline]
    pub fn from_count(count: usize) -> Self {
        Self::atom(count as i64)
    }

    pub fn from_counts(counts: &[usize]) -> Self {
        Self::list(counts.iter().map(|&count| count as i64).collect())
    }

    /// The empty list inside `a:`.
    pub fn empty() -> Self {
        thread_local!(static EMPTY: Noun = Noun::list::<bool>(Vec::new()));
        EMPTY.with(Self::clone)
    }

    /// `i. 0 0`, the result of a verb that has nothing to say.
    pub fn empty_table() -> Self {
        Self::new::<bool>(&[0, 0], Vec::new())
    }

    /// A noun made of fills.
    pub fn fills(kind: Kind, shape: &[usize]) -> Result<Self> {
        let count = shape::checked_count(shape)?;
        with_element!(kind, T => Ok(Self::new(shape, memory::filled(count, T::fill())?)))
    }

    #[inline]
    pub fn boxed(self) -> Self {
        Self::atom(self)
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        match &self.0 {
            Form::Boolean(_) => Kind::Boolean,
            Form::Integer(_) => Kind::Integer,
            Form::Float(_) => Kind::Float,
            Form::Character(_) => Kind::Character,
            Form::Box(_) => Kind::Boxed,
            Form::Array(array) => array.kind,
        }
    }

    #[inline(always)]
    pub fn shape(&self) -> &[usize] {
        if let Form::Array(array) = &self.0 { &array.shape } else { &[] }
    }

    #[inline(always)]
    pub fn rank(&self) -> usize {
        self.shape().len()
    }

    /// The number of atoms.
    #[inline(always)]
    pub fn count(&self) -> usize {
        if let Form::Array(array) = &self.0 { array.count } else { 1 }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.count() == 0
    }

    #[inline]
    pub fn is_boxed(&self) -> bool {
        self.kind() == Kind::Boxed
    }

    /// The atoms in row-major order, if they have exactly this type.
    #[inline(always)]
    pub fn try_atoms<T: Element>(&self) -> Option<&[T]> {
        if let Form::Array(array) = &self.0 { array.atoms() } else { T::inline_slice(&self.0) }
    }

    /// The atoms, where the caller knows their type; for any other type there are none.
    #[inline(always)]
    pub fn atoms<T: Element>(&self) -> &[T] {
        debug_assert!(self.kind() == T::KIND || self.is_empty());
        self.try_atoms().unwrap_or_default()
    }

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
                Ok(Self(Form::Array(Rc::new(Array {
                    shape,
                    kind: array.kind,
                    start: array.start + start,
                    count,
                    buffer,
                }))))
            }
            _ => {
                with_element!(self.kind(), T => Self::joined(shape, &[&self.atoms::<T>()[start..][..count]]))
            }
        }
    }

    #[inline]
    pub fn atom_at(&self, index: usize) -> Self {
        with_element!(self.kind(), T => Self::atom(T::clone(&self.atoms::<T>()[index])))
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

    /// Starts to load the arrays that a loop over boxes will reach soon after this one.
    #[inline(always)]
    pub fn prefetch_after(boxes: &[Self], index: usize) {
        if let Some([Self(Form::Array(near)), .., Self(Form::Array(far))]) = boxes.get(index + 4..index + 12) {
            simd::prefetch(&far.shape);
            simd::prefetch(&far.buffer);
            if let Buffer::Integer(atoms) = &near.buffer {
                atoms.iter().step_by(8).take(3).for_each(simd::prefetch);
            }
        }
    }

    /// Whether the two are one array in memory, and so certainly match.
    #[inline]
    pub fn is_same_array(&self, other: &Self) -> bool {
        matches!((&self.0, &other.0), (Form::Array(x), Form::Array(y)) if Rc::ptr_eq(x, y))
    }

    /// A boolean, integer or float atom, in the form that the kernel takes.
    #[inline(always)]
    pub fn as_number(&self) -> Option<Number> {
        self.as_packed().map(Packed::number)
    }

    #[inline(always)]
    pub fn as_numbers(&self) -> Option<Numbers<'_>> {
        match self.kind() {
            Kind::Boolean => Some(Numbers::Booleans(self.atoms())),
            Kind::Integer => Some(Numbers::Integers(self.atoms())),
            Kind::Float => Some(Numbers::Floats(self.atoms())),
            _ => None,
        }
    }

    #[inline]
    pub fn from_numbers(shape: &[usize], numbers: NumberVec) -> Self {
        match numbers {
            NumberVec::Booleans(atoms) => Self::new(shape, atoms),
            NumberVec::Integers(atoms) => Self::new(shape, atoms),
            NumberVec::Floats(atoms) => Self::new(shape, atoms),
        }
    }
}

impl From<Number> for Noun {
    #[inline(always)]
    fn from(number: Number) -> Self {
        match number {
            Number::Boolean(atom) => Self::atom(atom),
            Number::Integer(atom) => Self::atom(atom),
            Number::Float(atom) => Self::atom(atom),
        }
    }
}
