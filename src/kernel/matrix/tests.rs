//! Blocked products against their definition, on whole numbers, whose sums are exact in any order.

use super::*;
use crate::kernel::operation::Dyadic;

/// Between them they have short edges, several blocks on each axis, and each way of sharing the work.
const SIZES: [[usize; 3]; 7] =
    [[1, 1, 1], [6, 3, 8], [7, 5, 17], [13, 300, 141], [101, 40, 150], [150, 70, 70], [20, 1500, 20]];

fn table(count: usize, seed: u64) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| random.i8(..).into()).collect()
}

fn defined([rows, inner, columns]: [usize; 3], term: impl Fn(usize, usize, usize) -> f64) -> Vec<f64> {
    (0..rows * columns).map(|at| (0..inner).map(|step| term(at / columns, step, at % columns)).sum()).collect()
}

#[test]
fn products_and_differences_follow_the_definition() {
    for sizes @ [rows, inner, columns] in SIZES {
        let (x, y) = (table(rows * inner, 1), table(inner * columns, 2));
        let wanted = defined(sizes, |row, step, column| x[row * inner + step] * y[step * columns + column]);
        let (x, y) = (Factor::new(&x, inner), Factor::new(&y, columns));
        assert_eq!(product(x, y, Symmetry::None).unwrap()[..], wanted, "{sizes:?}");

        let mut padded: Vec<f64> = wanted.chunks(columns).flat_map(|row| [row, &[7.0]].concat()).collect();
        subtract_product(&mut padded, columns + 1, x, y).unwrap();
        assert!(padded.chunks(columns + 1).all(|row| row == [vec![0.0; columns], vec![7.0]].concat()), "{sizes:?}");
    }
}

#[test]
fn a_transpose_on_either_side_gives_a_symmetric_product() {
    for [rows, inner, _] in SIZES {
        let atoms = table(rows * inner, 3);
        let (wide, tall) = (Factor::new(&atoms, inner), Factor::new(&atoms, rows));
        let of_rows = defined([rows, inner, rows], |a, step, b| atoms[a * inner + step] * atoms[b * inner + step]);
        assert_eq!(product(wide, wide.transposed(), Symmetry::Symmetric).unwrap()[..], of_rows);
        let of_columns = defined([rows, inner, rows], |a, step, b| atoms[step * rows + a] * atoms[step * rows + b]);
        assert_eq!(product(tall.transposed(), tall, Symmetry::Symmetric).unwrap()[..], of_columns);
        assert!(tall.transposed().mirrors(tall));
        assert_eq!(wide.mirrors(tall), rows * inner == 1);
    }
}

#[test]
fn logical_products_follow_from_the_counts() {
    for sizes @ [rows, inner, columns] in SIZES {
        let bits = |count, seed| table(count, seed).iter().map(|&atom| atom > 90.0).collect::<Vec<_>>();
        let (x, y) = (bits(rows * inner, 4), bits(inner * columns, 5));
        let counts = defined(sizes, |row, step, column| (x[row * inner + step] & y[step * columns + column]).into());
        let found = |operation| logic::product(operation, &x, &y, Sizes { rows, inner, columns }).unwrap();
        assert!(found(Dyadic::Or).iter().zip(&counts).all(|(&bit, &count)| bit == (count > 0.0)));
        assert!(found(Dyadic::NotEqual).iter().zip(&counts).all(|(&bit, &count)| bit == (count % 2.0 == 1.0)));
    }
}
