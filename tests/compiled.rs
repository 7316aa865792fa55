//! Compiled code changes no answer: random definitions print the same with fast paths on and off.
//!
//! `DEFINITIONS_SECONDS=1800 cargo test --test main compiled` goes on with new seeds for that long,
//! from `DEFINITIONS_SEED`.

use crate::support::{finish, minij};
use fastrand::Rng;
use std::time::{Duration, Instant};

/// A capital letter in a form stands for one of that letter's forms. From a certain depth, only for one of its words.
struct Letter {
    letter: char,
    words: &'static str,
    forms: &'static [&'static str],
}

fn expand(form: &str, letters: &[Letter], depth: usize, random: &mut Rng) -> String {
    let mut text = String::new();
    let mut characters = form.chars().peekable();
    while let Some(character) = characters.next() {
        // `E.` and `L.` are J's own words.
        let letter = letters.iter().find(|it| it.letter == character && characters.peek() != Some(&'.'));
        match letter {
            Some(Letter { words, forms, .. }) => {
                match random.choice(*forms).filter(|_| depth > 0 && random.u8(..4) > 0) {
                    Some(form) => text += &expand(form, letters, depth - 1, random),
                    None => {
                        text +=
                            &expand(random.choice(words.split("  ").collect::<Vec<_>>()).unwrap(), letters, 0, random)
                    }
                }
            }
            None => text.push(character),
        }
    }
    text
}

const SMALL_SETUP: &str = "run =: \".
forget =: 4!:55
push =: ,
mark =: 1:`[`]}
put =: {{ 7 x} y }}
twice =: {{ u u y }}
bump =: {{ g =: g + 1 }}
swap =: {{ if. 0 = 4!:0 <'h' do. h =: - else. h =: 2 end. y }}
show =: 128!:3@(3!:1)@(;&0)
try =: {{ (show@:u) :: (13!:11@('' [ ])) }}
";

/// Statements, nouns, monads, dyads, locals and indices. Nothing lets an array grow faster than by a few items at a time.
const SMALL: &[Letter] = &[
    Letter {
        letter: 'S',
        words: "V =. N  V =. V + 1  V =. V  g =: N  N  V =. N J} V  a =. N J} a  b =. N J} b  g =: N J} g  a =. a , J",
        forms: &[
            "V =. N",
            "V =. N",
            "V =. N",
            "g =: N",
            "S\nS",
            "S\nS",
            "S\nS\nS",
            "a =. J mark a",
            "a =. a_: , 1",
            "a =. J put a",
            "b =. b push J",
            "g =: g , J",
            "g =: J mark g",
            "a =. M&.(J&{) a",
            "a =. N (<J)} a",
            "b =. b (, M) J",
            "V =. 2 3 $ N",
            "a =. 3 3 $ k\na =. V (< J , J)} a",
            "a =. 3 3 $ k\na =. (N) (< J , V)} a",
            "a =. J (< V)} a",
            "'a b' =. N",
            "'b c' =. N ; N",
            "'y a' =. y ; a",
            "('c';'a') =. N",
            "f =. P",
            "f =. J",
            "h =: P",
            "h =: J",
            "if. 0 = 5 | t =: t + 1 do. f =. W end.",
            "if. 0 = 7 | t =: t + 1 do. h =: W end.",
            "if. N do. S end.",
            "if. V < J do. S else. S end.",
            "if. N do. S elseif. N do. S elseif. do. S end.",
            "for_i. i. 3 do. S end.",
            "for_i. 3 {. N do. S\nc =. c , i_index end.",
            "for. i. 4 do. S\nS end.",
            "for_i. i. 4 do. if. N do. continue. end. S if. i = 2 do. break. end. end.",
            "while. 40 > k =. k + 9 do. S end.",
            "whilst. 0 do. S end.",
            "try. S catch. S end.",
            "try. S\nS catch. a end.",
            "try. S\nS\nS catch. end.",
            "select. N case. 0 ; 1 do. S fcase. 2 do. S case. do. S end.",
            "if. N do. N return. end.",
            "assert. N",
        ],
    },
    Letter {
        letter: 'N',
        words: "V  V  V  V  y  g  J  J  i  2.5  9223372036854775807  1 2 3  0 1 1  2x  1j2  'abc'",
        forms: &[
            "(N) D N",
            "V D N",
            "V D V",
            "V + J",
            "M N",
            "M V",
            "M M V",
            "J { V",
            "(< J , V) { 3 3 $ V",
            "(< V , J) { V",
            "(< V) { V",
            "# V",
            "V =. N",
            "(V =. N) D V",
            "V D V =. N",
            "(run 'a =. 5') D a",
            "(b =. 1 2) ] (forget <'b') [ b",
            "a [ run 'c =. a'",
            "(bump 0) D g",
            "g D bump 0",
            "f N",
            "f + V",
            "h V",
            "J + h V",
            "- h V",
            "- f N",
            "V + f V",
            "h V + 1",
            "h swap V",
            "(h V) , swap 1",
            "M twice V",
            "(N J} a) ; a",
            "V&D N",
            "M^:J V",
            "+./ V = N",
            "(V < N) i. 1",
        ],
    },
    Letter {
        letter: 'M',
        words: "-  >:  <:  +:  *:  |  -.  <.  {.  {:  }.  |.  ,  ]  #  <  >  *  +/  1:",
        forms: &[
            "(M D M)",
            "(D M)",
            "(M@M)",
            "(M@:M)",
            "([: M M)",
            "(J D M)",
            "(M\"0)",
            "(D~)",
            "(D&J)",
            "(J&D)",
            "(M`M@.(0 < {.@,))",
            "(M`M`M@.(3 | #))",
            "(M^:(2 > #))",
            "(M&.>)",
            "(M&.-)",
            "(M :: M)",
            "f",
            "h",
            "(]`($:@}.)@.(1 < #))",
            "{{ M y }}",
        ],
    },
    Letter {
        letter: 'D',
        words: "+  +  -  *  %  <.  >.  |  <  =  ~:  >:  [  ]  -:  e.  {  (3 {. ,)  (2 {. ;)",
        forms: &["(D D D)", "(D M)", "(M@D)", "(M@:D)", "(D&M)", "(D~)", "(D\"0)", "(D`D@.(=&#))", "{{ x D y }}"],
    },
    // A name that called itself would only fill the stack, slowly.
    Letter { letter: 'P', words: "-  |.  (>:\"0)  (] , #)  {{ +: y }}", forms: &[] },
    Letter { letter: 'W', words: "2  -  /  ~  &  @", forms: &[] },
    Letter { letter: 'V', words: "a  a  b  b  c  y", forms: &[] },
    Letter { letter: 'J', words: "0  1  2  _1  3  (3 | k)", forms: &[] },
];

