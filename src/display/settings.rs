//! What the `9!:` foreigns can change about the display.

use super::Representation;
use crate::array::Noun;
use crate::error::{Class, Result};

/// Where a box's contents sit in a cell that is larger than they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Start,
    Centre,
    End,
}

impl Position {
    /// The positions down and across a cell, from their codes. One code serves for both.
    pub fn pair_from(codes: &Noun) -> Result<[Self; 2]> {
        let position = |code: i64| match code {
            0..=2 => Ok([Self::Start, Self::Centre, Self::End][code as usize]),
            _ => Err(Class::Domain.because("a position in a box is 0, 1 or 2")),
        };
        match codes.require_rank(1)?.to_integers()?[..] {
            [both] => Ok([position(both)?; 2]),
            [down, across] => Ok([position(down)?, position(across)?]),
            _ => Err(Class::Length.because("a box's contents have one position down and one across")),
        }
    }

    /// How much of the spare room comes before the contents.
    pub fn lead(self, spare: usize) -> usize {
        match self {
            Self::Start => 0,
            Self::Centre => spare / 2,
            Self::End => spare,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Settings {
    /// The significant digits of a float.
    pub precision: usize,
    /// The nine junctions of a box from the top left, then its upright and its rule.
    pub box_characters: [u8; 11],
    /// Down a box's cell, then across it.
    pub positions: [Position; 2],
    /// The line end that `9!:36` reports. Output always uses a line feed.
    pub line_end: usize,
    pub longest_line: usize,
    /// Long output keeps this many lines from its start, and `last_lines` from its end.
    pub first_lines: usize,
    pub last_lines: usize,
    /// The ways in which a verb is shown, in order.
    pub representations: [Option<Representation>; 5],
}

impl Settings {
    pub fn precision_from(digits: &Noun) -> Result<usize> {
        /// No float has more significant digits.
        const MOST: i64 = 767;
        match digits.to_integer()? {
            digits @ 1.. => Ok(digits.min(MOST) as usize),
            _ => Err(Class::Domain.because("a print precision is at least 1")),
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            precision: 6,
            box_characters: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26],
            positions: [Position::Start; 2],
            line_end: 0,
            longest_line: 256,
            first_lines: 0,
            last_lines: 222,
            representations: [Some(Representation::Linear), None, None, None, None],
        }
    }
}
