//! `Broadcastly` and its kin against a model that finds each cell by plain index arithmetic, as NumPy defines it.

use crate::support::console::Console;
use fastrand::Rng;

fn spelled(numbers: impl IntoIterator<Item = usize>) -> String {
    numbers.into_iter().fold("(2 }. 0 0".to_string(), |text, number| format!("{text} {number}")) + ")"
}

/// The frame of the result, unless the two cannot broadcast.
fn broadcast_frame(x: &[usize], y: &[usize]) -> Option<Vec<usize>> {
    let length = |frame: &[usize], from_end: usize| frame.iter().rev().nth(from_end).copied().unwrap_or(1);
    let axis = |from_end| match (length(x, from_end), length(y, from_end)) {
        (1, other) | (other, 1) => Some(other),
        (x, y) => (x == y).then_some(x),
    };
    (0..x.len().max(y.len())).rev().map(axis).collect()
}

/// Which cell of an argument meets a cell of the result.
fn source_cell(frame: &[usize], result_frame: &[usize], mut cell: usize) -> usize {
    let (mut source, mut stride) = (0, 1);
    for (&length, &result_length) in frame.iter().rev().zip(result_frame.iter().rev()) {
        source += cell % result_length % length * stride;
        (cell, stride) = (cell / result_length, stride * length);
    }
    source
}

fn random_frames(random: &mut Rng, longest: usize) -> [Vec<usize>; 2] {
    let common: Vec<usize> = (0..random.usize(0..=5)).map(|_| random.usize(1..=longest)).collect();
    [(); 2].map(|()| {
        let kept = &common[random.usize(0..=common.len() / 2)..];
        let length = |&length: &usize| match random.usize(0..60) {
            0 => 0,
            1 => length + 1,
            2..22 => 1,
            _ => length,
        };
        kept.iter().map(length).collect()
    })
}

/// Each verb tells its two cells apart in its result, where x is a multiple of 100000.
const VERBS: [(&str, &str); 5] =
    [("+", ""), ("{{ x + y }}\"0", ""), ("(+~ ])\"0", ""), ("(+&{.)\"1", "2"), ("{{ x +&({.@,) y }}\"2", "1 2")];

#[test]
fn pairs_the_cells_that_index_arithmetic_does() {
    let (mut random, mut console) = (Rng::with_seed(1), Console::start());
    for case in 0..1500 {
        let ([x, y], (verb, cell)) = (random_frames(&mut random, 3 + case % 3), VERBS[case % VERBS.len()]);
        let array = |frame: &[usize]| format!("((2 }}. 0 0 {cell}) $ ])\"0 i. {}", spelled(frame.iter().copied()));
        let sentence = format!("(x =: 100000 * {}) {verb} Broadcastly y =: {}", array(&x), array(&y));
        let Some(frame) = broadcast_frame(&x, &y) else {
            assert!(console.ask(&sentence).unwrap().contains("length error"), "{sentence}");
            continue;
        };
        let atom = |cell| 100_000 * source_cell(&x, &frame, cell) + source_cell(&y, &frame, cell);
        let atoms = spelled((0..frame.iter().product()).map(atom));
        let check = format!("(expected =: {} $ {atoms}) -: {sentence}", spelled(frame.iter().copied()));
        assert_eq!(console.ask(&check).unwrap(), "1\n", "{sentence}");
        assert_eq!(console.ask(&format!("expected -: \". x {verb} RankChain y")).unwrap(), "1\n", "{sentence}");
    }
}

#[test]
fn where_and_broadcast_take_the_atoms_that_index_arithmetic_does() {
    let (mut random, mut console) = (Rng::with_seed(2), Console::start());
    for _ in 0..400 {
        let [x, y] = random_frames(&mut random, 4);
        let mask: Vec<usize> = y.iter().map(|&length| if random.bool() { 1 } else { length }).collect();
        let [x_shape, y_shape, mask_shape] = [&x, &y, &mask].map(|shape| spelled(shape.iter().copied()));
        let arrays = format!("(3 | i. {mask_shape}) ; (100000 + i. {x_shape}) ; i. {y_shape}");
        let Some(shape) = broadcast_frame(&x, &y) else {
            assert!(console.ask(&format!("where {arrays}")).unwrap().contains("length error"), "{arrays}");
            continue;
        };
        let array = |atom: &dyn Fn(usize) -> usize| {
            format!("({} $ {})", spelled(shape.iter().copied()), spelled((0..shape.iter().product()).map(atom)))
        };
        let from = |own: &[usize], atom| source_cell(own, &shape, atom);
        let chosen = array(&|atom| if from(&mask, atom) % 3 > 0 { 100_000 + from(&x, atom) } else { from(&y, atom) });
        let stretched = array(&|atom| from(&y, atom));
        let check = format!("({chosen} -: where {arrays}) , {stretched} -: > {{: broadcast {arrays}");
        assert_eq!(console.ask(&check).unwrap(), "1 1\n", "{arrays}");
    }
}

