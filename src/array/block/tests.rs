//! Random work on nouns that share memory, against plain vectors. Run it under valgrind after a change here.

use crate::array::compare::Match;
use crate::array::{Builder, Element, Extended, Noun, Parts};
use crate::kernel::tolerance::Tolerance;
use fastrand::Rng;

fn agree_with_vectors<T: Element + Match>(make: impl Fn(&mut Rng, &[(Noun, Vec<T>)]) -> T) {
    let mut random = Rng::with_seed(7);
    let mut lists = vec![(Noun::list(Vec::<T>::new()), Vec::new()); 4];
    for _ in 0..4000 {
        let (at, other) = (random.usize(..lists.len()), random.usize(..lists.len()));
        let new: Vec<T> = (0..random.usize(..40)).map(|_| make(&mut random, &lists)).collect();
        let source = lists[other].clone();
        let (noun, model) = &mut lists[at];
        match random.u8(..9) {
            0 => (*noun, *model) = source,
            1 => {
                let start = random.usize(..=model.len() / 4);
                let range = start..random.usize(start.max(model.len() / 2)..=model.len());
                *noun = noun.slice_items(range.clone()).unwrap();
                *model = model[range].to_vec();
            }
            2 if !model.is_empty() && !new.is_empty() => {
                let place = random.usize(..model.len());
                noun.edit(|atoms| atoms[place] = new[0].clone()).unwrap();
                model[place] = new[0].clone();
            }
            3 => *noun = noun.clone().reshaped(&[1, 1, model.len(), 1, 1]).unwrap().reshaped(&[model.len()]).unwrap(),
            4 => *noun = Noun::list(model.clone()),
            _ => {
                drop(source);
                noun.append_items(new.len(), &new).unwrap();
                model.extend(new);
            }
        }
        for (noun, model) in &lists {
            assert_eq!(noun.shape(), [model.len()]);
            assert!(T::all_match(noun.atoms(), model, Tolerance::EXACT));
        }
    }
}

#[test]
fn plain_atoms() {
    agree_with_vectors(|random, _| random.u8(..));
    agree_with_vectors(|random, _| random.i64(..));
}

#[test]
fn atoms_that_own_memory() {
    agree_with_vectors(|random, _| Extended::from(random.u64(..)) << 200);
}

#[test]
fn boxes_that_hold_their_own_lists() {
    agree_with_vectors(|random, lists| match random.u8(..50) {
        0 => lists[random.usize(..lists.len())].0.clone(),
        1..25 => Noun::text("word"),
        _ => Noun::atom(random.i64(..)),
    });
}

#[test]
fn a_list_never_comes_to_hold_itself() {
    let mut list = Noun::list(vec![Noun::empty(); 100]);
    let first = list.clone();
    list.append_items(1, &[first]).unwrap();
    let shorter = list.clone();
    list.append_items(1, &[shorter.boxed()]).unwrap();
    assert!(list.is_unshared() || list.block().unwrap().owner_header().references == 1);
}

#[test]
fn appending_to_a_shared_list_seldom_moves_it() {
    let (mut list, mut moves) = (Noun::list([0i64]), 0);
    for atom in 1..10_000i64 {
        let before = list.clone();
        list.append_items(1, &[atom]).unwrap();
        moves += usize::from(before.atoms::<i64>().as_ptr() != list.atoms::<i64>().as_ptr());
        assert_eq!(before.tally() as i64, atom);
    }
    assert!(moves < 30, "{moves} moves");
}

#[test]
fn deep_boxes_are_freed_without_deep_recursion() {
    let innermost = Noun::text("core");
    drop((0..200_000).fold(innermost.clone(), |noun, _| noun.boxed()));
    assert!(innermost.is_unshared());
}

/// Every length of run, from every place, so that valgrind would see a chunk that reaches too far.
fn builds_from_runs<T: Element + Match>(make: impl Fn(u8) -> T) {
    let (model, fill): (Vec<T>, _) = ((0..70).map(&make).collect(), make(99));
    let whole = Noun::list(model.clone());
    for source in [whole.clone(), whole.cell(1, &[69]).unwrap(), whole.part(0, &[3]).unwrap()] {
        let model = source.atoms::<T>();
        for run in (0..=model.len()).flat_map(|end| (0..=end).map(move |start| start..end)) {
            let mut built = Builder::new(T::KIND, run.len()).unwrap();
            built.put(&source, run.clone());
            built.grow(run.start).unwrap();
            built.repeat(&Noun::atom(fill.clone()), run.start);
            let (built, part) = (built.finish(&[run.end]), source.part(run.start, &[run.len()]).unwrap());
            let expected = [&model[run.clone()], &vec![fill.clone(); run.start]].concat();
            assert!(T::all_match(built.atoms(), &expected, Tolerance::EXACT));
            for part in [part, Parts::new(&source, &[]).items(run.clone()).unwrap()] {
                assert!(
                    part.shape() == [run.len()] && T::all_match(part.atoms(), &model[run.clone()], Tolerance::EXACT)
                );
            }
            match Noun::of_two_runs((&source, run.clone()), (&source, 0..run.start), &[run.end]) {
                Some(rotated) => {
                    let expected = [&model[run.clone()], &model[..run.start]].concat();
                    assert!(T::all_match(rotated.atoms(), &expected, Tolerance::EXACT));
                }
                None => assert!(T::KIND.is_big() || run.end > 16),
            }
        }
    }
}

#[test]
fn runs_of_any_type() {
    builds_from_runs(|byte| byte);
    builds_from_runs(u16::from);
    builds_from_runs(f64::from);
    builds_from_runs(|byte| Extended::from(byte) << 200);
    builds_from_runs(|byte| Noun::text([byte]));
}
