//! A range of numbers laid along an axis, and the round numbers that mark it.

use super::label;

/// The ends are positions.
#[derive(Clone, Copy)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub is_logarithmic: bool,
    /// Whether only whole numbers are marked.
    pub is_whole: bool,
}

/// How far along an axis a tick stands, from 0 to 1, and what it says.
pub type Tick = (f64, String);

/// Where a number lies on an axis. It is not finite if the number has no place there.
pub fn position(number: f64, is_logarithmic: bool) -> f64 {
    if is_logarithmic { number.log10() } else { number }
}

impl Scale {
    pub fn linear(low: f64, high: f64) -> Self {
        Self { low, high, is_logarithmic: false, is_whole: false }
    }

    /// The range of the numbers that have a place, if any do.
    pub fn spanning(numbers: impl Iterator<Item = f64>, is_logarithmic: bool) -> Option<Self> {
        let positions = numbers.map(|number| position(number, is_logarithmic)).filter(|position| position.is_finite());
        let (low, high) = positions.fold((f64::MAX, f64::MIN), |(low, high), next| (next.min(low), next.max(high)));
        (low <= high).then_some(Self { is_logarithmic, ..Self::linear(low, high) })
    }

    /// Halves cannot overflow.
    fn half_width(self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    pub fn widened(self, below: f64, above: f64) -> Self {
        Self { low: (self.low - below).max(f64::MIN), high: (self.high + above).min(f64::MAX), ..self }
    }

    /// The room to leave beyond a dot or a bar, so that it stands clear of the edge.
    pub fn margin(self) -> f64 {
        self.half_width() * 0.08
    }

    /// A range too narrow to mark is opened around its middle.
    pub fn opened(self) -> Self {
        let size = self.low.abs().max(self.high.abs());
        if self.half_width() > (1e-14 * size).max(1e-300) {
            return self;
        }
        let margin = if size < 1e-290 || self.is_logarithmic { 1.0 } else { size / 2.0 };
        self.widened(margin, margin)
    }

    /// From 0 at the low end to 1 at the high end. A constant lies in the middle.
    pub fn fraction(self, position: f64) -> f64 {
        if position == self.low && position == self.high {
            return 0.5;
        }
        ((position / 2.0 - self.low / 2.0) / self.half_width()).clamp(0.0, 1.0)
    }

    /// 1, 2 or 5 times a power of ten, which fits into the range at most `most` times.
    pub fn gap(self, most: usize) -> f64 {
        let least = (self.half_width() / most.max(3) as f64 * 2.0).max(if self.is_whole { 1.0 } else { 0.0 });
        let power = 10f64.powf(least.log10().floor());
        let gaps = [1.0, 2.0, 5.0, 10.0].map(|multiple| multiple * power);
        gaps.into_iter().find(|gap| *gap >= least * (1.0 - 1e-9) && gap.is_finite()).unwrap_or(power)
    }

    /// Round numbers, with at most `most` gaps between them.
    pub fn ticks(self, most: usize) -> Vec<Tick> {
        let (numbers, digits) = if self.is_logarithmic { self.round_powers(most) } else { self.round_numbers(most) };
        let tick = |number| (self.fraction(position(number, self.is_logarithmic)), label(number, digits));
        numbers.into_iter().map(tick).collect()
    }

    /// Also gives the digits that tell the numbers apart.
    fn round_numbers(self, most: usize) -> (Vec<f64>, usize) {
        let gap = self.gap(most);
        // A tick that is out of range by less than a pixel is kept, as 1 is for a sine.
        let steps = (self.low / gap - 0.003).ceil() as i64..=(self.high / gap + 0.003).floor() as i64;
        let digits = steps.start().abs().max(steps.end().abs()).max(1).ilog10() as usize + 2;
        (steps.map(|step| step as f64 * gap).collect(), digits.max(6))
    }

    /// Powers of ten, with 2 and 5 between them if there is room. Within one power the ticks are even.
    fn round_powers(self, most: usize) -> (Vec<f64>, usize) {
        let powers = self.high - self.low;
        let number = |position: f64| 10f64.powf(position).min(f64::MAX);
        let (mut numbers, digits) = if powers < 1.0 {
            Self::linear(number(self.low), number(self.high)).opened().round_numbers(most / 2)
        } else if 3.0 * powers <= most.max(5) as f64 {
            let powers = (self.low.floor() as i32..=self.high.ceil() as i32).map(|power| number(power.into()));
            (powers.flat_map(|power| [power, 2.0 * power, 5.0 * power]).collect(), 6)
        } else {
            let (powers, _) = Self { is_whole: true, ..self }.round_numbers(most);
            (powers.into_iter().map(number).collect(), 6)
        };
        numbers.retain(|number| (self.low - 0.003 * powers..=self.high + 0.003 * powers).contains(&number.log10()));
        (numbers, digits)
    }
}
