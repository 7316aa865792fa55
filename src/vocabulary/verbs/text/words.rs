//! `;:`: the words of a sentence.

use super::machine;
use crate::array::{Kind, Noun, Parts};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::interrupt;
use crate::kernel::memory::Buffer;
use crate::syntax::words::{WordKind, Words};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb(";:")
    .monad(Monad::new("Words", 1, words).help("Boxes each word of a sentence of J.", ";: 'total =: +/ 4 5 6'"))
    .dyad(Dyad::interpreted("Sequential machine", [INFINITE; 2], machine::run).help(
        "Cuts y into words by a table of states. x is the result's form, the table, and the class of each item.",
        "(0 ; (2 2 2 $ 0 0 1 1 0 3 1 0) ; a. ~: ',') ;: 'one,two'",
    ))
    .inverse("}:@;@(,&' '&.>\"1) :.;:")];

fn words(y: Noun) -> Result<Noun> {
    let characters = y.cast(Kind::Character)?;
    let (text, mut boxes) = (characters.atoms::<u8>(), Buffer::with_capacity(8));
    let parts = Parts::new(&characters, &[]);
    for word in Words::new(text) {
        if word.kind == WordKind::OpenQuote {
            return Err(Class::OpenQuote.because(format!("the quote at index {} is never closed", word.span.start)));
        }
        interrupt::poll()?;
        boxes.grow(1)?;
        boxes.push(parts.items(word.span.range())?);
    }
    Ok(Noun::list(boxes))
}
