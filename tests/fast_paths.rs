//! A fast path changes no answer: each script prints the same however the interpreter is tuned.

use crate::support::{check_each, files, finish, minij};
use fastrand::Rng;

/// A variable for the environment, and a number of threads.
const TUNINGS: [(&str, &str, &str); 3] =
    [("MINIJ_SIMD", "baseline", "1"), ("MINIJ_SIMD", "avx2", "3"), ("MINIJ_SIMD", "widest", "2")];

#[test]
fn agree_with_the_plain_paths() {
    check_each(&files("tests/fast_paths", "ijs"), |path| {
        let run = |(variable, value, threads)| {
            let folder = tempfile::tempdir().unwrap();
            finish(
                minij().current_dir(&folder).env(variable, value).args(["--threads", threads, "--echo"]).arg(path),
                "",
            )
        };
        let plain = run(("MINIJ_FAST_PATHS", "off", "1"));
        if plain.status != Some(0) {
            return vec![format!("{} stopped early:\n{}", path.display(), plain.errors)];
        }
        let difference = |tuning| {
            let tuned = run(tuning);
            let lines = || plain.output.lines().zip(tuned.output.lines().chain(["(nothing)"]));
            let at = lines().position(|(plain, tuned)| plain != tuned)?;
            let context: Vec<&str> = plain.output.lines().take(at + 1).skip(at.saturating_sub(2)).collect();
            let found = tuned.output.lines().nth(at).unwrap_or(&tuned.errors);
            Some(format!("{} with {tuning:?}:\n{}\nbut found\n{found}", path.display(), context.join("\n")))
        };
        TUNINGS.into_iter().filter_map(difference).collect()
    });
}

const MONADS: &str =
    r"- + *: %: | <. >. >: +: -: * -. ^ % ] # {. {: }. }: |. , |: +/ -/ */ >./ +./ ~:/ +/\ >./\ +/\. 2:";
const DYADS: &str = "+ - * % <. >. | < <: = ~: > *. +. ^ , [ ] i.";

/// Phrases in which M stands for a monad, D for a dyad and N for a number.
const MONADIC_FORMS: &[&str] = &[
    "M D M",
    "D M",
    "M@:M",
    "M@M",
    "N D M",
    "M\"0",
    "M\"1",
    "D~",
    "D&N",
    "M`M@.(0 < {.)",
    "M^:(1 > {:)",
    "M&.:*:",
    "{{ (M y) D t [ t =. M y }}",
    "{{ if. 0 < {. y do. M y else. M y end. }}",
];
const DYADIC_FORMS: &[&str] = &["D D D", "D M", "M@:D", "D&M", "D~", "D/", "D\"1", "D\"0 1", "{{ M x D y }}"];

/// Fills in a phrase, with verbs nested up to this depth.
fn phrase(form: &str, depth: usize, random: &mut Rng) -> String {
    let word = |letter| {
        let (words, forms) = match letter {
            'M' => (MONADS, MONADIC_FORMS),
            'D' => (DYADS, DYADIC_FORMS),
            'N' => ("0 1 2 _3 0.5", &[][..]),
            'A' => ("bits integers floats small infinities", &[][..]),
            _ => return letter.to_string(),
        };
        match random.choice(forms).filter(|_| depth > 0 && random.u8(..3) > 0) {
            Some(form) => format!("({})", phrase(form, depth - 1, random)),
            None => format!("({})", random.choice(words.split(' ').collect::<Vec<_>>()).unwrap()),
        }
    };
    form.chars().map(word).collect()
}

#[test]
fn random_compositions_agree_with_the_loop_over_cells() {
    let mut random = Rng::with_seed(1);
    let makers = include_str!("fast_paths/frames.ijs").lines().take_while(|line| !line.starts_with("kinds"));
    let setup: String = makers.chain(["small =: 3 -~ 7 | roll"]).flat_map(|line| [line, "\n"]).collect();
    let sentences: Vec<String> = (0..600)
        .map(|case| {
            let (cells, width) = ([20, 130][case % 2], [1, 2, 3, 5, 9, 20][random.usize(..6)]);
            let forms = ["M\"1".into(), "M\"0".into(), format!("(A {width})&(D\"1)"), format!("(A {cells})&(D\"0 1)")];
            phrase(&format!("({}) try A {cells} {width}\n", forms[case / 2 % 4]), 2, &mut random)
        })
        .collect();
    let [plain, tuned] = ["off", "on"]
        .map(|paths| finish(minij().env("MINIJ_FAST_PATHS", paths), &(setup.clone() + &sentences.concat())));
    assert_eq!([&plain, &tuned].map(|run| run.output.lines().count()), [sentences.len(); 2], "{}", tuned.errors);
    for (sentence, (plain, tuned)) in sentences.iter().zip(plain.output.lines().zip(tuned.output.lines())) {
        assert_eq!(tuned, plain, "{sentence}");
    }
}
