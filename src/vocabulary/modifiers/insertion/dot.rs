//! The dot conjunction: matrix products and determinants, for any pair of verbs.

use super::identity::identity;
use crate::array::assemble::Assembler;
use crate::array::{Kind, Noun, Shape, shape};
use crate::error::{Class, Result};
use crate::eval::{Action, Derived, INFINITE, Id, Interpreter, Pairing, Primitive, Ranks, Value, Verb};
use crate::kernel::matrix::{self, Sizes};
use crate::kernel::memory::{self, MaybeOwned};
use crate::kernel::operation::Dyadic;
use crate::kernel::{stack, tuning};
use crate::vocabulary::verbs::numbers::{complex_product, determinant};

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction(".", "Determinant, Dot product", dot).help(
    "Applies u to the results of v between each row of x and y. Without an x, expands y by minors.",
    "(i. 2 3) +/ . * i. 3 2",
)];

fn dot(j: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    let (u, v) = (u.verb()?.clone(), v.verb()?.clone());
    // x u . v y is x u@:v"(1+lv,_) y, where lv is the left rank of v.
    let row = j.conjunction(u.clone(), Id::At, v.clone())?;
    let rows = j.conjunction(row, Id::Rank, Noun::list([i64::from(v.ranks().left) + 1, INFINITE.into()]))?;
    Derived::verb(Ranks::new(2, INFINITE, INFINITE), Dot { u, v, rows })
}

struct Dot {
    u: Verb,
    v: Verb,
    rows: Verb,
}

fn inserts(j: &mut Interpreter, verb: &Verb, id: Id) -> bool {
    j.resolved(verb).inserted().is_some_and(|u| u.is(id))
}

impl Action for Dot {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if inserts(j, &self.u, Id::Minus)
            && j.resolved(&self.v).is(Id::Times)
            && let Some(determinant) = determinant(&y)?
        {
            return Ok(determinant);
        }
        let shape = [y.tally(), y.item_count()];
        self.by_minors(j, y.reshaped(&shape)?)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        if !self.is_matrix_product(j) {
            let result = if tuning::fast_paths() { self.logical_product(j, &x, &y)? } else { None };
            return result.map_or_else(|| self.rows.dyad(j, x, y), Ok);
        }
        if let (Some(&inner), Some(&other)) = (x.shape().last(), y.shape().first())
            && inner != other
        {
            return Err(Class::Length.because(format!("the rows of x have {inner} atoms, but y has {other} items")));
        }
        let product = if tuning::fast_paths() { product(&Pairing::whole(&x, &y))? } else { None };
        let result = product.map_or_else(|| self.rows.dyad(j, x, y), Ok)?;
        if result.kind() == Kind::Boolean { result.cast(Kind::Integer) } else { Ok(result) }
    }

    fn dyad_of_transpose(&self, j: &mut Interpreter, x: &Noun, y: &Noun) -> Result<Option<Noun>> {
        let (&[inner, rows], &[other, columns], Some(left), Some(right)) =
            (x.shape(), y.shape(), x.as_numbers(), y.as_numbers())
        else {
            return Ok(None);
        };
        if inner != other || !self.is_matrix_product(j) || shape::checked_count(&[rows, columns]).is_err() {
            return Ok(None);
        }
        let product = matrix::product_of_transpose(left, right, Sizes { rows, inner, columns })?;
        Ok(product.map(|atoms| Noun::from_numbers(&[rows, columns], atoms)))
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        if self.is_matrix_product(j) { product(pairing) } else { Ok(None) }
    }
}

impl Dot {
    fn is_matrix_product(&self, j: &mut Interpreter) -> bool {
        inserts(j, &self.u, Id::Plus) && j.resolved(&self.v).is(Id::Times)
    }

