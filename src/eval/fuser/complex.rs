//! Complex arrays as two views, of their real and imaginary parts. Each formula is that of the kernel's own
//! complex loop, down to the sign of a zero.

use super::tracer::{Term, Tracer};
use crate::array::{Kind, Noun};
use crate::eval::{Id, Ranks, Verb};
use crate::kernel::operation::{Dyadic, Monadic};

impl Term {
    pub fn is_complex(&self) -> bool {
        matches!(self, Self::Complex(_)) || self.known().is_some_and(|noun| noun.kind() == Kind::Complex)
    }
}

fn zero() -> Term {
    Term::Known(Noun::atom(0.0))
}

impl Tracer<'_> {
    /// A primitive on whole arrays, of which at least one is complex, unless it is `j.`
    pub fn on_complex(&mut self, verb: &Verb, x: Option<Term>, y: Term) -> Option<Term> {
        let parts = match (x, verb.dyadic_operation(), verb.monadic_operation()) {
            _ if verb.is(Id::Right) => return Some(y),
            (x, ..) if verb.is(Id::Left) => return x.or(Some(y)),
            (Some(x), Some(Dyadic::Add), _) => self.by_parts(Id::Plus, x, y)?,
            (Some(x), Some(Dyadic::Subtract), _) => self.by_parts(Id::Minus, x, y)?,
            (Some(x), Some(Dyadic::Multiply), _) => self.product(x, y)?,
            (None, _, Some(Monadic::Negate)) => self.by_parts(Id::Minus, zero(), y)?,
            (None, _, Some(Monadic::Square)) => self.product(y.clone(), y)?,
            (None, _, Some(Monadic::Magnitude)) => return self.part(10, y),
            (Some(Term::Known(x)), Some(Dyadic::Circle), _) => return self.part(x.as_integer()?, y),
            (Some(x), ..) if verb.is(Id::Imaginary) && !x.is_complex() && !y.is_complex() => {
                let shapes = [&x, &y].map(|part| part.cell_shape(&[]));
                (shapes[0].starts_with(shapes[1]) || shapes[1].starts_with(shapes[0])).then_some(())?;
                // A product with 1 makes floats of any numbers.
                let [real, imaginary] = [x, y].map(|part| self.real(part, Id::Times, Term::Known(Noun::atom(1.0))));
                [real?, imaginary?]
            }
            (Some(Term::Known(x)), None, _) if x.kind() != Kind::Complex => {
                let [real, imaginary] = self.parts(y)?.map(|part| self.selection(&x, verb, &[], &part));
                [Term::Traced(real?), Term::Traced(imaginary?)]
            }
            _ => return None,
        };
        let [real, imaginary] = parts.map(|part| self.view(part, &[]));
        let (real, imaginary) = (real?, imaginary?);
        // Where a real array met a complex atom, one part is still an atom.
        let shape = if real.shape.len() > imaginary.shape.len() { real.shape.clone() } else { imaginary.shape.clone() };
        let views = [real, imaginary]
            .map(|part| (part.shape.len(), part))
            .map(|(rank, part)| part.repeated(rank, &shape[rank..]));
        Some(Term::Complex(views.into()))
    }

    /// What `o.` gives for a number from 9 to 12.
    fn part(&mut self, number: i64, y: Term) -> Option<Term> {
        let [real, imaginary] = self.parts(y)?;
        let operation = match number {
            9 => return Some(real),
            10 => Dyadic::Hypotenuse,
            11 => return self.real(imaginary, Id::Plus, zero()),
            12 => Dyadic::Angle,
            _ => return None,
        };
        let (real, imaginary) = (self.view(real, &[])?, self.view(imaginary, &[])?);
        Some(Term::Traced(self.program.dyadic(operation, real, imaginary)))
    }

    fn parts(&mut self, term: Term) -> Option<[Term; 2]> {
        match term {
            Term::Complex(parts) => Some(parts.map(Term::Traced)),
            Term::Known(noun) if noun.kind() == Kind::Complex && !noun.is_empty() => {
                let (last, both) = (noun.rank(), self.argument(noun)?);
                Some([0, 1].map(|part| Term::Traced(both.clone().indexed(last, part))))
            }
            real => Some([real, zero()]),
        }
    }

    fn real(&mut self, x: Term, id: Id, y: Term) -> Option<Term> {
        let verb = self.j.verb(id).ok()?;
        self.apply(&verb, &[], Some(x), y)
    }

    fn by_parts(&mut self, id: Id, x: Term, y: Term) -> Option<[Term; 2]> {
        let ([a, b], [c, d]) = (self.parts(x)?, self.parts(y)?);
        Some([self.real(a, id, c)?, self.real(b, id, d)?])
    }

    /// A product of floats that is never a negative zero. Nor then is its sum with anything, or anything taken from it.
    fn plain_product(&mut self, x: Term, y: Term) -> Option<Term> {
        let (frame, x, y) = self.split(Ranks::new(0, 0, 0), &[], Some(x), y)?;
        let (x, y) = (self.view(x?, &frame)?, self.view(y, &frame)?);
        Some(Term::Traced(self.program.dyadic(Dyadic::MultiplyAtoms, x, y)))
    }

    fn product(&mut self, x: Term, y: Term) -> Option<[Term; 2]> {
        if !(x.is_complex() && y.is_complex()) {
            let (factor, complex) = if x.is_complex() { (y, x) } else { (x, y) };
            // A boolean factor keeps a negative zero, which the sum then makes plain.
            let [real, imaginary] = self.parts(complex)?.map(|part| self.real(factor.clone(), Id::Times, part));
            return Some([self.real(real?, Id::Plus, zero())?, self.real(imaginary?, Id::Plus, zero())?]);
        }
        let ([a, b], [c, d]) = (self.parts(x)?, self.parts(y)?);
        let (ac, bd) = (self.plain_product(a.clone(), c.clone())?, self.real(b.clone(), Id::Times, d.clone())?);
        let (bc, ad) = (self.real(b, Id::Times, c)?, self.plain_product(a, d)?);
        Some([self.real(ac, Id::Minus, bd)?, self.real(bc, Id::Plus, ad)?])
    }
}
