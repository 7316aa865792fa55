//! Atomic verbs on short arrays of machine numbers or text, whose atoms pair off in order or meet one atom.
//!
//! One call of the kernel's loop writes straight into the result. `None` leaves the verb to its exact definition.

use crate::array::{Element, Kind, Noun};
use crate::kernel::numbers::{Lane, Number, Precision};
use crate::kernel::operation::{self, Dyadic, DyadicLoop, Monadic, MonadicLoop, Run, RunLoop, specialise, with_loop};
use crate::kernel::output::Output;
use crate::kernel::tolerance::Tolerance;

#[inline(always)]
pub fn precision(noun: &Noun) -> Option<Precision> {
    const PRECISIONS: [Option<Precision>; 16] = {
        let mut all = [None; 16];
        all[Kind::Boolean as usize] = Some(Precision::Boolean);
        all[Kind::Integer as usize] = Some(Precision::Integer);
        all[Kind::Float as usize] = Some(Precision::Float);
        all
    };
    PRECISIONS[noun.kind() as usize]
}

/// y has axes and atoms.
#[inline(always)]
pub fn monad(operation: Monadic, y: &Noun, precision: Precision) -> Option<Noun> {
    for run in operation.loops(precision) {
        let result = match run {
            MonadicLoop::Same => Some(y.clone()),
            MonadicLoop::Booleans(run) => each(run, y),
            MonadicLoop::Integers(run) => each(run, y),
            MonadicLoop::Floats(run) => each(run, y),
            MonadicLoop::Rounding(run) => each(run, y),
        };
        if result.is_some() {
            return result;
        }
    }
    None
}

#[inline(never)]
fn each<T: Lane + Element, Z: Lane + Element>(
    run: fn(&[T], Tolerance, &mut Output<Z>) -> bool,
    y: &Noun,
) -> Option<Noun> {
    let Some(atoms) = y.try_atoms() else { return each(run, &y.widen_plainly::<T>().ok()?) };
    Noun::written(y.shape(), atoms.len(), |out| !run(atoms, Tolerance::current(), out))
}

/// `model` is the argument that has the shape of the result, which has axes and atoms.
#[inline(always)]
pub fn dyad(operation: Dyadic, [x, y]: [&Noun; 2], [left, right]: [Precision; 2], model: &Noun) -> Option<Noun> {
    if model.count() <= SHORT_INDEX
        && let Some(result) = on_very_few(operation, x, y, model)
    {
        return Some(result);
    }
    for run in operation.loops(left, right).filter(|_| model.count() > 1) {
        if let Some(result) = with_loop!(run, run => each_pair(run, x, y, model)) {
            return Some(result);
        }
    }
    None
}

#[inline(never)]
fn each_pair<T: Lane + Element, Z: Lane + Element>(
    run: RunLoop<T, Z>,
    x: &Noun,
    y: &Noun,
    model: &Noun,
) -> Option<Noun> {
    #[cold]
    #[inline(never)]
    fn widened<T: Lane + Element, Z: Lane + Element>(
        run: RunLoop<T, Z>,
        x: &Noun,
        y: &Noun,
        model: &Noun,
    ) -> Option<Noun> {
        match run_of::<T>(x) {
            None => each_pair(run, &x.widen_plainly::<T>().ok()?, y, model),
            Some(_) => each_pair(run, x, &y.widen_plainly::<T>().ok()?, model),
        }
    }
    let (Some(left), Some(right)) = (run_of(x), run_of(y)) else { return widened(run, x, y, model) };
    Noun::written(model.shape(), model.count(), |out| !run(left, right, Tolerance::current(), out))
}

/// An atom is widened here, but an array must have the type.
#[inline(always)]
fn run_of<T: Lane + Element>(noun: &Noun) -> Option<Run<'_, T>> {
    match noun.as_integer() {
        Some(atom) => Some(Run::Repeated(T::from_integer(atom))),
        None if noun.is_inline() => Some(Run::Repeated(noun.try_atoms()?[0])),
        None => noun.try_atoms().map(Run::Each),
    }
}

#[inline(never)]
pub fn on_atoms(operation: Dyadic, x: &Noun, y: &Noun) -> Option<Noun> {
    match (x.as_character(), y.as_character(), operation) {
        (Some(x), Some(y), Dyadic::Equal | Dyadic::NotEqual) => Some(Noun::atom(operation.compare_exactly(x, y))),
        _ => Some(operation.on_atoms(x.as_number()?, y.as_number()?)?.into()),
    }
}

/// J treats a list of one as it does an atom.
#[inline(never)]
fn on_one_pair(operation: Dyadic, x: &Noun, y: &Noun, model: &Noun) -> Option<Noun> {
    Some(match on_atoms(operation, &x.atom_at(0), &y.atom_at(0))?.as_number()? {
        Number::Boolean(atom) => Noun::new(model.shape(), [atom]),
        Number::Integer(atom) => Noun::new(model.shape(), [atom]),
        Number::Float(atom) => Noun::new(model.shape(), [atom]),
    })
}

const SHORT_INDEX: usize = 3;

/// A few integers need no vectors.
#[inline(never)]
fn on_very_few(operation: Dyadic, x: &Noun, y: &Noun, model: &Noun) -> Option<Noun> {
    if model.count() == 1 {
        return on_one_pair(operation, x, y, model);
    }
    if x.kind().max(y.kind()) != Kind::Integer {
        return None;
    }
    let [x, y] = [indices(x)?, indices(y)?];
    specialise!(operation, OP: Dyadic in [Add, Subtract, Multiply, Residue, Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater] => {
        let at = |place: usize| match OP.on_integers(x[place], y[place]) {
            _ if OP.is_comparison() => Some(OP.compare_exactly(x[place], y[place]).into()),
            (result, doubt) => (!doubt).then_some(result),
        };
        [at(0)?, at(1)?, at(2)?]
    })
    .and_then(|[first, second, third]| match (model.shape(), operation.is_comparison()) {
        ([2], false) => Some(Noun::list([first, second])),
        ([3], false) => Some(Noun::list([first, second, third])),
        ([2], true) => Some(Noun::list([first == 1, second == 1])),
        ([3], true) => Some(Noun::list([first == 1, second == 1, third == 1])),
        _ => None,
    })
}

/// An atom or the last of a pair is repeated.
#[inline(always)]
fn indices(noun: &Noun) -> Option<[i64; SHORT_INDEX]> {
    match (noun.as_integer(), noun.try_atoms()) {
        (Some(atom), _) => Some([atom; SHORT_INDEX]),
        (_, Some(atoms @ &[first, second, ..])) => Some([first, second, atoms[atoms.len() - 1]]),
        _ => None,
    }
}

/// `=` and `~:` on characters.
#[inline(never)]
pub fn on_text(operation: Dyadic, x: &Noun, y: &Noun, model: &Noun) -> Option<Noun> {
    fn text(noun: &Noun) -> Option<Run<'_, u8>> {
        noun.try_atoms().map(|text| if noun.is_inline() { Run::Repeated(text[0]) } else { Run::Each(text) })
    }
    let wanted = matches!(operation, Dyadic::Equal | Dyadic::NotEqual).then_some(operation == Dyadic::Equal)?;
    let (x, y) = (text(x)?, text(y)?);
    Noun::written(model.shape(), model.count(), |out| !operation::equal_bytes(x, y, wanted, out))
}