fn small_case(random: &mut Rng) -> String {
    let (body, result) = (
        expand("try. S catch. end.\ntry. S catch. end.\nS", SMALL, 3, random),
        ["\na ; b ; c ; y", ""][random.usize(..2)],
    );
    let arguments = "3 ; 1 2 3 ; 0 ; 4 5 6 ; 2 ; 1 0 1 ; 1.5 ; 2 7 1 ; 3 ; (i. 3 2) ; 1 ; 9 8 7";
    format!(
        "test =: 3 : 0\ni =. k =. c =. 0 [ b =. a =. 1 2 3 + 0\nf =. +:\n{body}{result}\n)\n\
         g =: 5 6 7 + 0 [ h =: t =: 2\n(test try&> {arguments}) , show g\n"
    )
}

const LARGE_SETUP: &str = "roll =: {{ 1000 | 2147483647 | 48271 * 2147483647 | *: 104729 + 7 * i. y }}
square =: 8 %~ 500 -~ roll 190 190
whole =: 3 -~ 7 | roll 190 190
bits =: 2 | roll 190 190
huge =: 9223372036854775000 + 800 | roll 190 190
holed =: _ (<5 7)} square
waves =: square j. |: whole
row =: 4 %~ 1 + roll 190
show =: 128!:3@(3!:1)@(;&0)
try =: {{ (show@:u) :: (13!:11@('' [ ])) }}
";

