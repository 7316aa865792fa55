//! The grammars in `grammar/` against the lexer and the compiler of control structures, on seeded random text.

use crate::support::ebnf::Grammar;
use fastrand::Rng;
use minij::Interpreter;

/// `None` for an open quote.
fn words_by_grammar(grammar: &Grammar, text: &[u8]) -> Option<Vec<Vec<u8>>> {
    let (mut words, mut start) = (Vec::new(), 0);
    while start < text.len() {
        if grammar.ends("blank", text, start).is_empty() {
            let end = grammar.ends("word", text, start).pop_last()?;
            words.push(text[start..end].to_vec());
            start = end;
        } else {
            start += 1;
        }
    }
    Some(words)
}

#[test]
fn the_lexer_forms_the_words_of_the_grammar() {
    let pieces = [
        "a", "Z", "NB", "NB.", "1", "0", "_", ".", ":", " ", " ", "\t", "\n", "'", "''", "{", "{{", "}}", "+", "(", "é",
    ];
    let (grammar, mut j, mut rng) = (Grammar::read("grammar/words.ebnf"), Interpreter::new(), Rng::with_seed(1));
    for _ in 0..5000 {
        let text: String = (0..rng.usize(1..9)).filter_map(|_| rng.choice(pieces)).collect();
        j.set("text", &*text).unwrap();
        let boxes = j.evaluate(";: text").ok().map(|words| words.unwrap().boxes().unwrap_or_default());
        let words = boxes.map(|boxes| boxes.iter().map(|word| word.atoms::<u8>().unwrap().to_vec()).collect());
        assert_eq!(words, words_by_grammar(&grammar, text.as_bytes()), "{text:?}");
    }
}

const SHAPES: [&str; 9] = [
    "if. * do. * end.",
    "if. * do. * elseif. * do. * else. * end.",
    "while. * do. * break. end.",
    "whilst. * do. * continue. end.",
    "for. * do. * end.",
    "for_name. * do. * end.",
    "select. * case. * do. * fcase. * do. * end.",
    "try. * catch. * catchd. * catcht. * end.",
    "assert. sentence * return. throw. goto_name.",
];

fn random_block(rng: &mut Rng, depth: usize) -> Vec<&'static str> {
    if depth == 0 || rng.bool() {
        return vec!["sentence"; rng.usize(0..2)];
    }
    let shape = SHAPES[rng.usize(..SHAPES.len())];
    shape.split(' ').flat_map(|word| if word == "*" { random_block(rng, depth - 1) } else { vec![word] }).collect()
}

#[test]
fn the_compiler_takes_the_bodies_of_the_grammar() {
    let all_words: Vec<&str> = SHAPES.iter().flat_map(|shape| shape.split(' ')).filter(|&word| word != "*").collect();
    let (grammar, mut j, mut rng) = (Grammar::read("grammar/control.ebnf"), Interpreter::new(), Rng::with_seed(1));
    let mut verdicts = [0, 0];
    for _ in 0..3000 {
        let mut words = random_block(&mut rng, 3);
        for _ in 0..rng.usize(0..3) {
            let at = rng.usize(..=words.len());
            let removed = at..words.len().min(at + rng.usize(0..2));
            words.splice(removed, rng.bool().then(|| all_words[rng.usize(..all_words.len())]));
        }
        words.push("label_name.");
        let text = words.concat();
        let is_grammatical = grammar.ends("block", text.as_bytes(), 0).contains(&text.len());
        let outcome = j.evaluate(&format!("3 : '{}'", words.join(" ")));
        if !outcome.as_ref().is_err_and(|error| error.to_string().contains("in no loop")) {
            assert_eq!(
                outcome.err().map(|error| error.class()),
                (!is_grammatical).then_some("control error"),
                "{words:?}"
            );
            verdicts[usize::from(is_grammatical)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}
