//! Running lines of J that a host gives as one string, up to the first error.

use crate::display;
use crate::error::Result;
use crate::eval::input::Script;
use crate::eval::{Interpreter, Value};
use crate::kernel::interrupt;
use crate::syntax::words::{WordKind, Words};
use crate::vocabulary::foreigns::scripts;

fn script(lines: &str) -> Script {
    Script::new(lines.replace("\r\n", "\n").into_bytes(), None)
}

/// The value of the last sentence that has one.
pub fn evaluate(j: &mut Interpreter, lines: &str) -> Result<Option<Value>> {
    j.reading(script(lines), |j| {
        let mut last = None;
        while let Some(sentence) = j.read_sentence()? {
            interrupt::poll()?;
            last = j.execute(&sentence)?.or(last);
        }
        Ok(last)
    })
}

/// Prints each result as the console does, except the last sentence's, whose text it gives.
#[cfg_attr(not(feature = "python"), expect(dead_code))]
pub fn run(j: &mut Interpreter, lines: &str) -> Result<Vec<u8>> {
    j.reading(script(lines), |j| {
        let mut last = Vec::new();
        while let Some(sentence) = j.read_sentence()? {
            if Words::new(&sentence.text).all(|word| word.kind == WordKind::Comment) {
                continue;
            }
            if !last.is_empty() {
                j.write(&last)?;
            }
            interrupt::poll()?;
            let result = scripts::displayable_result(j, &sentence, false)?;
            last = result.map_or(Ok(Vec::new()), |value| display::show(j, &value))?;
        }
        Ok(last)
    })
}