/// Statements, square tables, lists, monads and dyads, all on arrays that are large enough to fuse.
const LARGE: &[Letter] = &[
    Letter {
        letter: 'S',
        words: "V =. T",
        forms: &[
            "V =. T",
            "V =. T",
            "V =. V D T",
            "'a b' =. (T) ; T",
            "r =. R",
            "if. # y do. V =. T end.",
            "for. i. 2 do. V =. T end.",
        ],
    },
    Letter {
        letter: 'T',
        words: "V  V  y  y  square  whole  bits",
        forms: &[
            "(T) D T",
            "V D T",
            "V D T",
            "M T",
            "J D T",
            "(T) D J",
            "J |. T",
            "(J , J) |. T",
            "J |.\"1 T",
            "|: T",
            "J |.!.0 T",
            "(J , J) |.!.1 T",
            "|.!.0 T",
            "(R) D T",
            // As in J, one row that overflows has all the rows worked in floats, so these and the infixes keep clear of that.
            "(0.5 * R) D\"1 T",
            "(7 | R) D\"1 ] 7 | T",
            "(R) D/ R",
            "(T) D Broadcastly ,. R",
            "(,: R) D Broadcastly T",
            "(M@:D) / T ,: T",
            "(M D M) T",
            "(T) (M@:D) T",
            "190 190 {. (1 1 }. T) D _1 _1 }. T",
            "190 {. (}. T) D }: T",
            "190 190 $ (, T) D , T",
            "{{ y D M y }} T",
            "(- +/ % #)\"1 T",
            "0 |: T",
            "D/ (3 2 $ J , J , J , J , 1) |. T",
            "+/ +/ (2 2 2 $ J , J , J) |.!.0 T",
            "+/ 0.5 2 3 * (J , J , J) |.\"0 _ T",
            "D/ M (J , 1) |.\"0 _ T",
            "(T) D J , }: T",
            "(T) D (}. T) , J",
            "(T) D 0.5 ,. }:\"1 T",
            "(T) D (}.\"1 T) ,. J",
            "190 {. M 2 D/\\ 7 | T",
            // As in J, the products of neighbours may be negative zeros, though those of two atoms are not.
            "190 {.\"1 ] 0 + M 2 D~/\\\"1 ] 7 | T",
            "M (D M)^:3 T",
            "M (T) D^:2 T",
            "M (T) j. T",
            "where (J < T) ; (T) ; T",
            "M where (J > R) ; J ; T",
            "where bits ; (,. R) ; 0.5",
            "(V > T)} (T) ,: T",
            "M bits} J ,: T",
            "(2 | whole)} (T) ,: V",
            "(9 + 4 | J) o. (T) j. J",
            // A complex product is summed from the left, as in J, and so rounds otherwise than its definition.
            "190 190 $ 3 (0.5 _2 3&(+/ . *))\\ , 9 o. T",
            "190 190 $ ((i. 2 4) +/ . * M)\"1 ] _4 ]\\ , 9 o. T",
            "190 190 {. 3 3 (+/@,@:M);._3 T",
            "190 {.\"1 (2 }.\"1 T) D _2 }.\"1 T",
            "+/\"1 (T) D\"0 1 (1 2 3)",
        ],
    },
    Letter {
        letter: 'R',
        words: "row  r",
        forms: &[
            "+/ T",
            "+/\"1 T",
            ">./ T",
            // The least of a row that holds both zeros may be either.
            "0 + <./\"1 T",
            "{. T",
            "J {\"1 T",
            "(+/ % #) T",
            "(R) D R",
            "-/\"1 T",
            "row * +/ , T",
        ],
    },
    Letter { letter: 'M', words: "-  >:  +:  *:  |  -.  <.  -:  *  ]", forms: &[] },
    Letter { letter: 'D', words: "+  +  -  *  *  %  <.  >.  <  =  >:", forms: &[] },
    Letter { letter: 'V', words: "a  b  y", forms: &[] },
    Letter { letter: 'J', words: "1  2  _1  _3  0", forms: &[] },
];

fn large_case(random: &mut Rng) -> String {
    let result = ["T", "R", "a ; b ; r", "+/ , T"][random.usize(..4)];
    let (body, sentence) = (expand(&format!("S\nS\n{result}"), LARGE, 3, random), expand("T", LARGE, 3, random));
    let special = ["huge", "holed", "waves", "waves", "bits"][random.usize(..5)];
    format!(
        "test =: 3 : 0\nr =. row [ b =. a =. y\n{body}\n)\n\
         'a b y r' =: square ; whole ; {special} ; row\n\
         (test try&> square ; whole ; {special}) , \". try '{sentence}'\n"
    )
}

/// Each case prints one line.
fn compare(setup: &str, cases: &[String]) {
    let script = setup.to_owned() + &cases.concat();
    let [plain, tuned] = ["off", "on"].map(|paths| finish(minij().env("MINIJ_FAST_PATHS", paths), &script));
    let mut tuned_lines = tuned.output.lines();
    for (case, plain) in cases.iter().zip(plain.output.lines()) {
        assert_eq!(tuned_lines.next(), Some(plain), "\n{case}\n{}", tuned.errors);
    }
    assert_eq!(plain.output.lines().count(), cases.len(), "{}", plain.errors);
}

fn check(setup: &str, case: fn(&mut Rng) -> String, count: usize) {
    let number = |name| std::env::var(name).map_or(0, |text| text.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(number("DEFINITIONS_SECONDS"));
    for seed in number("DEFINITIONS_SEED").. {
        let mut random = Rng::with_seed(seed);
        compare(setup, &(0..count).map(|_| case(&mut random)).collect::<Vec<_>>());
        if Instant::now() >= end {
            return println!("up to seed {seed}, with {count} definitions each");
        }
    }
}

#[test]
fn random_definitions_agree_with_the_parser() {
    check(SMALL_SETUP, small_case, 600);
}

#[test]
fn random_formulas_on_large_arrays_agree_with_separate_verbs() {
    check(LARGE_SETUP, large_case, 12);
}
