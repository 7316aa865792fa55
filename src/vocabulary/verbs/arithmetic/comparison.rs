//! Comparisons. Floats compare tolerantly; equality takes any types, and order takes real numbers or symbols.

use super::basic::{minus, plus};
use super::ladder::{Refusal, Rung, between, each_pair, map_pairs};
use super::rules::build_pairs;
use crate::array::compare::Match;
use crate::array::{Complex, Extended, Kind, Noun, Rational, Symbol, shape};
use crate::error::Result;
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::operation::Dyadic::{self, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
use crate::kernel::operation::Monadic;
use crate::kernel::operation::{RunLoop, equal_bytes};
use crate::kernel::output::Output;
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{elementwise, tuning};
use crate::kernel::{memory, simd};
use crate::vocabulary::verbs::search::items_matching;
use crate::vocabulary::verbs::search::{NUB_SIEVE, SELF_CLASSIFY};
use crate::vocabulary::verbs::structure;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("=")
        .monad(SELF_CLASSIFY)
        .dyad(
            Dyad::atomic("Equal", Some(Equal), |pairs| equality(true, pairs))
                .help("1 where x equals y, within the tolerance.", "'a' = 'banana'")
                .tolerant(),
        )
        .identity("1"),
    Primitive::verb("~:")
        .monad(NUB_SIEVE)
        .dyad(
            Dyad::atomic("Not equal", Some(NotEqual), |pairs| equality(false, pairs))
                .help("1 where x differs from y by more than the tolerance.", "2 ~: 1 2 3")
                .tolerant(),
        )
        .identity("0"),
    Primitive::verb("<")
        .monad(structure::BOX)
        .dyad(
            Dyad::atomic("Less than", Some(Less), |pairs| order(Less, pairs))
                .help("1 where x is less than y, and not tolerantly equal.", "2 < 1 2 3")
                .tolerant(),
        )
        .inverse(">")
        .identity("0"),
    Primitive::verb("<:")
        .monad(Monad::atomic("Decrement", Some(Monadic::Decrement), decrement).help("y minus 1.", "<: 1 2 3"))
        .dyad(
            Dyad::atomic("Less or equal", Some(LessOrEqual), |pairs| order(LessOrEqual, pairs))
                .help("1 where x is less than y, or tolerantly equal.", "2 <: 1 2 3")
                .tolerant(),
        )
        .inverse(">:")
        .identity("1"),
    Primitive::verb(">")
        .monad(structure::OPEN)
        .dyad(
            Dyad::atomic("Larger than", Some(Greater), |pairs| order(Greater, pairs))
                .help("1 where x is larger than y, and not tolerantly equal.", "2 > 1 2 3")
                .tolerant(),
        )
        .inverse("<")
        .identity("0"),
    Primitive::verb(">:")
        .monad(Monad::atomic("Increment", Some(Monadic::Increment), increment).help("y plus 1.", ">: 1 2 3"))
        .dyad(
            Dyad::atomic("Larger or equal", Some(GreaterOrEqual), |pairs| order(GreaterOrEqual, pairs))
                .help("1 where x is larger than y, or tolerantly equal.", "2 >: 1 2 3")
                .tolerant(),
        )
        .inverse("<:")
        .identity("1"),
];

fn decrement(y: &Noun) -> Result<Noun> {
    between(y, minus, &Noun::atom(true))
}

fn increment(y: &Noun) -> Result<Noun> {
    between(y, plus, &Noun::atom(true))
}

