//! When an entry is complete.

use crate::syntax::words::{self, WordKind, Words};

/// Whether the text stops inside `{{ … }}`, or before the `)` that ends a body.
pub fn is_unfinished(text: &str) -> bool {
    let (mut sentence, mut bodies) = (String::new(), 0);
    for line in text.lines() {
        if bodies > 0 {
            bodies -= usize::from(line.trim() == ")");
            continue;
        }
        sentence.extend([line, "\n"]);
        if !words::has_open_definition(sentence.as_bytes()) {
            bodies = bodies_opened(&std::mem::take(&mut sentence));
        }
    }
    bodies > 0 || !sentence.is_empty()
}

/// Only running a sentence shows for certain whether it reads a body. These are the usual ways.
fn bodies_opened(sentence: &str) -> usize {
    let mut depth = 0;
    let outside_braces = Words::new(sentence.as_bytes()).filter(|word| {
        depth += i32::from(word.kind == WordKind::OpenBraces) - i32::from(word.kind == WordKind::CloseBraces);
        depth == 0 && !matches!(word.kind, WordKind::Comment | WordKind::LineEnd)
    });
    let words: Vec<&[u8]> = outside_braces.map(|word| &sentence.as_bytes()[word.span.range()]).collect();
    let opens = |&at: &usize| match words[at..] {
        [_, b"=:" | b"=.", ..] => false,
        [b":" | b"def", b"0", ..] | [b"define", ..] => at > 0,
        [b"Note", _, ..] => at == 0,
        _ => false,
    };
    (0..words.len()).filter(opens).count()
}

#[cfg(test)]
mod tests {
    use super::is_unfinished;

    #[test]
    fn definitions_wait_for_their_ends() {
        for text in
            ["f =: {{", "f =: {{\n{{ y }}", "f =: 3 : 0", "f =: verb define\ny", "(0 : 0) , 0 :0\na\n)", "Note 'a'"]
        {
            assert!(is_unfinished(text), "{text}");
        }
    }

    #[test]
    fn other_entries_run_at_once() {
        for text in ["", "'{{'", "1 NB. 3 : 0", "f =: 3 : 0\n'{{\n)", "define =: 3", "{{ 0 : 0 }}", "(1 + 2", "'open"] {
            assert!(!is_unfinished(text), "{text}");
        }
    }
}
