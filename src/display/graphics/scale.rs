//! A range of numbers laid along an axis, and the round numbers that mark it.

use super::label;

#[derive(Clone, Copy)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
}

impl Scale {
    /// The range of the numbers that are finite, if any are.
    pub fn spanning(numbers: &[f64]) -> Option<Self> {
        let finite = numbers.iter().filter(|number| number.is_finite());
        let (low, high) = finite.fold((f64::MAX, f64::MIN), |(low, high), &number| (number.min(low), number.max(high)));
        (low <= high).then_some(Self { low, high })
    }

    /// Halves cannot overflow.
    fn half_width(self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    /// A range too narrow to mark is opened around its middle.
    pub fn opened(self) -> Self {
        let size = self.low.abs().max(self.high.abs());
        if self.half_width() > (1e-14 * size).max(1e-300) {
            return self;
        }
        let margin = if size < 1e-290 { 1.0 } else { size / 2.0 };
        Self { low: (self.low - margin).max(f64::MIN), high: (self.high + margin).min(f64::MAX) }
    }

    /// From 0 at the low end to 1 at the high end. A constant lies in the middle.
    pub fn fraction(self, number: f64) -> f64 {
        if number == self.low && number == self.high {
            return 0.5;
        }
        ((number / 2.0 - self.low / 2.0) / self.half_width()).clamp(0.0, 1.0)
    }

    /// At most `most` gaps, each 1, 2 or 5 times a power of ten. Gives each mark's fraction and label.
    pub fn marks(self, most: usize) -> Vec<(f64, String)> {
        let least_gap = self.half_width() / most.max(3) as f64 * 2.0;
        let power = 10f64.powf(least_gap.log10().floor());
        let gaps = [1.0, 2.0, 5.0, 10.0].map(|multiple| multiple * power);
        let gap = gaps.into_iter().find(|gap| *gap >= least_gap * (1.0 - 1e-9) && gap.is_finite()).unwrap_or(power);
        // A mark that is out of range by less than a pixel is kept, as 1 is for a sine.
        let steps = (self.low / gap - 0.003).ceil() as i64..=(self.high / gap + 0.003).floor() as i64;
        let digits = steps.start().abs().max(steps.end().abs()).max(1).ilog10() as usize + 2;
        steps.map(|step| step as f64 * gap).map(|mark| (self.fraction(mark), label(mark, digits.max(6)))).collect()
    }
}
