//! Care for big numbers. One operation on them can take minutes, and one copy can take megabytes.
//! Their library cannot fail, so the room for digits is tried beforehand.

use super::{Element, Extended, Kind, Noun, Rational};
use crate::error::{Error, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::movement::Sink;
use crate::kernel::{interrupt, memory};
use dashu_base::BitTest;

/// Runs an operation that cannot poll, so that Ctrl-C is heeded all the same.
/// `bits` are the two sizes whose product bounds its work.
#[inline]
pub fn interruptible<T: Clone + Send + 'static, Z: Send + 'static>(
    bits: [usize; 2],
    [x, y]: [&T; 2],
    operation: impl FnOnce(&T, &T) -> Z + Send + 'static,
) -> Result<Z> {
    /// Below this even a quadratic method is quick, and above it a thread costs little.
    const SLOW: u64 = 1 << 39;
    if (bits[0] as u64).saturating_mul(bits[1] as u64) < SLOW {
        return Ok(operation(x, y));
    }
    let (x, y) = (x.clone(), y.clone());
    interrupt::abandonable(move || operation(&x, &y))
}

/// As [`interruptible`], for an operation that divides x by y.
#[inline]
pub fn dividing<Z: Send + 'static>(x: &Extended, y: &Extended, operation: fn(&Extended, &Extended) -> Z) -> Result<Z> {
    interruptible([x.bit_len().saturating_sub(y.bit_len()), y.bit_len()], [x, y], operation)
}

/// The bytes that the digits of a noun's big numbers take.
pub fn digit_bytes(noun: &Noun) -> usize {
    let of_rational = |atom: &Rational| match atom {
        Rational::Finite(atom) => (atom.numerator().bit_len() + atom.denominator().bit_len()) / 8,
        _ => 0,
    };
    match noun.kind() {
        Kind::Extended => noun.atoms::<Extended>().iter().map(|atom| atom.bit_len() / 8).sum(),
        Kind::Rational => noun.atoms().iter().map(of_rational).sum(),
        _ => 0,
    }
}

/// Refuses to copy a noun so many times if there is no room for its digits.
#[inline]
pub fn require_copies(noun: &Noun, times: usize) -> Result<()> {
    if !noun.kind().is_big() {
        return Ok(());
    }
    memory::try_room(digit_bytes(noun).saturating_mul(times))
}

/// Refuses `count` atoms of this kind if there is no room for their digits. They are the atoms of the
/// pieces, and then copies of the fill or of a piece that is an atom.
#[inline]
pub fn require_room(kind: Kind, pieces: &[Noun], fill: Option<&Noun>, count: usize) -> Result<()> {
    if !kind.is_big() {
        return Ok(());
    }
    let copies = count.saturating_sub(pieces.iter().map(Noun::count).sum());
    let copied = pieces.iter().filter(|piece| piece.rank() == 0).chain(fill).map(digit_bytes).max().unwrap_or(0);
    memory::try_room(pieces.iter().map(digit_bytes).fold(copies.saturating_mul(copied), usize::saturating_add))
}

/// Collects copies of big numbers, and stops at Ctrl-C or when memory runs short.
pub(super) struct Copies<T> {
    atoms: Buffer<T>,
    fault: Option<Error>,
}

impl<T> Copies<T> {
    pub fn new(count: usize) -> Result<Self> {
        Ok(Self { atoms: Buffer::reserve(count)?, fault: None })
    }

    pub fn finish(self) -> Result<Buffer<T>> {
        self.fault.map_or(Ok(self.atoms), Err)
    }
}

impl<T: Element> Sink<T> for Copies<T> {
    fn put(&mut self, mut atoms: impl ExactSizeIterator<Item = T>) {
        if self.fault.is_none() {
            self.fault = atoms.try_for_each(|atom| interrupt::poll().map(|()| self.atoms.push(atom))).err();
        }
    }

    fn put_slice(&mut self, atoms: &[T]) {
        self.put(atoms.iter().cloned());
    }

    /// Any blank serves, since each is overwritten.
    fn put_blanks(&mut self, count: usize, _: &T) -> &mut [T] {
        self.atoms.put_blanks(count, &T::fill())
    }
}
