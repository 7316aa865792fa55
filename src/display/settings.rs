//! What the `9!:` foreigns can change about the display.

/// Where a box's contents sit in a cell that is larger than they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Start,
    Centre,
    End,
}

impl Position {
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
    /// The `5!:` representations by which a verb is shown, in order, and then zeros.
    pub representations: [u8; 5],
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
            representations: [5, 0, 0, 0, 0],
        }
    }
}
