//! `$:`, by which a tacit verb calls itself.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::kernel::interrupt;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("$:")
    .monad(
        Monad::interpreted("Self-Reference", INFINITE, |j, y| recur(j, None, y))
            .help("Applies the largest verb that contains it.", "1:`(* $:@<:)@.* 5"),
    )
    .dyad(
        Dyad::interpreted("Self-Reference", [INFINITE; 2], |j, x, y| recur(j, Some(x), y))
            .help("Applies the largest verb that contains it.", "12 [`(] $: |~)@.(0 < ]) 18"),
    )];

#[inline]
fn recur(j: &mut Interpreter, x: Option<Noun>, y: Noun) -> Result<Noun> {
    interrupt::poll()?;
    let whole = j.recursion.clone().ok_or_else(|| Class::Stack.because("$: has no verb around it to call"))?;
    whole.apply(j, x, y)
}
