//! Words coloured by part of speech. As in the paper, the hue is behind black text, which reads the
//! same on a light terminal and on a dark one.

use crate::eval::Part;
use crate::syntax::control;
use crate::syntax::words::{Word, WordKind, Words};

const RESET: &str = "\x1b[0m";
const DIM: &str = "\x1b[2m";
const MARKED: &str = "\x1b[1;7m";

/// Red, green and blue, and the nearest of the 256 colours.
type Hue = ([u8; 3], u8);

const NOUN: Hue = ([247, 194, 214], 218);
const VERB: Hue = ([217, 211, 255], 189);
const ADVERB: Hue = ([195, 239, 252], 159);
const CONJUNCTION: Hue = ([173, 242, 211], 158);
const CONTROL: Hue = ([255, 187, 174], 217);

pub fn dimmed(text: &str) -> String {
    format!("{DIM}{text}{RESET}")
}

/// The words of an entry. An open quote reaches only to the end of its line.
pub fn entry_words(text: &str) -> Vec<Word> {
    let mut start = 0;
    let in_line = |line: &str| {
        let offset = start;
        start += line.len() + 1;
        let moved = move |word: Word| Word { span: (offset + word.span.start..offset + word.span.end).into(), ..word };
        Words::new(line.as_bytes()).map(moved).collect::<Vec<_>>()
    };
    // The bytes of a character outside ASCII are a word each, and none of them is text.
    text.split('\n').flat_map(in_line).filter(|word| text.get(word.span.range()).is_some()).collect()
}

/// `part_of` knows names and primitives. The parenthesis at `cursor`, if there is one, is marked with its match.
pub fn coloured(text: &str, cursor: Option<usize>, part_of: impl Fn(&str) -> Option<Part>) -> String {
    let words = entry_words(text);
    let pair = cursor.and_then(|cursor| matching_pair(text, &words, cursor));
    let (mut painted, mut end) = (String::new(), 0);
    for word in &words {
        let spelling = &text[word.span.range()];
        let style = match word.kind {
            _ if pair.is_some_and(|pair| pair.contains(&word.span.start)) => Some(MARKED.into()),
            WordKind::Comment => Some(DIM.into()),
            WordKind::Numbers | WordKind::String | WordKind::OpenQuote => Some(escape(NOUN)),
            WordKind::OpenBraces | WordKind::CloseBraces => Some(escape(CONTROL)),
            _ if control::control_word(spelling.as_bytes()).is_some() => Some(escape(CONTROL)),
            _ => part_of(spelling).or_else(|| parameter_part(spelling)).map(hue).map(escape),
        };
        painted += &text[end..word.span.start];
        painted += &style.map_or_else(|| spelling.into(), |style: String| format!("{style}{spelling}{RESET}"));
        end = word.span.end;
    }
    painted + &text[end..]
}

fn parameter_part(name: &str) -> Option<Part> {
    match name {
        "x" | "y" | "m" | "n" => Some(Part::Noun),
        "u" | "v" => Some(Part::Verb),
        _ => None,
    }
}

fn hue(part: Part) -> Hue {
    match part {
        Part::Noun => NOUN,
        Part::Verb => VERB,
        Part::Adverb => ADVERB,
        Part::Conjunction => CONJUNCTION,
    }
}

fn escape(([red, green, blue], nearest): Hue) -> String {
    let lacks_true_colour = std::env::var_os("TERM_PROGRAM").is_some_and(|name| name == "Apple_Terminal");
    if lacks_true_colour {
        format!("\x1b[38;5;16;48;5;{nearest}m")
    } else {
        format!("\x1b[38;5;16;48;2;{red};{green};{blue}m")
    }
}

/// The offsets of the parenthesis under the cursor, or else just before it, and of its match.
fn matching_pair(text: &str, words: &[Word], cursor: usize) -> Option<[usize; 2]> {
    let (mut opened, mut pairs) = (Vec::new(), Vec::new());
    for word in words {
        match &text[word.span.range()] {
            "(" => opened.push(word.span.start),
            ")" => pairs.extend(opened.pop().map(|open| [open, word.span.start])),
            _ => {}
        }
    }
    [cursor, cursor.wrapping_sub(1)].iter().find_map(|at| pairs.iter().copied().find(|pair| pair.contains(at)))
}
