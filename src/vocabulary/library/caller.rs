//! The names that act on their caller: its locale, its names, its sentence.

use crate::array::{Kind, Noun};
use crate::error::{Class, Error, Fact, Result};
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Monad, Primitive};
use crate::kernel::numbers::Number;
use crate::vocabulary::foreigns::{locales, names};

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("cocurrent").monad(
        Monad::interpreted("Current locale", INFINITE, locales::switch)
            .help("Makes a locale current, until the definition or loaded script ends.", "cocurrent 'base'"),
    ),
    Primitive::verb("coclass").monad(
        Monad::interpreted("Class", INFINITE, locales::switch)
            .help("Begins a class: the names that follow go into its locale.", "{{ coname '' [ coclass y }} 'Stack'"),
    ),
    Primitive::verb("nl")
        .monad(Monad::interpreted("Name list", INFINITE, |j, y| name_list(j, Noun::empty(), y)).help(
            "The locale's names of the classes y: 0 noun, 1 adverb, 2 conjunction, 3 verb, or all.",
            "nl_shop_ '' [ price_shop_ =: 5",
        ))
        .dyad(Dyad::interpreted("Name search", [INFINITE; 2], name_list).help(
            "Those that begin with x. With * in x they hold it anywhere; ~ gives the others.",
            "'*case' nl_z_ 3",
        )),
    Primitive::verb("assert")
        .monad(
            Monad::interpreted("Assert", INFINITE, |j, y| assert(j, None, y))
                .help("An assertion failure if y holds a 0.", "assert 2 = 1 + 1"),
        )
        .dyad(
            Dyad::interpreted("Assert with text", [INFINITE; 2], |j, x, y| assert(j, Some(x), y))
                .help("The same, with the message x.", "'too small' assert 7 > 5"),
        ),
];

fn name_list(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let all = match y.kind() {
        _ if y.is_empty() => j.without_locals(|j| names::list(j, Noun::from_counts(&[0, 1, 2, 3])))?,
        // Names in place of the classes are their own list.
        Kind::Boxed | Kind::Character => j.phrase("cutopen_z_")?.verb()?.monad(j, y)?,
        _ => j.without_locals(|j| names::list(j, y))?,
    };
    let pattern = x.to_text()?;
    let (wanted, is_anywhere, is_negated) =
        (pattern.replace(['*', '~'], ""), pattern.contains('*'), pattern.contains('~'));
    let matches = |name: String| if is_anywhere { name.contains(&wanted) } else { name.starts_with(&wanted) };
    let names = all.to_boxes()?.iter().filter(|name| name.to_text().is_ok_and(matches) != is_negated);
    Ok(Noun::collect(names.cloned()))
}

fn assert(j: &mut Interpreter, message: Option<Noun>, y: Noun) -> Result<Noun> {
    let fails = match y.as_number() {
        Some(Number::Boolean(holds)) => !holds,
        _ => j.dyad(Noun::atom(false), Id::Member, y)?.atoms().contains(&true),
    };
    match message {
        _ if !fails => Noun::fills(Kind::Integer, &[0, 0]),
        Some(message) => Err(Class::Assertion.with(Fact::Message(message.to_text()?))),
        None => Err(Error::from(Class::Assertion)),
    }
}
