//! Random sentences: grown from a grammar, or made by mutating those of the golden transcripts.
//! None can write a file, run a command or leave the interpreter.

use crate::support::files;
use fastrand::Rng;

const NOUNS: &str = "0|1|2|3|_1|_2|7|64|0.5|_2.5|1e15|1e308|1e_308|_|__|_.|1e10|9223372036854775807|_9223372036854775808|\
    4611686018427387904|4294967296|2147483648|1r3|_7r2|5x|100000000000000000000x|2j3|0j_1|_j_|0 1|1 0 1|1 2 3|3 1 2 0|_1 0 1|2 2|0 0|\
    1.5 _ 2|'a'|'abc'|''|'1 2'|'+/'|' a b'|a.|a:|(,0)|(,2)|(i.0)|(i.0 3)|(i.3 0)|(i.2 0 2)|(0$a:)|(0$1x)|(i.2 3)|(i.3 3)|(i.2 2 2)|\
    (i.20 3)|(0.5+i.17 2)|(i.70)|(i.1e5)|(70$0 1)|(2 2$'ab')|(<1)|(<<0)|(<<<1)|(<'')|(<0 1)|(1;2)|(0;0 1)|('ab';1 2)|(1;<2;3)|\
    (2 2$1;'a')|(u:955 97)|(10 u:128512 97)|(s:' a b')|(0 1e9$0)|(1e9 0$0)|((60$1)$1)|(+`-)|(+`]`[)|(<'+')|(3!:1 i.2)|a|b";
const VERBS: &str = "= < <. <: > >. >: + +. +: * *. *: - -. -: % %. %: ^ ^. $ $. $: ~. ~: | |. |: , ,. ,: ; ;: # #. #: ! /: \\: [ ] [: \
    { {. {: {:: }. }: \". \": ? ?. A. C. e. E. i. i: I. j. L. o. p. p.. p: q: r. s: u: x: Z: 0: 1: _1: _: f g (3!:0) (3!:1) (3!:2) \
    (3!:3) (3!:4) (3!:5) (5!:1) (5!:2) (5!:4) (5!:5) (5!:6) (8!:0) (8!:1) (8!:2) (128!:0) (128!:1) (128!:2) (128!:3)";
const ADVERBS: &str = "~ / / \\ \\. /. /.. } b. f. M. ]: Broadcastly Broadcastly RankChain Explain (5!:0) (\"0) (\"1) (\"_1) \
    (^:_1) (^:2) (&.>) (;.0) (;.1) (;._2) (;.3) (;._3) (!.0) (`:6)";
const CONJUNCTIONS: &str = "\" @ @: & &: &. &.: ^: . : :. :: ;. !. ` `: @. L: S: H. m. F.. F.: F:. F:: [. ].";
const CONTROL: &str = "if. do. else. elseif. end. while. whilst. for. for_i. select. case. fcase. try. catch. catcht. \
    throw. break. continue. return. assert. goto_l. label_l. {{ }} ( ) =. =: ' NB. x y u v m n : _: a_: a_b_ a__b";

pub struct Sentences {
    random: Rng,
    golden: Vec<String>,
}

impl Sentences {
    pub fn new(seed: u64) -> Self {
        let texts = files("tests/golden", "txt").into_iter().map(|path| std::fs::read_to_string(path).unwrap());
        let sentences = |text: String| {
            text.lines().filter_map(|line| line.strip_prefix("   ")).map(String::from).collect::<Vec<_>>()
        };
        let golden =
            texts.flat_map(sentences).filter(|line| !line.is_empty() && is_harmless(line.as_bytes())).collect();
        Self { random: Rng::with_seed(seed), golden }
    }

    pub fn next(&mut self) -> Vec<u8> {
        match self.random.u8(0..20) {
            0..11 => self.noun(3).into(),
            11 => format!("{} =: {}", self.pick("f g", ' '), self.verb(3)).into(),
            12 => format!("{} =: {}", self.pick("a b", ' '), self.noun(1)).into(),
            13 => self.verb(4).into(),
            14 => format!("{{{{ {} }}}}\"0 i. 7", self.body(2)).into(),
            _ => self.mutant(),
        }
    }

    fn pick(&mut self, words: &'static str, separator: char) -> &'static str {
        self.random.choice(words.split(separator).collect::<Vec<_>>()).unwrap()
    }

    fn noun(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.pick(NOUNS, '|').into() };
        let inner = self.random.u32(0..=depth) / 2;
        match self.random.u8(0..5) {
            0..2 => format!("({} ({}))", self.verb(depth), self.noun(inner)),
            _ => format!("(({}) {} ({}))", self.noun(inner), self.verb(depth), self.noun(inner)),
        }
    }

    fn verb(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.pick(VERBS, ' ').into() };
        match self.random.u8(0..12) {
            0..4 => self.verb(0),
            4..7 => format!("({} {})", self.operand(depth), self.pick(ADVERBS, ' ')),
            7..10 => format!("({} {} {})", self.operand(depth), self.pick(CONJUNCTIONS, ' '), self.operand(depth)),
            10 => format!("({} {})", self.verb(depth), self.verb(depth)),
            _ => format!("({} {} {})", self.operand(depth), self.verb(depth), self.verb(depth)),
        }
    }

    fn operand(&mut self, depth: u32) -> String {
        if self.random.u8(0..4) == 0 { self.noun(0) } else { self.verb(depth) }
    }

    fn body(&mut self, depth: u32) -> String {
        let sentence = format!("{} {} {} y", self.pick("|a =.|y =.|b =:|a =. a ,", '|'), self.noun(0), self.verb(1));
        let Some(depth) = depth.checked_sub(1) else { return sentence };
        let (first, second) = (self.body(depth), self.body(depth));
        match self.random.u8(0..6) {
            0 => format!("if. {sentence} do. {first} else. {second} end."),
            1 => format!("for_i. {} do. {first} end. {second}", self.noun(0)),
            2 => format!("try. {first} catch. {second} end."),
            3 => format!("select. y case. {} do. {first} fcase. do. {second} end.", self.noun(0)),
            4 => format!("{first} {} {second}", self.pick(CONTROL, ' ')),
            _ => format!("{first}\n{second}"),
        }
    }

    fn mutant(&mut self) -> Vec<u8> {
        let original = self.golden[self.random.usize(..self.golden.len())].clone();
        let mut words: Vec<&str> = original.split(' ').collect();
        for _ in 0..self.random.u8(1..=2) {
            let at = self.random.usize(..words.len());
            match self.random.u8(0..7) {
                0..3 => words[at] = self.pick(NOUNS, '|'),
                3 => words[at] = self.pick(VERBS, ' '),
                4 => words.insert(at, self.pick(ADVERBS, ' ')),
                5 => words.insert(at, self.pick(CONTROL, ' ')),
                _ => words.insert(at, words[self.random.usize(..words.len())]),
            }
        }
        let mut bytes = words.join(" ").into_bytes();
        if self.random.u8(0..4) == 0 {
            bytes.insert(self.random.usize(..=bytes.len()), self.random.u8(..));
        }
        if is_harmless(&bytes) { bytes } else { original.into() }
    }
}

/// Whether the text has no foreign, and no name long enough to be the library's.
fn is_harmless(text: &[u8]) -> bool {
    let is_long_name =
        |word: &[u8]| word.iter().filter(|byte| byte.is_ascii_alphabetic()).count() > 2 && !word.ends_with(b".");
    let mut words = text.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'.');
    !text.windows(2).any(|pair| pair == b"!:") && !words.any(is_long_name)
}
