//! The six folds, and `Z:`, by which their operands end or skip a step.
//!
//! Each step applies v to an item and the running value, and u to the new running value. The first
//! inflection says whether the last result of u is kept (`.`) or all of them (`:`). The second says
//! whether the items go forward (`.`) or backward (`:`); without one the fold runs until `Z:` ends it.

use crate::array::assemble::Assembler;
use crate::array::{Noun, shape};
use crate::error::{Class, Error, Result};
use crate::eval::{Derived, Dyad, INFINITE, Id, Interpreter, Primitive, Ranks, Value, Verb};
use crate::kernel::interrupt;
use std::cell::Cell;
use std::rc::Rc;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::conjunction("F..", "Fold Single Forward", |_, u, v| fold(u, v, Keep::Last, Order::Forward))
        .help("Folds the items from the first with v, starting from x, and gives u of the result.", "0 - F.. + 1 2 3"),
    Primitive::conjunction("F.:", "Fold Single Reverse", |_, u, v| fold(u, v, Keep::Last, Order::Backward))
        .help("Folds the items from the last with v, starting from x, and gives u of the result.", "] F.: - 1 2 3"),
    Primitive::conjunction("F.", "Fold Single", |_, u, v| fold(u, v, Keep::Last, Order::Endless))
        .help("Repeats v until Z: ends it, and gives u of the last result.", "] F. (+: [ _2 Z: >&50) 1"),
    Primitive::conjunction("F:.", "Fold Multiple Forward", |_, u, v| fold(u, v, Keep::All, Order::Forward))
        .help("Folds the items from the first with v, and lists u of each result.", "100 ] F:. + 1 2 3"),
    Primitive::conjunction("F::", "Fold Multiple Reverse", |_, u, v| fold(u, v, Keep::All, Order::Backward))
        .help("Folds the items from the last with v, and lists u of each result.", "'' < F:: , 'abc'"),
    Primitive::conjunction("F:", "Fold Multiple", |_, u, v| fold(u, v, Keep::All, Order::Endless))
        .help("Repeats v until Z: ends it, and lists u of each result.", "] F: (+: [ _2 Z: >&50) 1"),
    Primitive::verb("Z:").dyad(Dyad::interpreted("Terminate Fold", [INFINITE; 2], terminate).help(
        "If y is 1: _2 ends the fold now, _1 abandons this step, 0 drops its result and 1 ends the fold after it. \
         _3 gives an error at step y.",
        "0 ] F:. (+ [ _1 Z: 2 | [) 1 2 3 4",
    )),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Keep {
    Last,
    All,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    Forward,
    Backward,
    Endless,
}

/// What a running fold shares with `Z:`.
#[derive(Default)]
struct Progress {
    /// Counted from 1.
    step: Cell<i64>,
    drops_result: Cell<bool>,
    is_last_step: Cell<bool>,
}

#[derive(Default)]
struct Innermost(Option<Rc<Progress>>);

fn terminate(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let progress = j.state::<Innermost>().0.as_ref();
    let progress = progress.ok_or_else(|| Class::Untimely.because("Z: works only inside a fold"))?;
    match (x.to_integer()?, y.to_integer()?) {
        (-3, limit) if progress.step.get() >= limit => {
            return Err(Class::FoldLimit.because(format!("the fold has reached step {}", progress.step.get())));
        }
        (-3, _) | (-2..=1, 0) => {}
        (request @ -2..=1, 1) => {
            progress.drops_result.set(progress.drops_result.get() || request == 0);
            progress.is_last_step.set(progress.is_last_step.get() || matches!(request, -2 | 1));
            if request < 0 {
                return Err(Class::FoldThrow.into());
            }
        }
        (-2..=1, _) => return Err(Class::Domain.because("the right argument of Z: is 0 or 1")),
        _ => return Err(Class::Index.because("the left argument of Z: is from _3 to 1")),
    }
    Ok(Noun::empty())
}

fn fold(u: &Value, v: &Value, keep: Keep, order: Order) -> Result<Derived> {
    let fold = Fold { u: u.verb()?.clone(), v: v.verb()?.clone(), keep, order };
    Derived::ambivalent(Ranks::INFINITE, move |j, x, y| {
        let progress = Rc::new(Progress::default());
        let outer = j.state::<Innermost>().0.replace(progress.clone());
        let result = fold.apply(j, &progress, x, y);
        j.state::<Innermost>().0 = outer;
        result
    })
}

struct Fold {
    u: Verb,
    v: Verb,
    keep: Keep,
    order: Order,
}

impl Fold {
    fn apply(&self, j: &mut Interpreter, progress: &Progress, x: Option<Noun>, y: Noun) -> Result<Noun> {
        if self.order == Order::Endless {
            return self.run(j, progress, y, &mut std::iter::repeat(Ok(x)));
        }
        let last = y.tally().saturating_sub(1);
        let mut items =
            (0..y.tally()).map(|index| y.item(if self.order == Order::Forward { index } else { last - index }));
        let start = match x.map(Ok).or_else(|| items.next()) {
            Some(start) => start?,
            None if self.keep == Keep::Last => j.adverb(self.v.clone(), Id::Insert)?.monad(j, y.clone())?,
            None => return Err(Class::Domain.because("the fold has no items, and no x to start from")),
        };
        if items.len() > 0 {
            return self.run(j, progress, start, &mut items.map(|item| item.map(Some)));
        }
        let result = self.u.monad(j, start)?;
        if self.keep == Keep::Last {
            Ok(result)
        } else {
            Noun::fills(result.kind(), &shape::joined(&[0], result.shape()))
        }
    }

    /// Takes a step for each of v's left arguments.
    fn run(
        &self,
        j: &mut Interpreter,
        progress: &Progress,
        mut running: Noun,
        lefts: &mut dyn Iterator<Item = Result<Option<Noun>>>,
    ) -> Result<Noun> {
        let (mut all, mut last) = (Assembler::new(0), None);
        for left in lefts {
            interrupt::poll()?;
            progress.step.set(progress.step.get() + 1);
            progress.drops_result.set(false);
            let stepped = self.v.apply(j, left?, running.clone()).and_then(|next| {
                running = next.clone();
                self.u.monad(j, next)
            });
            match stepped {
                Ok(_) if progress.drops_result.get() => {}
                Ok(result) if self.keep == Keep::Last => last = Some(result),
                Ok(result) => {
                    all.push(result)?;
                    // It only marks that there has been a result.
                    last = Some(Noun::atom(false));
                }
                Err(error) if error.class() == Class::FoldThrow => {}
                Err(error) => return Err(error),
            }
            if progress.is_last_step.get() {
                break;
            }
        }
        let last = last.ok_or_else(no_result)?;
        if self.keep == Keep::Last { Ok(last) } else { all.finish_list() }
    }
}

#[cold]
fn no_result() -> Error {
    Class::NoResult.because("Z: left the fold with no result")
}