/// Where the atoms' being equal is as `wanted`. Atoms of types that cannot mix are unequal.
fn equality(wanted: bool, pairs: &Pairing) -> Result<Noun> {
    fn on<T: Rung + Match>(wanted: bool, pairs: &Pairing) -> Result<Noun> {
        let tolerance = Tolerance::current();
        let answer = map_pairs(pairs, |x: &T, y: &T| Ok(x.matches(y, tolerance) == wanted))?;
        Ok(answer.ok_or(Refusal::Wider)?)
    }
    match pairs.x.kind().common(pairs.y.kind()) {
        Some(Kind::Boolean | Kind::Integer) => on::<i64>(wanted, pairs),
        Some(Kind::Extended) => on::<Extended>(wanted, pairs),
        Some(Kind::Rational) => on::<Rational>(wanted, pairs),
        Some(Kind::Float) => on::<f64>(wanted, pairs),
        Some(Kind::Complex) => on::<Complex>(wanted, pairs),
        Some(Kind::Character) if pairs.plan.count() < 2 => on::<u8>(wanted, pairs),
        Some(Kind::Character) => compare_bytes(wanted, pairs),
        Some(Kind::Wide) if pairs.plan.count() > 1 => {
            compare_codes::<u16>(wanted, pairs, [&pairs.x.to_atoms()?, &pairs.y.to_atoms()?])
        }
        Some(Kind::Wide | Kind::Unicode) => on::<u32>(wanted, pairs),
        Some(Kind::Symbol) => on::<Symbol>(wanted, pairs),
        Some(Kind::Boxed)
            if pairs.x.rank().min(pairs.y.rank()) == 0 && pairs.plan.count() == pairs.x.count() * pairs.y.count() =>
        {
            let (one, many) = if pairs.x.rank() == 0 { (pairs.x, pairs.y) } else { (pairs.y, pairs.x) };
            let mut marks = items_matching(many, one, 0..1)?;
            marks.iter_mut().for_each(|mark| *mark = *mark == wanted);
            Ok(Noun::new(&shape::framed(&pairs.plan, &[]), marks))
        }
        Some(Kind::Boxed) => {
            let tolerance = Tolerance::current();
            pairs.map_atoms(|x: &Noun, y: &Noun| Ok(x.matches(y, tolerance) == wanted))
        }
        None => {
            let frame = pairs.frame();
            Ok(Noun::new(&frame, memory::filled(shape::count(&frame), !wanted)?))
        }
    }
}

fn compare_bytes(wanted: bool, pairs: &Pairing) -> Result<Noun> {
    let (x, y) = (pairs.x.atoms::<u8>(), pairs.y.atoms::<u8>());
    if elementwise::is_small(&pairs.plan) && tuning::fast_paths() {
        let run: RunLoop<u8, bool> = match wanted {
            true => |x, y, _, out| equal_bytes(x, y, true, out),
            false => |x, y, _, out| equal_bytes(x, y, false, out),
        };
        let marks = |out: &mut Output<bool>| !elementwise::run_small(run, [x, y], &pairs.plan, out);
        if let Some(marks) = Noun::written(&shape::framed(&pairs.plan, &[]), pairs.plan.count(), marks) {
            return Ok(marks);
        }
    }
    compare_codes(wanted, pairs, [x, y])
}

/// Long texts are compared with vectors, which needs a loop for each kind of row.
fn compare_codes<T: Copy + Eq + Sync>(wanted: bool, pairs: &Pairing, [x, y]: [&[T]; 2]) -> Result<Noun> {
    let answer = build_pairs(pairs, &|[x_start, y_start], strides, results: &mut [bool]| {
        let (x, y, results) = (&x[x_start..], &y[y_start..], results.iter_mut());
        simd::widest(
            #[inline(always)]
            || match (strides, x, y) {
                ([1, 1], ..) => results.zip(x).zip(y).for_each(|((result, x), y)| *result = (x == y) == wanted),
                ([1, 0], many, &[one, ..]) | ([0, 1], &[one, ..], many) => {
                    results.zip(many).for_each(|(result, &atom)| *result = (atom == one) == wanted);
                }
                ([left, right], ..) => {
                    results.enumerate().for_each(|(at, result)| *result = (x[at * left] == y[at * right]) == wanted);
                }
            },
        );
        Ok(())
    })?;
    Ok(answer.ok_or(Refusal::Wider)?)
}

fn order(operation: Dyadic, pairs: &Pairing) -> Result<Noun> {
    if pairs.x.kind() == Kind::Symbol && pairs.y.kind() == Kind::Symbol {
        return pairs.map_atoms(|x: &Symbol, y: &Symbol| Ok(operation.compare_exactly(x, y)));
    }
    let tolerance = Tolerance::current();
    each_pair(pairs)
        .on(|x: &i64, y| Ok(operation.compare_exactly(x, y)))
        .on(|x: &Extended, y| Ok(operation.compare_exactly(x, y)))
        .on(|x: &Rational, y| Ok(operation.compare_exactly(x, y)))
        .last(|&x, &y| Ok(operation.compare_floats(x, y, tolerance)))
}