    /// `+./ . *.` and `~:/ . *.` on tables of booleans, and `+/ . =` and `*./ . =` on tables of bytes.
    fn logical_product(&self, j: &mut Interpreter, x: &Noun, y: &Noun) -> Result<Option<Noun>> {
        use Dyadic::{Add, And, Equal, NotEqual, Or};
        let inserted = j.resolved(&self.u).inserted().and_then(|u| j.resolved(u).dyadic_operation());
        let (Some(u), Some(v), 2..) = (inserted, j.resolved(&self.v).dyadic_operation(), y.rank()) else {
            return Ok(None);
        };
        let Some((shape, sizes)) = layout(&Pairing::whole(x, y))? else { return Ok(None) };
        if let (Some(u @ (Or | NotEqual)), Some(And), Some(x), Some(y)) =
            (u.for_booleans(), v.for_booleans(), x.try_atoms(), y.try_atoms())
        {
            return Ok(Some(Noun::new(&shape, matrix::logic::product(u, x, y, sizes)?)));
        }
        if let (Add | And, Equal, 2..) = (u, v, sizes.inner)
            && x.kind().common(y.kind()).is_some()
            && let (Some(left), Some(right)) = (bytes(x)?, bytes(y)?)
        {
            let counts = Noun::new(&shape, matrix::logic::matches(&left, &right, sizes)?);
            return if u == Add { Ok(counts) } else { j.dyad(counts, Id::Equal, Noun::from_count(sizes.inner)) }
                .map(Some);
        }
        Ok(None)
    }

    /// u of the first column, each atom combined by v with the result for its minor.
    fn by_minors(&self, j: &mut Interpreter, table: Noun) -> Result<Noun> {
        stack::check()?;
        let (rows, columns) = (table.tally(), table.item_count());
        if columns == 0 {
            return identity(j, &self.v, &Noun::empty());
        }
        let first_column = j.dyad(Noun::from_counts(&[rows, 1]), Id::Take, table.clone())?.reshaped(&[rows])?;
        if columns == 1 || rows == 0 {
            return self.u.monad(j, first_column);
        }
        let rest = j.dyad(Noun::from_counts(&[0, 1]), Id::Drop, table)?;
        let mut minors = Assembler::new(rows);
        for left_out in 0..rows {
            let minor = rest.select_items((0..rows - 1).map(|row| row + usize::from(row >= left_out)))?;
            minors.push(self.by_minors(j, minor)?)?;
        }
        self.rows.dyad(j, first_column, minors.finish_list()?)
    }
}

/// Characters, booleans or small integers, as a byte for each.
fn bytes(y: &Noun) -> Result<Option<MaybeOwned<'_, u8>>> {
    Ok(match y.kind() {
        Kind::Character => Some(MaybeOwned::Borrowed(y.atoms())),
        Kind::Boolean => Some(MaybeOwned::Borrowed(bytemuck::cast_slice::<bool, u8>(y.atoms()))),
        Kind::Integer if y.atoms::<i64>().iter().fold(0, |bits, atom| bits | atom) >> u8::BITS == 0 => {
            Some(MaybeOwned::Owned(memory::collect(y.atoms::<i64>().iter().map(|&atom| atom as u8))?))
        }
        _ => None,
    })
}

/// The shape of the products for a pairing, and the sizes of each, if they agree and are not empty.
fn layout(pairing: &Pairing) -> Result<Option<(Shape, Sizes)>> {
    let (Some((&inner, x_frame)), Some((&other, y_item))) = (pairing.x_cell.split_last(), pairing.y_cell.split_first())
    else {
        return Ok(None);
    };
    let cell = shape::joined(x_frame, y_item);
    let shape = if pairing.plan.axes.is_empty() { cell } else { shape::framed(&pairing.plan, &cell) };
    if inner != other || inner == 0 || shape::checked_count(&shape)? == 0 {
        return Ok(None);
    }
    Ok(Some((shape, Sizes { rows: shape::count(x_frame), inner, columns: shape::count(y_item) })))
}

/// The products of machine or complex numbers, unless the kernel is in doubt.
fn product(pairing: &Pairing) -> Result<Option<Noun>> {
    let Some((shape, sizes)) = layout(pairing)? else { return Ok(None) };
    let Pairing { x, y, plan, .. } = pairing;
    match (x.as_numbers(), y.as_numbers()) {
        (Some(x), Some(y)) => Ok(matrix::products(x, y, plan, sizes)?.map(|atoms| Noun::from_numbers(&shape, atoms))),
        _ if x.kind().common(y.kind()) == Some(Kind::Complex) && plan.axes.is_empty() => {
            Ok(complex_product(&x.to_atoms()?, &y.to_atoms()?, sizes)?.map(|atoms| Noun::new(&shape, atoms)))
        }
        _ => Ok(None),
    }
}
