//! Whether a verb is written as a given phrase of J. The phrase is never parsed: the verb's own
//! words are struck off its end, so a mismatch costs almost nothing.

use crate::eval::{Form, Modifier, Value, Verb};

/// In a phrase, `U` stands for any verb and `M` for any noun. Operands take no needless parentheses.
pub fn is_written(verb: &Verb, phrase: &str) -> bool {
    Matcher::default().verb(verb, phrase) == Some("")
}

/// What stands for each `U` and `M`, from the left, if `u conjunction v` is written as the phrase.
pub fn operands(u: &Value, conjunction: &str, v: &Value, phrase: &str) -> Option<Vec<Value>> {
    let mut matcher = Matcher::default();
    let rest = matcher.right_operand(v, phrase)?.strip_suffix(conjunction)?;
    matcher.value(u, rest)?.is_empty().then_some(matcher.operands)
}

/// Each method gives what is left of the phrase.
#[derive(Default)]
struct Matcher {
    operands: Vec<Value>,
}

impl Matcher {
    fn value<'a>(&mut self, value: &Value, phrase: &'a str) -> Option<&'a str> {
        match (value, phrase.as_bytes().last()?) {
            (Value::Verb(_), b'U') | (Value::Noun(_), b'M') => {
                self.operands.insert(0, value.clone());
                Some(&phrase[..phrase.len() - 1])
            }
            (Value::Verb(verb), _) => self.verb(verb, phrase),
            (Value::Noun(noun), &digit @ b'0'..=b'9') => {
                (noun.as_number()?.to_float() == f64::from(digit - b'0')).then(|| &phrase[..phrase.len() - 1])
            }
            _ => None,
        }
    }

    fn verb<'a>(&mut self, verb: &Verb, phrase: &'a str) -> Option<&'a str> {
        match verb.form() {
            Form::Primitive(primitive) => phrase.strip_suffix(primitive.spelling),
            Form::Adverb(u, adverb) => self.value(u, modifier(adverb, phrase)?),
            Form::Conjunction(u, conjunction, v) => {
                let rest = self.right_operand(v, phrase)?;
                self.value(u, modifier(conjunction, rest)?)
            }
            _ => None,
        }
    }

    fn right_operand<'a>(&mut self, value: &Value, phrase: &'a str) -> Option<&'a str> {
        match phrase.strip_suffix(')') {
            Some(inside) => self.value(value, inside)?.strip_suffix('('),
            None if phrase.ends_with('U') || value.as_verb().is_none_or(|verb| verb.as_primitive().is_some()) => {
                self.value(value, phrase)
            }
            None => None,
        }
    }
}

fn modifier<'a>(modifier: &Modifier, phrase: &'a str) -> Option<&'a str> {
    phrase.strip_suffix(modifier.spelling()?).map(str::trim_ascii_end)
}
