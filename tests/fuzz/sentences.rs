//! Random sentences: grown from a grammar, or made by mutating those of the golden transcripts.
//! None can write a file, run a command or leave the interpreter.

use crate::support::files;
use fastrand::Rng;

const NOUNS: &str = "0|1|2|3|_1|_2|7|64|0.5|_2.5|1e15|1e308|1e_308|_|__|_.|1e10|9223372036854775807|_9223372036854775808|\
    4611686018427387904|4294967296|2147483648|1r3|_7r2|5x|100000000000000000000x|2j3|0j_1|_j_|0 1|1 0 1|1 2 3|3 1 2 0|_1 0 1|2 2|0 0|\
    1.5 _ 2|'a'|'abc'|''|'1 2'|'+/'|'%5.2d%s'|'%x'|'a,\"b'|' a b'|a.|a:|(,0)|(,2)|(i.0)|(i.0 3)|(i.3 0)|(i.2 0 2)|(0$a:)|(0$1x)|(i.2 3)|(i.3 3)|(i.2 2 2)|\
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

const LIBRARY: &str = "dlb dtb dltb deb rplc tolower cut cutopen splitstring joinstring chopstring rxmatch rxmatches \
    rxrplc rxall sprintf hfd dfh ucp utf8 charsub ljust foldtext list expand todate todayno isotimestamp tsrep help \
    cutLF boxopen compare rxfrom cprintf viewmat@] plot@] 3!:10 3!:11 3!:12 128!:6 7!:5";
/// Parts of words, and bytes that are no part of any.
const FRAGMENTS: &str = "0|1|9|12|99999999999999999999|_|__|.|:|.|:| | |e|e_|j|r|x|p|b|ad|ar|f|z|'|''|(|)|{|}|{{|}}|)n|)m|\
    NB.|if|do|for_|a|_a_|=|+|-|\"|\t|\r|\n|\0|é|\u{a0}|’";

pub fn pick(random: &mut Rng, words: &'static str, separator: char) -> &'static str {
    random.choice(words.split(separator).collect::<Vec<_>>()).unwrap()
}

/// For the lexer: pieces of numbers, names and strings, run together.
pub fn characters(random: &mut Rng) -> Vec<u8> {
    let mut bytes: Vec<u8> = (0..random.u8(1..10)).flat_map(|_| pick(random, FRAGMENTS, '|').bytes()).collect();
    if random.u8(..4) == 0 {
        bytes.insert(random.usize(..=bytes.len()), random.u8(128..));
    }
    bytes
}

/// For the parser: words in any order, as a sentence or as the body of a definition that runs more than once.
pub fn words(random: &mut Rng) -> String {
    let word = |random: &mut Rng| match random.u8(..10) {
        0..2 => pick(random, NOUNS, '|'),
        2..4 => pick(random, VERBS, ' '),
        4 => pick(random, ADVERBS, ' '),
        5 => pick(random, CONJUNCTIONS, ' '),
        6..9 => pick(random, "( ) ( ) =. =: x y y u v a f", ' '),
        _ => pick(random, CONTROL, ' '),
    };
    let text = (0..random.u8(1..8)).map(|_| word(random)).collect::<Vec<_>>().join(" ");
    let quoted = text.replace('\'', "''");
    match random.u8(..8) {
        0 => format!("{{{{ {text} }}}}\"0 i. 5"),
        1 => format!("2 (4 : '{quoted}' :: 0:)&> 1 ; 2 ; 0.5 ; 'a' ; 3 4"),
        2 => format!("(13 : '{quoted}') 2"),
        3 => format!("+ (2 : '{quoted}') 1"),
        4 => format!("- ({text}) 2"),
        5 => format!("trace '{quoted}'"),
        _ => text,
    }
}

/// The harmless sentences of the golden transcripts.
pub fn golden() -> Vec<String> {
    let texts = files("tests/golden", "txt").into_iter().map(|path| std::fs::read_to_string(path).unwrap());
    let sentences =
        |text: String| text.lines().filter_map(|line| line.strip_prefix("   ")).map(String::from).collect::<Vec<_>>();
    texts.flat_map(sentences).filter(|line| !line.is_empty() && is_harmless(line.as_bytes())).collect()
}

/// For the evaluator: sentences that mostly parse.
pub struct Sentences<'a> {
    pub random: &'a mut Rng,
    pub golden: &'a [String],
}

impl Sentences<'_> {
    pub fn any(&mut self) -> Vec<u8> {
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
        pick(self.random, words, separator)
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
        let Some(depth) = depth.checked_sub(1) else {
            let verbs = if self.random.u8(..8) == 0 { LIBRARY } else { VERBS };
            return format!("({})", self.pick(verbs, ' '));
        };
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
pub fn is_harmless(text: &[u8]) -> bool {
    let is_long_name =
        |word: &[u8]| word.iter().filter(|byte| byte.is_ascii_alphabetic()).count() > 2 && !word.ends_with(b".");
    let mut words = text.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'.');
    !text.windows(2).any(|pair| pair == b"!:") && !words.any(is_long_name)
}

/// A chart of awkward numbers, in text or as an SVG in the console's own folder.
pub fn chart(random: &mut Rng) -> String {
    const NUMBERS: &str = "0 0 1 1 2 _1 0.1 0.3 1e_320 1e_300 1e15 1.000000000000001 1e308 _1e308 1.7e308 _ __ _.";
    const OPTIONS: &str = "dot|bar|hist|hist|xlog|ylog|keys a b c|title é|xlabel a b|ycaption \"|file chart.svg";
    let length = random.usize(1..5);
    let options: Vec<_> = (0..random.u8(..5)).map(|_| pick(random, OPTIONS, '|')).collect();
    let [x, y] =
        [1, 2].map(|rows| (0..rows * length).map(|_| pick(random, NUMBERS, ' ')).collect::<Vec<_>>().join(" "));
    match random.u8(..5) {
        0 => format!("'chart.svg' viewmat (2 {length} $ {y}) ; 'title'"),
        1 | 2 => format!("'{}' plot ({x}) ; 2 {length} $ {y}", options.join(";")),
        _ => format!("'{}' plot {y}", options.join(";")),
    }
}
