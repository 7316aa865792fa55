//! The numbers of one argument of `plot` or `pd`.

use super::options::ChartType;
use super::scale::{Scale, position};
use super::{nothing_to_draw, printable, require_numbers};
use crate::array::{Complex, Kind, Noun};
use crate::error::{Class, Result};
use crate::kernel::{interrupt, memory};

#[derive(Clone)]
pub struct Series {
    pub chart_type: ChartType,
    /// Floats, in rows of one length. Either may have one row, which all the rows of the other share.
    pub xs: Noun,
    pub ys: Noun,
    /// A name for each place across, if strings were given for the places.
    pub labels: Vec<String>,
    /// Whether the places across are just 0 1 2 and so on.
    pub is_counted: bool,
    /// The width of a histogram's bins along the axis.
    pub bin_width: Option<f64>,
}

impl Series {
    pub fn new(chart_type: ChartType, y: &Noun) -> Result<Self> {
        let (places, ys) = match (y.try_atoms::<Noun>(), y.try_atoms::<Complex>()) {
            (Some([places, ys]), _) => (Some(places.clone()), ys.clone()),
            (Some(_), _) => return Err(Class::Length.because("a boxed y must be two arrays: across ; up")),
            (_, Some(points)) => {
                let part = |part: fn(&Complex) -> f64| memory::collect(points.iter().map(part));
                (Some(Noun::new(y.shape(), part(|point| point.re)?)), Noun::new(y.shape(), part(|point| point.im)?))
            }
            _ => (None, y.clone()),
        };
        let floats = |rows: &Noun| require_numbers(rows)?.require_rank(2)?.cast(Kind::Float);
        let counting = |count| memory::collect((0..count).map(|x: usize| x as f64)).map(Noun::list);
        let ys = floats(&ys)?;
        let (xs, labels) = match &places {
            Some(names) if names.is_boxed() => (counting(names.count())?, labels(names)?),
            Some(xs) => (floats(xs)?, Vec::new()),
            None => (counting(row_length(&ys))?, Vec::new()),
        };
        let length = row_length(&ys);
        if row_length(&xs) != length || (xs.count().min(ys.count()) > length && xs.count() != ys.count()) {
            return Err(Class::Length.because("the places across and the values up must have rows of one length"));
        }
        Ok(Self {
            chart_type,
            xs,
            ys,
            labels,
            is_counted: places.is_none_or(|places| places.is_boxed()),
            bin_width: None,
        })
    }

    /// The places across and the values up of each row.
    pub fn rows(&self) -> impl Iterator<Item = (&[f64], &[f64])> {
        let [xs, ys] = [&self.xs, &self.ys].map(|rows| rows.atoms::<f64>().chunks(row_length(&self.ys)));
        let count = xs.len().max(ys.len());
        xs.cycle().zip(ys.cycle()).take(count)
    }

    pub fn has_bars(&self) -> bool {
        matches!(self.chart_type, ChartType::Bar | ChartType::Histogram)
    }

    /// A histogram of values alone becomes their counts, in bins of a round width. Any other series stays as it is.
    pub fn binned(&self, is_logarithmic: bool) -> Result<Self> {
        const MOST_BINS: f64 = 60.0;
        if self.chart_type != ChartType::Histogram || !self.is_counted || !self.labels.is_empty() {
            return Ok(self.clone());
        }
        let (values, length) = (self.ys.atoms::<f64>(), row_length(&self.ys));
        let scale =
            Scale::spanning(values.iter().copied(), is_logarithmic).ok_or_else(|| nothing_to_draw(is_logarithmic))?;
        let round_width = scale.opened().gap((3.0 * (length as f64).cbrt()).min(MOST_BINS) as usize);
        let are_whole = !is_logarithmic && values.iter().all(|value| value.fract() == 0.0 || !value.is_finite());
        let width = if are_whole && scale.high - scale.low < MOST_BINS / 2.0 { 1.0 } else { round_width };
        let width = if are_whole { width.max(1.0) } else { width };
        // A value on an edge belongs above it, though dividing by a width such as 0.1 may fall just short.
        let step = |position: f64| (position / width + 1e-9).floor();
        let first = step(scale.low);
        // As in NumPy, the last bin of fractions holds its upper edge too.
        let last = if are_whole { step(scale.high) } else { (scale.high / width - 1e-9).ceil() - 1.0 };
        let count = (last - first).clamp(0.0, 2.0 * MOST_BINS) as usize + 1;
        let shape = [values.len() / length, count];
        let mut counts = memory::filled(shape[0] * count, 0.0)?;
        interrupt::visit(values, |index, value| {
            let position = position(value, is_logarithmic);
            if position.is_finite() {
                counts[index / length * count + ((step(position) - first) as usize).min(count - 1)] += 1.0;
            }
        })?;
        let half = if are_whole && width == 1.0 { 0.0 } else { 0.5 };
        let middles = (0..count).map(|bin| (first + bin as f64 + half) * width);
        let xs = Noun::collect(middles.map(|middle| if is_logarithmic { 10f64.powf(middle) } else { middle }));
        Ok(Self { xs, ys: Noun::new(&shape, counts), is_counted: half == 0.0, bin_width: Some(width), ..self.clone() })
    }

    /// The least distance along the axis between two places, which is the room that their bars have.
    pub fn spacing(&self, is_logarithmic: bool) -> Result<f64> {
        if let Some(width) = self.bin_width {
            return Ok(width);
        }
        let mut positions = memory::collect(self.xs.atoms().iter().map(|&x| position(x, is_logarithmic)))?;
        positions.sort_unstable_by(f64::total_cmp);
        let gaps = positions.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > 0.0 && gap.is_finite());
        Ok(gaps.reduce(f64::min).unwrap_or(1.0))
    }
}

fn row_length(rows: &Noun) -> usize {
    rows.shape().last().copied().unwrap_or(1)
}

fn labels(names: &Noun) -> Result<Vec<String>> {
    let mut labels = memory::reserve(names.count())?;
    for name in names.require_rank(1)?.to_boxes()? {
        interrupt::poll()?;
        labels.push(printable(&name.to_bytes()?[..]));
    }
    Ok(labels)
}
