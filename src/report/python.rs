//! The habits of Python, each with its spelling in J.

use super::line::Line;
use super::trial::Verdict;
use crate::display::text::escaped;
use crate::eval::{Interpreter, Part};
use crate::help::names::{self, Names};
use crate::help::phrasebook::{Phrase, phrases_with};
use crate::syntax::words::{Word, WordKind, Words};

/// J reads each of these as other words. Those of two characters often give a result, and so no error.
const OPERATORS: [(&str, &str); 8] =
    [("==", "="), ("!=", "~:"), ("<=", "<:"), (">=", ">:"), ("**", "^"), ("//", "<.@%"), ("/", "%"), ("@", "+/ .*")];

pub struct Habits<'a> {
    line: &'a Line<'a>,
    names: Names,
}

impl<'a> Habits<'a> {
    pub fn new(j: &Interpreter, line: &'a Line<'a>) -> Self {
        Self { line, names: names::visible(j) }
    }

    /// Whether it is worth looking for an operator in a sentence that worked.
    pub fn may_have_operator(text: &[u8]) -> bool {
        text.windows(2).any(|pair| OPERATORS.iter().any(|(python, _)| python.as_bytes() == pair))
    }

    fn text(&self, word: &Word) -> String {
        escaped(self.line.spelling(word))
    }

    /// A name with no global value is taken for a local noun.
    fn is_noun_name(&self, name: &str) -> bool {
        self.names.get(name).map_or(!matches!(name, "u" | "v"), |part| *part == Some(Part::Noun))
    }

    /// `a[0]`, `a[1, 2]` and slices.
    pub fn brackets(&self) -> Option<String> {
        self.line.words.iter().filter(|word| word.kind == WordKind::Name).find_map(|word| {
            let name = Some(self.text(word)).filter(|name| self.is_noun_name(name))?;
            let after = self.line.text[word.span.end..].strip_prefix(b"[")?;
            let index = escaped(&after[..memchr::memchr(b']', after)?]);
            Some(format!("brackets do not index in J: {name}[{index}] is  {}", selection(&name, &index)?))
        })
    }

    /// `a.shape`, `v.sum()` and `np.sqrt(v)`.
    pub fn attribute(&self, j: &mut Interpreter) -> Option<String> {
        self.line.words.windows(2).find_map(|pair| {
            let (dotted, name) = (self.text(&pair[0]), self.text(&pair[1]));
            let owner = dotted.strip_suffix('.').filter(|_| pair[0].span.end == pair[1].span.start)?;
            // In J itself, `i.size` is a verb and its argument.
            let is_j = j.primitive(&dotted).is_ok()
                && !self.names.get(owner).is_some_and(|part| *part == Some(Part::Noun) && self.is_unknown(&pair[1]));
            let is_attribute = pair[0].kind == WordKind::Spelling && owner.starts_with(char::is_alphabetic) && !is_j;
            translations(&name, Some(owner)).filter(|_| is_attribute)
        })
    }

    fn is_unknown(&self, name: &Word) -> bool {
        !self.names.contains_key(&self.text(name)) || self.line.text[name.span.end..].starts_with(b"()")
    }

    /// `len(a)`, for a name that has no value.
    pub fn call(&self, name: &str) -> Option<String> {
        let is_call = |word: &Word| self.text(word) == name && self.line.text[word.span.end..].starts_with(b"(");
        match name {
            _ if !self.line.words.iter().any(is_call) => None,
            "print" => Some("Python's print(a) is  echo a".into()),
            "range" => Some("Python's range(5) is  i. 5".into()),
            _ => translations(name, None),
        }
    }

    /// `v == 1`, `v ** 2`, `v / 2` and their kin.
    pub fn operators(&self, j: &mut Interpreter) -> Option<String> {
        let line = self.line;
        let (mut mended, mut copied, mut found, mut is_at_fault) = (Vec::new(), 0, Vec::new(), false);
        for (at, word) in line.words.iter().enumerate() {
            let Some((python, ours)) = self.operator_at(j, at).filter(|_| word.span.start >= copied) else { continue };
            mended.extend([&line.text[copied..word.span.start], ours.as_bytes()].concat());
            copied = word.span.start + python.len();
            is_at_fault |= line.focus == Some(word.span.start);
            if !found.contains(&(python, ours)) {
                found.push((python, ours));
            }
        }
        mended.extend(&line.text[copied..]);
        let is_sure = found.iter().any(|(python, _)| python.len() > 1);
        let is_true =
            is_sure || (!found.is_empty() && line.focus.is_some() && line.is_mended_by(j, &mended, is_at_fault));
        let spellings: Vec<_> = found.iter().map(|(python, ours)| format!("{python} is {ours}")).collect();
        is_true.then(|| format!("Python's {} in J, as in\n{}", spellings.join(" and "), escaped(mended.trim_ascii())))
    }

