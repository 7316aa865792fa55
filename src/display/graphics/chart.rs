//! `plot`: the lines of a chart, apart from what they are drawn on.

use super::scale::Scale;
use super::{Colour, require_numbers};
use crate::array::{Complex, Kind, Noun};
use crate::error::{Class, Result};
use crate::kernel::{interrupt, memory};

pub struct Chart {
    /// Floats, in rows of `length`. Either may have one row, which all the lines share.
    xs: Noun,
    ys: Noun,
    length: usize,
    pub across: Scale,
    pub up: Scale,
}

/// Points that are joined, measured from the top left corner.
pub type Stroke = Vec<[f64; 2]>;

impl Chart {
    pub fn new(y: &Noun) -> Result<Self> {
        let (xs, ys) = match (y.try_atoms::<Noun>(), y.try_atoms::<Complex>()) {
            (Some([xs, ys]), _) => (xs.clone(), ys.clone()),
            (Some(_), _) => return Err(Class::Length.because("a boxed y must be two arrays: across ; up")),
            (_, Some(points)) => {
                let part = |part: fn(&Complex) -> f64| memory::collect(points.iter().map(part));
                (Noun::new(y.shape(), part(|point| point.re)?), Noun::new(y.shape(), part(|point| point.im)?))
            }
            _ => (Noun::list(memory::collect((0..row_length(require_numbers(y)?)).map(|x| x as f64))?), y.clone()),
        };
        let [xs, ys] = [xs, ys].map(|rows| require_numbers(&rows)?.require_rank(2)?.cast(Kind::Float));
        let (xs, ys) = (xs?, ys?);
        let length = row_length(&ys);
        if row_length(&xs) != length || (xs.count().min(ys.count()) > length && xs.count() != ys.count()) {
            return Err(Class::Length.because("the places across and the values up must have rows of one length"));
        }
        let (Some(across), Some(up)) = (Scale::spanning(xs.atoms()), Scale::spanning(ys.atoms())) else {
            return Err(Class::Domain.because("there is nothing to draw: no number is finite"));
        };
        Ok(Self { xs, ys, length, across: across.opened(), up: up.opened() })
    }

    /// Gives each stroke on a surface of this size to `draw`, with the index of its line.
    /// A point that is not finite breaks its line.
    pub fn trace(&self, [width, height]: [f64; 2], mut draw: impl FnMut(usize, &Stroke) -> Result<()>) -> Result<()> {
        let [xs, ys] = [&self.xs, &self.ys].map(|rows| rows.atoms::<f64>().chunks(self.length));
        let lines = xs.len().max(ys.len());
        for (line, (xs, ys)) in xs.cycle().zip(ys.cycle()).take(lines).enumerate() {
            let mut stroke = Stroke::new();
            for (&x, &y) in xs.iter().zip(ys).chain([(&f64::NAN, &f64::NAN)]) {
                interrupt::poll()?;
                if x.is_finite() && y.is_finite() {
                    extend(&mut stroke, [self.across.fraction(x) * width, (1.0 - self.up.fraction(y)) * height])?;
                } else if let Some(&last) = stroke.last() {
                    // A lone point is a line to itself.
                    stroke.extend((stroke.len() == 1).then_some(last));
                    draw(line, &std::mem::take(&mut stroke))?;
                }
            }
        }
        Ok(())
    }
}

fn row_length(rows: &Noun) -> usize {
    rows.shape().last().copied().unwrap_or(1)
}

/// Of a run of points in one column, only the first, the highest, the lowest and the last can be seen.
fn extend(stroke: &mut Stroke, point: [f64; 2]) -> Result<()> {
    if let [.., first, top, bottom, last] = &mut stroke[..]
        && [*first, *top, *bottom, *last].iter().all(|other| other[0].round() == point[0].round())
    {
        let heights = [top[1], bottom[1], last[1]];
        (top[1], bottom[1]) = (heights.into_iter().fold(f64::MAX, f64::min), heights.into_iter().fold(0.0, f64::max));
        *last = point;
        return Ok(());
    }
    memory::grow(stroke, 1).map(|()| stroke.push(point))
}

pub fn line_colour(line: usize) -> Colour {
    colorous::CATEGORY10[line % colorous::CATEGORY10.len()].into_array()
}
