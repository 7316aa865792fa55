//! What an error report is told of a verb and its arguments, which the verb itself consumes.

use crate::array::{Kind, Noun, Shape, shape};
use crate::error::{Application, Outline};
use crate::eval::{Id, Interpreter, Verb};

/// The most atoms in an argument whose value is shown.
const MOST_SHOWN: usize = 8;
const LONGEST_TEXT: usize = 32;

/// Taken before a verb is applied, and put into words only if it fails.
pub struct Applied {
    ranks: [i8; 2],
    arguments: [Option<Argument>; 2],
}

enum Argument {
    Small(Noun),
    /// Keeping the noun would stop the verb from reusing its memory.
    Large(Kind, Shape),
}

impl Applied {
    #[inline]
    pub fn new(verb: &Verb, is_dyad: bool, arguments: [Option<&Noun>; 2]) -> Self {
        let argument = |noun: &Noun| match noun.count() {
            count if count <= MOST_SHOWN || (count <= LONGEST_TEXT && noun.kind() == Kind::Character) => {
                Argument::Small(noun.clone())
            }
            _ => Argument::Large(noun.kind(), shape::copied(noun.shape())),
        };
        let ranks = verb.ranks();
        let right = if is_dyad { ranks.right } else { ranks.monad };
        Self { ranks: [ranks.left, right], arguments: arguments.map(|noun| noun.map(argument)) }
    }

    #[cold]
    pub fn describe(self, j: &mut Interpreter) -> Application {
        let mut outline = |argument| match argument {
            Argument::Small(noun) => {
                Outline { kind: noun.kind().name(), shape: noun.shape().into(), value: written(j, noun) }
            }
            Argument::Large(kind, shape) => Outline { kind: kind.name(), shape, value: None },
        };
        Application { ranks: self.ranks, arguments: self.arguments.map(|argument| argument.map(&mut outline)) }
    }
}

/// An atom or a list of machine numbers or plain text, as it would be typed.
fn written(j: &mut Interpreter, noun: Noun) -> Option<String> {
    let text = match noun.kind() {
        _ if noun.rank() > 1 || noun.is_empty() => return None,
        Kind::Character => format!("'{}'", str::from_utf8(noun.atoms()).ok()?.replace('\'', "''")),
        Kind::Boolean | Kind::Integer | Kind::Float | Kind::Complex => {
            j.monad(Id::Format, noun).ok()?.to_text().ok()?
        }
        _ => return None,
    };
    (text.len() <= LONGEST_TEXT + 2 && !text.contains(char::is_control)).then_some(text)
}