    fn operator_at(&self, j: &mut Interpreter, at: usize) -> Option<(&'static str, &'static str)> {
        let (line, start) = (self.line, self.line.words[at].span.start);
        let &(python, ours) = OPERATORS.iter().find(|(python, _)| line.text[start..].starts_with(python.as_bytes()))?;
        let [last, next, ..] = line.words.get(at + python.len() - 1..)? else { return None };
        if last.span.end != start + python.len() || line.spelling(next) == b")" {
            return None;
        }
        // People who mean J's `x * * y`, x with the sign of y, write it close and have no use for a constant y.
        let is_sign = python == "**" && next.kind != WordKind::Numbers && next.span.start == last.span.end;
        (!is_sign && self.ends_noun(j, at.checked_sub(1)?)).then_some((python, ours))
    }

    /// Whether a noun ends with this word, and is not the operand of a conjunction as in `+"1/`.
    fn ends_noun(&self, j: &mut Interpreter, last: usize) -> bool {
        let (line, words) = (self.line, &self.line.words);
        let first = match words[last].kind {
            WordKind::Numbers | WordKind::String => Some(last),
            WordKind::Name => self.is_noun_name(&self.text(&words[last])).then_some(last),
            _ => self.opening(last).filter(|&first| {
                let group = &line.text[words[first].span.through(words[last].span).range()];
                !matches!(line.verdict_on(j, group), Verdict::Fails(_))
            }),
        };
        first.is_some_and(|first| first == 0 || !line.is_conjunction(j, &words[first - 1]))
    }

    /// The parenthesis that this word closes.
    fn opening(&self, closing: usize) -> Option<usize> {
        let mut depth = 0;
        let opening = (0..=closing).rev().find(|&at| {
            let spelling = self.line.spelling(&self.line.words[at]);
            depth += i32::from(spelling == b")") - i32::from(spelling == b"(");
            depth <= 0
        });
        opening.filter(|&opening| depth == 0 && opening < closing)
    }
}

/// The J for an index, where it is made of plain numbers, names and colons.
fn selection(array: &str, index: &str) -> Option<String> {
    let operand = |text: &str| match text.strip_prefix('-') {
        Some(digits) => digits.parse::<u64>().ok().map(|number| format!("_{number}")),
        None => (!text.is_empty() && text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_'))
            .then(|| text.to_owned()),
    };
    let index = index.replace(' ', "");
    let axes: Vec<Vec<&str>> = index.split(',').map(|axis| axis.split(':').collect()).collect();
    Some(match axes.iter().map(Vec::as_slice).collect::<Vec<_>>()[..] {
        [[item]] | [[item], ["", ""]] => format!("{} {{ {array}", operand(item)?),
        [["", ""], [column]] => format!("{} {{\"_1 {array}", operand(column)?),
        [["", "", "-1"]] => format!("|. {array}"),
        [[start, end]] => {
            let taken = if end.starts_with('-') { "}." } else { "{." };
            let dropped = if start.starts_with('-') { "{." } else { "}." };
            match (start.is_empty(), end.is_empty()) {
                (true, _) => format!("{} {taken} {array}", operand(end)?),
                (_, true) => format!("{} {dropped} {array}", operand(start)?),
                _ if start.starts_with('-') => return None,
                _ => format!("{} }}. {} {taken} {array}", operand(start)?, operand(end)?),
            }
        }
        _ => format!("(< {}) {{ {array}", index.split(',').map(operand).collect::<Option<Vec<_>>>()?.join(" , ")),
    })
}

/// A few of the phrasebook's rows for a word. A method's row is put in terms of the user's own array.
fn translations(word: &str, owner: Option<&str>) -> Option<String> {
    const MOST: usize = 3;
    let line = |Phrase { numpy, j, .. }: &Phrase| match (numpy.split_once('.'), owner) {
        (Some((array, rest)), Some(owner)) if array.len() == 1 && !matches!(owner, "np" | "numpy" | "linalg") => {
            format!("NumPy's {owner}.{rest} is  {}", renamed(j, array, owner))
        }
        _ => format!("NumPy's {numpy} is  {j}"),
    };
    let lines: Vec<String> = phrases_with(word).iter().take(MOST).map(line).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn renamed(sentence: &str, old: &str, new: &str) -> String {
    let uses = Words::new(sentence.as_bytes()).filter(|word| sentence.get(word.span.range()) == Some(old));
    let mut sentence = sentence.to_owned();
    uses.collect::<Vec<_>>().iter().rev().for_each(|word| sentence.replace_range(word.span.range(), new));
    sentence
}
