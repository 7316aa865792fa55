//! `m b.`: the sixteen functions of two booleans, the same on each bit of two integers, and the shifts.
//!
//! The four low bits of m are a truth table: from the highest, the results for 0 0, 0 1, 1 0 and 1 1.
//! Each function is a record like a primitive's, so that insert, scans and the fuser treat it as one.

use crate::array::{Noun, shape};
use crate::error::{Error, Result};
use crate::eval::{Derived, Dyad, INFINITE, Monad, Pairing, Primitive, Ranks};
use crate::kernel::memory::{self, Buffer};
use crate::kernel::operation::{Dyadic, Monadic};
use crate::vocabulary::verbs::arithmetic::ladder::{between, each_pair};

const RANKS: Ranks = Ranks::new(INFINITE, 0, 0);
const TABLES: i64 = 16;

static FUNCTIONS: [Primitive; 35] = [
    boolean::<0>("0 b."),
    boolean::<1>("1 b.").identity("1"),
    boolean::<2>("2 b.").identity("0"),
    boolean::<3>("3 b."),
    boolean::<4>("4 b.").identity("0"),
    boolean::<5>("5 b.").identity("0"),
    boolean::<6>("6 b.").identity("0"),
    boolean::<7>("7 b.").identity("0"),
    boolean::<8>("8 b."),
    boolean::<9>("9 b.").identity("1"),
    boolean::<10>("10 b."),
    boolean::<11>("11 b.").identity("1"),
    boolean::<12>("12 b."),
    boolean::<13>("13 b.").identity("1"),
    boolean::<14>("14 b."),
    boolean::<15>("15 b."),
    bitwise::<0>("16 b.", None, None),
    bitwise::<1>("17 b.", None, Some(Dyadic::BitAnd)).identity("_1"),
    bitwise::<2>("18 b.", None, Some(Dyadic::BitClear)).identity("0"),
    bitwise::<3>("19 b.", None, None),
    bitwise::<4>("20 b.", None, None).identity("0"),
    bitwise::<5>("21 b.", None, None).identity("0"),
    bitwise::<6>("22 b.", None, Some(Dyadic::BitXor)).identity("0"),
    bitwise::<7>("23 b.", None, Some(Dyadic::BitOr)).identity("0"),
    bitwise::<8>("24 b.", Some(Monadic::BitNot), None),
    bitwise::<9>("25 b.", Some(Monadic::BitNot), None).identity("_1"),
    bitwise::<10>("26 b.", Some(Monadic::BitNot), None),
    bitwise::<11>("27 b.", Some(Monadic::BitNot), None).identity("_1"),
    bitwise::<12>("28 b.", None, None),
    bitwise::<13>("29 b.", None, None).identity("_1"),
    bitwise::<14>("30 b.", None, None),
    bitwise::<15>("31 b.", None, None),
    shift("32 b.", Dyadic::Rotate, |pairs| shifted(Dyadic::Rotate, pairs)),
    shift("33 b.", Dyadic::Shift, |pairs| shifted(Dyadic::Shift, pairs)),
    shift("34 b.", Dyadic::SignedShift, |pairs| shifted(Dyadic::SignedShift, pairs)),
];

/// Each monad is the dyad with an x of 0.
const fn boolean<const TABLE: i64>(spelling: &'static str) -> Primitive {
    Primitive::verb(spelling)
        .monad(Monad::atomic("Boolean", None, |y| between(&Noun::atom(false), |pairs| on_booleans(TABLE, pairs), y)))
        .dyad(Dyad::atomic("Boolean", None, |pairs| on_booleans(TABLE, pairs)))
}

const fn bitwise<const TABLE: i64>(spelling: &'static str, monad: Option<Monadic>, dyad: Option<Dyadic>) -> Primitive {
    Primitive::verb(spelling)
        .monad(Monad::atomic("Bitwise", monad, |y| between(&Noun::atom(false), |pairs| on_integers(TABLE, pairs), y)))
        .dyad(Dyad::atomic("Bitwise", dyad, |pairs| on_integers(TABLE, pairs)))
}

const fn shift(spelling: &'static str, operation: Dyadic, exact: fn(&Pairing) -> Result<Noun>) -> Primitive {
    Primitive::verb(spelling).dyad(Dyad::atomic("Shift", Some(operation), exact))
}

#[inline]
fn look_up(table: i64, x: i64, y: i64) -> i64 {
    let row = |bit: u32| -(table >> bit & 1);
    row(3) & !x & !y | row(2) & !x & y | row(1) & x & !y | row(0) & x & y
}

#[inline]
fn is_true(table: i64, x: bool, y: bool) -> bool {
    look_up(table, x.into(), y.into()) & 1 == 1
}

fn on_booleans(table: i64, pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs).last(|&x, &y| Ok(is_true(table, x, y)))
}

fn on_integers(table: i64, pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs).last(|&x, &y| Ok(look_up(table, x, y)))
}

fn shifted(operation: Dyadic, pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs).last(|&x, &y| Ok(operation.on_integers(x, y).0))
}

/// One number picks any function. An array of them picks boolean functions, whose results form each cell.
pub(super) fn derive(m: &Noun) -> Result<Derived> {
    let numbers = m.to_integers()?;
    if let [number] = numbers[..]
        && (m.rank() == 0 || number >= TABLES)
    {
        let position = if number < 0 { Noun::position(number, TABLES as usize)? } else { number as usize };
        return Derived::verb(RANKS, FUNCTIONS.get(position).ok_or_else(|| Error::index(number, FUNCTIONS.len()))?);
    }
    let tables = memory::try_collect(numbers.iter().map(|&number| Noun::position(number, TABLES as usize)))?;
    let cell_shape = m.shape().to_vec();
    Derived::ambivalent(RANKS, move |_, x, y| {
        let x = x.map_or(Ok(false), |x| x.to_atoms().map(|x| x[0]))?;
        let shape = shape::joined(y.shape(), &cell_shape);
        let mut results = Buffer::reserve(shape::checked_count(&shape)?)?;
        for &y in y.to_atoms::<bool>()?.iter() {
            results.extend(tables.iter().map(|&table| is_true(table as i64, x, y)));
        }
        Ok(Noun::new(&shape, results))
    })
}
