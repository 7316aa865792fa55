//! Formatting by a template, as J's `printf` add-on does it.

mod field;
mod template;

use super::text::{list, widened};
use crate::array::{Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Monad, Primitive};
use crate::kernel::{interrupt, memory};
use template::Template;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("sprintf")
        .monad(
            Monad::interpreted("Escapes", INFINITE, |j, y| format(j, y, Noun::empty()))
                .help("Text with escapes such as \\n, \\t and \\101 spelled out.", "sprintf 'one\\ntwo'"),
        )
        .dyad(Dyad::interpreted("Format", [INFINITE, 1], format).help(
            "Puts each row of y into the fields of x, such as %d, %5s, %.2f, %e, %x and %j.",
            "'%-5s|%6.2f|%03d' sprintf 'pi' ; 3.14159 ; 7",
        )),
    Primitive::verb("cprintf").monad(
        Monad::new("Check a format", INFINITE, compile)
            .help("Checks a format, and gives a box that can stand for it.", "(cprintf '%d%%') sprintf 5"),
    ),
    Primitive::verb("qsprintf")
        .monad(Monad::interpreted("Label", INFINITE, |j, y| label(j, &Noun::text("%J"), &y)).help(
            "Each sentence of y with its value. The last character of y ends each, and a label may come before a ?.",
            "qsprintf '2^10;, sum: ?+/i.5;'",
        ))
        .dyad(
            Dyad::interpreted("Label with fields", [INFINITE; 2], |j, x, y| label(j, &x, &y))
                .help("The same, with the values formatted by the fields x in turn.", "'%.2f' qsprintf '1p1 1x1 '"),
        ),
];

/// The box holds the text of the format and the number of its fields.
fn compile(y: Noun) -> Result<Noun> {
    let text = text_of(&y);
    let count = Template::parse(&text.to_bytes()?)?.fields.len();
    Ok(Noun::list([text.clone(), Noun::from_count(count)]).boxed())
}

/// The text of a format that may have come from `cprintf`.
fn text_of(format: &Noun) -> &Noun {
    format.opened_atom().try_atoms().and_then(<[Noun]>::first).unwrap_or(format)
}

fn format(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let x = text_of(&x);
    let source = x.to_bytes()?;
    let template = Template::parse(&source)?;
    let count = template.fields.len();
    // A string is one value if there is one field for it.
    let is_one_string = y.kind().is_text() && matches!(&template.fields[..], [(_, field)] if field.takes_text());
    let y = if is_one_string { y.boxed() } else { y };
    if y.rank() == 1 && y.count() != count {
        return Err(Class::Length.because(format!("the format has {count} fields, for {} values", y.count())));
    }
    let mut text = memory::reserve(source.len() + 16 * count)?;
    let mut kind = if x.kind().is_text() { x.kind() } else { Kind::Character };
    for (index, (before, field)) in template.fields.iter().enumerate() {
        interrupt::poll()?;
        template::write_literal(&mut text, before)?;
        let mut value = y.atom_at(index % y.count()).opened_atom().clone();
        if let Some(verb) = field.verb {
            value = j.phrase(&String::from_utf8_lossy(verb))?.verb()?.monad(j, value)?;
        }
        kind = if value.kind().is_text() { kind.max(value.kind()) } else { kind };
        field.write(j, &mut text, &value)?;
    }
    template::write_literal(&mut text, template.end)?;
    widened(text, kind)
}

/// The sentences see the caller's local names, since a verb in Rust has no frame of its own.
fn label(j: &mut Interpreter, x: &Noun, y: &Noun) -> Result<Noun> {
    let (source, sentences) = (x.to_bytes()?, list(y)?);
    let fields = Template::parse(&source)?.fields;
    let sentences = sentences.to_bytes()?;
    let Some((separator, sentences)) = sentences.split_last() else { return Ok(Noun::text("")) };
    if fields.is_empty() {
        return Err(Class::Length.because("x holds no field"));
    }
    let mut text = Vec::new();
    for (mut sentence, (_, field)) in sentences.split(|byte| byte == separator).zip(fields.iter().cycle()) {
        if let Some(mark) = memchr::memrchr(b'?', sentence) {
            memory::extend(&mut text, &sentence[..mark])?;
            sentence = &sentence[mark + 1..];
        } else {
            let gap: &[u8] = if text.is_empty() { b"" } else { b" " };
            [gap, sentence, b"="].into_iter().try_for_each(|part| memory::extend(&mut text, part))?;
        }
        let value = j.monad(Id::Do, Noun::copied(&[sentence.len()], sentence)?)?;
        field.write(j, &mut text, &value)?;
    }
    Ok(Noun::list(text))
}
