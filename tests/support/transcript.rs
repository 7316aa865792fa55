//! Replays a transcript: sentences after J's three-space prompt, each followed by what it prints.
//!
//! A row of a result can begin with three spaces too. So the text is never split beforehand: each
//! answer is matched where it should stand, and the next sentence is whatever follows it.

use super::console::Console;
use regex_lite::Regex;
use std::sync::LazyLock;

const PROMPT: &str = "   ";

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// As J prints it, with each error cut down to its class: `|length error`.
    Golden,
    /// With whole error reports.
    Reports,
    /// In a page of the manual: no spaces at the ends of lines, and an error in either form.
    Manual,
}

pub struct Difference {
    /// Counted from 0.
    pub line: usize,
    pub description: String,
}

pub struct Replay {
    pub differences: Vec<Difference>,
    /// The transcript with minij's answers.
    pub updated: String,
}

pub fn replay(console: &mut Console, transcript: &str, style: Style) -> Replay {
    let (mut rest, mut differences, mut updated) = (transcript, Vec::new(), String::new());
    while !rest.is_empty() {
        let start = transcript.len() - rest.len();
        let mut differ =
            |description| differences.push(Difference { line: transcript[..start].lines().count(), description });
        let Some(typed) = rest.strip_prefix(PROMPT) else {
            differ("a sentence must begin with three spaces".into());
            break;
        };
        let (sentence, after) = typed.split_at(sentence_length(typed));
        let Some(mut answer) = console.ask(sentence.strip_suffix('\n').unwrap_or(sentence)) else {
            differ(format!("{PROMPT}{sentence}--- minij crashed or hung"));
            break;
        };
        if style == Style::Manual {
            answer = answer.lines().map(|line| format!("{}\n", line.trim_end())).collect();
        }
        let expected = &after[..likely_answer_length(after)];
        if style == Style::Golden || (style == Style::Manual && expected.lines().any(|line| line.starts_with('|'))) {
            answer = with_class_only(&answer);
        }
        rest = after.strip_prefix(&answer).filter(|next| next.is_empty() || next.starts_with(PROMPT)).unwrap_or_else(
            || {
                differ(format!("{PROMPT}{sentence}--- expected\n{expected:.1500}--- minij\n{answer:.1500}"));
                &after[expected.len()..]
            },
        );
        updated.extend([PROMPT, sentence, &answer]);
    }
    Replay { differences, updated: updated + rest }
}

fn with_class_only(answer: &str) -> String {
    static REPORT: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"(?ms)^  × ([^:\n]+).*").unwrap());
    REPORT.replace(answer, "|$1\n").into_owned()
}

/// Where an answer that did not match seems to end: at a prompt followed by more than a row of a result.
fn likely_answer_length(text: &str) -> usize {
    let is_sentence = |line: &str| {
        line.strip_prefix(PROMPT).is_some_and(|typed| {
            typed.starts_with(|first: char| first.is_ascii_graphic())
                && !typed.chars().all(|character| "0123456789_.ejr \n".contains(character))
        })
    };
    text.split_inclusive('\n').take_while(|line| !is_sentence(line)).map(str::len).sum()
}

/// The length of the first line, with the lines of any definitions that it opens.
fn sentence_length(text: &str) -> usize {
    static PATTERNS: LazyLock<[Regex; 4]> = LazyLock::new(|| {
        [r"'[^']*'|NB\..*", r"\{\{([.:])?", r"\}\}([.:])?", r"(?:[\s(]:|\d :)\s*0([\w.])?|\bdefine\b|^\s*Note\b"]
            .map(|pattern| Regex::new(pattern).unwrap())
    });
    let [ignored, opening, closing, body] = &*PATTERNS;
    let (mut length, mut bodies, mut braces) = (0, 0, 0);
    let is_raw = text.lines().next().is_some_and(|first| first.contains("{{)n"));
    for line in text.split_inclusive('\n') {
        if bodies > 0 {
            bodies -= usize::from(line.trim() == ")");
        } else if braces > 0 && is_raw {
            braces -= usize::from(line.starts_with("}}"));
        } else {
            let code = ignored.replace_all(line, "''");
            // A pattern's group is a character that would make the match part of another word.
            let count = |pattern: &Regex| pattern.captures_iter(&code).filter(|found| found.get(1).is_none()).count();
            braces = (braces + count(opening)).saturating_sub(count(closing));
            bodies = if braces == 0 { count(body) } else { 0 };
        }
        length += line.len();
        if bodies + braces == 0 {
            break;
        }
    }
    length
}
