//! The bytes of `3!:1`, to and from J and earlier releases.

use crate::support::{Finished, finish, minij, project_path};

/// The noun in each fixture. `nouns-0.bin` to `nouns-3.bin` are J's own `x 3!:1` of it.
const STORED: &str = "stored =: (2 2 $ 1 0) ; 'text' ; _7 258 ; 1.5 _ ; 1j_2 ; 1180591620717411303425x ; 1r3 _ ; (u: 955) ; \
    (10 u: 128512) ; (i. 0 3) ; < 1 ; < a:\n";

fn type_among_fixtures(sentences: &str) -> Finished {
    finish(minij().current_dir(project_path("tests/fixtures")), &format!("{STORED}{sentences}"))
}

#[test]
fn stored_nouns_still_open() {
    let run = type_among_fixtures(
        "bytes =: {{ fread 'nouns-' , (\": y) , '.bin' }}\n\
         (stored -: 3!:2@bytes)\"0 i. 4\n\
         (bytes -: 3!:1&stored)\"0 ] 2 3\n\
         3!:2 fread 'symbols.bin'\n",
    );
    assert_eq!(run.output, "1 1 1 1\n1 1\n`one `two\n", "{run:?}");
}

#[test]
fn corrupt_bytes_give_a_noun_or_a_domain_length_or_nonce_error() {
    let run = type_among_fixtures(
        "9!:1 ] 1\n\
         odd =: 0 1 2 4 32 64 127 128 227 255 { a.\n\
         corrupt =: {{ (? 2 * # y) (] {.~ (<. #)) ((? 2 # # odd) { odd) (? 2 # # y)} y }}\n\
         outcome =: 0:@(3!:1)@(3!:2) :: (13!:11@'')\n\
         /:~ 11 -.~ ~. {{ outcome corrupt (4 | y) 3!:1 stored , < s: ' a b' }}\"0 i. 4000\n",
    );
    assert_eq!((run.output.trim(), run.errors.as_str()), ("0 3 9", ""));
}

/// Each sentence gives 1. `same` also compares types, and `bytes` reads hexadecimal.
#[track_caller]
fn assert_all(sentences: &[String]) {
    let setup = "same =: -: *. -:&(3!:0) *. -:&$\nbytes =: {{ a. {~ 16 #. _2 ]\\ '0123456789abcdef' i. y }}\n";
    let run = finish(&mut minij(), &(setup.to_owned() + &sentences.join("\n")));
    assert_eq!((run.errors.as_str(), run.output.lines().count()), ("", sentences.len()));
    run.output.lines().zip(sentences).for_each(|(answer, sentence)| assert_eq!(answer, "1", "{sentence}"));
}

/// Checks each noun of a fixture, given its sentence, the x of `3!:1`, and its bytes in hexadecimal.
fn check_fixture(name: &str, check: impl Fn(&str, usize, &str) -> String) {
    let text = std::fs::read_to_string(project_path("tests/fixtures").join(name)).unwrap();
    let lines: Vec<&str> = text.lines().skip(1).map(str::trim).collect();
    let forms = lines.chunks(5).flat_map(|entry| (0..4).map(move |x| (entry[0], x, entry[1 + x])));
    assert_all(&forms.map(|(noun, x, digits)| check(noun, x, digits)).collect::<Vec<_>>());
}

#[test]
fn every_type_and_word_size_reads_as_it_was_stored() {
    for name in ["nouns-from-j.txt", "nouns-from-minij-1.txt"] {
        check_fixture(name, |noun, _, digits| format!("({noun}) same 3!:2 bytes '{digits}'"));
    }
}

#[test]
fn what_is_written_is_what_j_is_known_to_read() {
    check_fixture("nouns-from-minij-1.txt", |noun, x, digits| format!("'{digits}' -: , {x} (3!:3) {noun}"));
}

/// The answers are J's.
#[test]
fn the_formats_of_older_versions_of_j_open() {
    let sentences = [
        "12345678x same 3!:2 ] 3 (3!:4) 227 64 1 0 40 227 4 2 1 2 5678 1234",
        "_12345678x same 3!:2 ] 2 (3!:4) 225 64 1 0 20 225 4 2 1 2 _5678 _1234",
        "3r4 same 3!:2 ] 2 (3!:4) 225 128 1 0 24 48 225 4 1 1 1 3 225 4 1 1 1 4",
        "7 8 same 3!:2 ] 2 (3!:4) 4 0 2 1 2 7 8",
        "7 8 same 3!:2 , |.\"1 ] _4 ]\\ 2 (3!:4) 4 0 2 1 2 7 8",
        "(< 9) same 3!:2 ] 2 (3!:4) 32 0 1 0 20 4 0 1 0 9",
        "10009x same 3!:2 ] 2 (3!:4) 64 0 1 0 20 4 0 2 1 2 9 1",
        "'abcdefgh' same 3!:2 ] _8 }. 3!:1 'abcdefgh'",
    ];
    assert_all(&sentences.map(String::from));
}

#[test]
fn symbols_keep_their_text_and_its_type() {
    let symbols = "s: 'one' ; '' ; 'λ' ; (u: 955) ; 10 u: 128512";
    assert_all(&[0, 1, 2, 3].map(|x| format!("(same 3!:2@({x}&(3!:1))) {symbols}")));
}

#[test]
fn what_cannot_be_read_is_named() {
    for (words, phrases) in [
        ("227 65536 2 1 2 1 2", ["domain error", "without their text"]),
        ("227 65536 1 0 40", ["domain error", "without their text"]),
        ("227 4096 1 1 3 0", ["nonce error", "sparse"]),
        ("227 6 2 1 2 131073", ["nonce error", "2-byte"]),
    ] {
        let run = finish(&mut minij(), &format!("3!:2 ] 3 (3!:4) {words}"));
        assert!(phrases.iter().all(|phrase| run.errors.contains(phrase)), "{run:?}");
    }
}
