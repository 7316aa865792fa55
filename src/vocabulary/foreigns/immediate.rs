//! `9!:26` to `9!:29`: a sentence that the console runs when it would next wait for input.

use crate::array::Noun;
use crate::error::{Class, Result, Source};
use crate::eval::{INFINITE, Interpreter, Monad, Primitive};
use std::sync::Arc;

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("9!:26").monad(
        Monad::interpreted("Immediate sentence", INFINITE, |j, _| {
            let text = &j.state::<Immediate>().sentence.text;
            Noun::copied(&[text.len()], text)
        })
        .help("The sentence that 9!:27 set.", "9!:26 '' [ 9!:27 'echo 1'"),
    ),
    Primitive::verb("9!:27").monad(
        Monad::interpreted("Set immediate sentence", INFINITE, set_sentence)
            .help("Sets a sentence for the console to run when 9!:29 asks.", "9!:27 'echo 1'"),
    ),
    Primitive::verb("9!:28").monad(
        Monad::interpreted("Immediate switch", INFINITE, |j, _| Ok(Noun::atom(j.state::<Immediate>().is_due)))
            .help("Whether the sentence of 9!:27 is about to run.", "9!:28 ''"),
    ),
    Primitive::verb("9!:29").monad(
        Monad::interpreted("Set immediate switch", INFINITE, set_switch)
            .help("With 1, the sentence of 9!:27 runs once, after the present sentence or script.", "9!:29 ] 0"),
    ),
];

struct Immediate {
    sentence: Arc<Source>,
    is_due: bool,
}

impl Default for Immediate {
    fn default() -> Self {
        Self { sentence: Source::typed(""), is_due: false }
    }
}

/// The sentence, if it is due. It then no longer is.
pub fn take_due(j: &mut Interpreter) -> Option<Arc<Source>> {
    let Immediate { sentence, is_due } = j.state();
    std::mem::take(is_due).then(|| sentence.clone())
}

fn set_sentence(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    j.state::<Immediate>().sentence = super::source(&y)?;
    Ok(Noun::empty_table())
}

fn set_switch(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    j.state::<Immediate>().is_due = match y.to_integer()? {
        switch @ (0 | 1) => switch == 1,
        _ => return Err(Class::Domain.because("the switch is 0 or 1")),
    };
    Ok(Noun::empty_table())
}
