//! `;:`: the words of a sentence.

use super::machine;
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::{interrupt, memory};
use crate::syntax::words::{WordKind, Words};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb(";:")
    .monad(Monad::new("Words", 1, words).help("Boxes each word of a sentence of J.", ";: 'total =: +/ 4 5 6'"))
    .dyad(Dyad::interpreted("Sequential machine", [INFINITE; 2], machine::run).help(
        "Cuts y into words by a table of states. x is the result's form, the table, and the class of each item.",
        "(0 ; (2 2 2 $ 0 0 1 1 0 3 1 0) ; a. ~: ',') ;: 'one,two'",
    ))
    .inverse("}:@;@(,&' '&.>\"1) :.;:")];

fn words(y: Noun) -> Result<Noun> {
    let (text, mut boxes) = (y.to_atoms::<u8>()?, Vec::new());
    for word in Words::new(&text) {
        if word.kind == WordKind::OpenQuote {
            return Err(Class::OpenQuote.because(format!("the quote at index {} is never closed", word.span.start)));
        }
        interrupt::poll()?;
        memory::grow(&mut boxes, 1)?;
        boxes.push(Noun::list(memory::copied(&text[word.span.range()])?));
    }
    Ok(Noun::list(boxes))
}