#[test]
fn where_takes_any_type_and_any_size() {
    let mut console = Console::start();
    for check in [
        "(2 2 $ 'ab--') -: where (,. 1 0) ; 'ab' ; '-'",
        "(1 ; '') -: where 1 0 ; (1 ; 2) ; < < ''",
        "1r2 3 1r2 -: where 0.5 0 _. ; 1r2 ; 3",
        "((m * a) + (-. m) *\"1 b) -: where (m =: 2 | i. 301 1001) ; (a =: 7 * i. 301 1001) ; b =: i. 1001",
    ] {
        assert_eq!(console.ask(check).unwrap(), "1\n", "{check}");
    }
}

/// A definition hides its verb from the path that runs down columns, and `|:` by hand is the model for both.
#[test]
fn along_agrees_with_moving_the_axes_by_hand() {
    const VERBS: [&str; 7] = ["+/", "-/", ">./", "(+/ % #)", "+/@:*:", "([: - +/)", "{."];
    let (mut random, mut console) = (Rng::with_seed(3), Console::start());
    for case in 0..400 {
        let shape: Vec<usize> = (0..random.usize(..5)).map(|_| random.usize(usize::from(case % 4 > 0)..4)).collect();
        let axes: Vec<usize> = (0..shape.len()).filter(|_| random.bool()).collect();
        let kept = spelled((0..shape.len()).map(|axis| if axes.contains(&axis) { 1 } else { shape[axis] }));
        let (u, n, rank) = (VERBS[case % VERBS.len()], spelled(axes.iter().copied()), axes.len());
        let model = format!("{kept} ($,) {u}@,\"{rank} {n} |: a =: 7 | *: i. {}", spelled(shape.iter().copied()));
        let check = format!("(({u} Along (|. {n} - # $ a) a) ; {{{{ {u} y }}}} Along {n} a) = < {model}");
        assert_eq!(console.ask(&check).unwrap(), "1 1\n", "{check}");
        if let [axis] = axes[..] {
            let check = format!("({axis} |: +/\\ Along {axis} a) -: +/\\\"1 ] {axis} |: a");
            assert_eq!(console.ask(&check).unwrap(), "1\n", "{check} on {shape:?}");
        }
    }
}

type Formula = fn(i64, i64) -> i64;

/// Each has its dyads in another kind of place.
const FORMULAS: [(&str, Formula); 12] = [
    ("{{ y * x + y }}", |x, y| y * (x + y)),
    ("{{ t - x [ t =. x * y }}", |x, y| x * y - x),
    ("{{ for. i. 9 do. y =. x + y end. }}", |x, y| 9 * x + y),
    ("{{ x (] * +) y }}", |x, y| y * (x + y)),
    ("{{ x {{ x - y }} y }}", |x, y| x - y),
    ("{{ x plus y }}", |x, y| x + y),
    ("([ * -)", |x, y| x * (x - y)),
    ("(- +:)", |x, y| x - 2 * y),
    ("([: *: -~)", |x, y| (y - x).pow(2)),
    ("(-@(+ * [)&>:)", |x, y| -(x + y + 2) * (x + 1)),
    ("(plus`([ * ])@.0:)", |x, y| x + y),
    ("formula", |x, y| x * (x + y)),
];

#[test]
fn broadcasting_applies_a_formula_to_the_atoms_that_index_arithmetic_pairs() {
    let (mut random, mut console) = (Rng::with_seed(3), Console::start());
    console.ask("plus =: +\nformula =: {{ x * x + y }}").unwrap();
    for case in 0..600 {
        let ([x, y], (verb, formula)) = (random_frames(&mut random, 4), FORMULAS[case % FORMULAS.len()]);
        let array = |frame: &[usize]| format!("(i. {})", spelled(frame.iter().copied()));
        let sentence = format!("{} {verb} Broadcasting {}", array(&x), array(&y));
        let Some(frame) = broadcast_frame(&x, &y) else {
            assert!(console.ask(&sentence).unwrap().contains("length error"), "{sentence}");
            continue;
        };
        let atom = |cell| formula(source_cell(&x, &frame, cell) as i64, source_cell(&y, &frame, cell) as i64);
        let atoms: String =
            (0..frame.iter().product()).map(|cell| format!(" {}", atom(cell)).replace('-', "_")).collect();
        let check = format!("({} $ 2 }}. 0 0{atoms}) -: {sentence}", spelled(frame.iter().copied()));
        assert_eq!(console.ask(&check).unwrap(), "1\n", "{sentence}");
    }
}

#[test]
fn broadcasting_does_not_enter_the_names_that_it_calls() {
    let mut console = Console::start();
    console.ask("add =: {{ x + y }}").unwrap();
    assert_eq!(console.ask("(i. 2 2) {{ , x add y }} Broadcasting 10 20").unwrap(), "10 11 22 23\n");
    assert_eq!(console.ask("(i. 2 2) {{ , x add\"0 y }} Broadcasting 10 20").unwrap(), "10 21 12 23\n");
}
