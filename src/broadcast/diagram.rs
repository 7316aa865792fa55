//! Two shapes, one above the other, split into frame and cell. `Explain` and error reports share it.

use crate::eval::{INFINITE, Rank};

/// A shape as J writes it.
pub fn spelled(shape: &[usize]) -> String {
    shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
}

pub fn spelled_ranks(ranks: &[Rank]) -> String {
    let spell = |&rank: &Rank| if rank == INFINITE { "_".into() } else { rank.to_string() };
    ranks.iter().map(spell).collect::<Vec<_>>().join(" ")
}

/// The end at which two frames of unequal length meet.
#[derive(Clone, Copy, PartialEq)]
pub enum Alignment {
    /// As in J's agreement.
    Left,
    /// As in NumPy's broadcasting.
    Right,
}

pub struct Diagram {
    /// For each axis of the longer frame, its lengths in x and in y, where they have it.
    pub axes: Vec<[Option<usize>; 2]>,
    cells: [String; 2],
    /// Further rows, each with a title and an entry for each axis.
    rows: Vec<(&'static str, Vec<String>)>,
}

impl Diagram {
    pub fn new(shapes: [&[usize]; 2], frame_ranks: [usize; 2], alignment: Alignment) -> Self {
        let count = frame_ranks[0].max(frame_ranks[1]);
        let length = |side: usize, axis: usize| {
            let lead = if alignment == Alignment::Right { count - frame_ranks[side] } else { 0 };
            shapes[side][..frame_ranks[side]].get(axis.checked_sub(lead)?).copied()
        };
        let axes = (0..count).map(|axis| [length(0, axis), length(1, axis)]).collect();
        Self { axes, cells: [0, 1].map(|side| spelled(&shapes[side][frame_ranks[side]..])), rows: Vec::new() }
    }

    /// Adds a row that says something of each axis, given its two lengths. A missing axis counts as 1.
    pub fn with_row(mut self, title: &'static str, entry: impl Fn([usize; 2]) -> String) -> Self {
        let entries = self.axes.iter().map(|lengths| entry(lengths.map(|length| length.unwrap_or(1))));
        self.rows.push((title, entries.collect()));
        self
    }

    /// The diagram of frames that do not fit, with a mark under the axis at fault.
    pub fn clash(shapes: [&[usize]; 2], frame_ranks: [usize; 2], alignment: Alignment) -> String {
        let mut diagram = Self::new(shapes, frame_ranks, alignment);
        let mut clashes = diagram.axes.iter().enumerate().filter_map(|(axis, lengths)| match *lengths {
            [Some(x), Some(y)] if x != y && (alignment == Alignment::Left || (x != 1 && y != 1)) => Some((axis, x, y)),
            _ => None,
        });
        let (clash, remark) = match alignment {
            Alignment::Left => (clashes.next(), ""),
            Alignment::Right => (clashes.next_back(), ", and neither is 1"),
        };
        let Some((axis, x, y)) = clash else { return diagram.to_string() };
        diagram.rows.push(("", (0..=axis).map(|at| if at == axis { "^" } else { "" }.into()).collect()));
        format!("{diagram} {x} against {y}{remark}")
    }
}

impl std::fmt::Display for Diagram {
    /// The last line has no line end.
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let lengths = |side: usize| {
            self.axes.iter().map(|axis| axis[side].map(|length| length.to_string()).unwrap_or_default()).collect()
        };
        let rows = [vec![("x", lengths(0)), ("y", lengths(1))], self.rows.clone()].concat();
        let width = |axis: usize| rows.iter().filter_map(|row| row.1.get(axis)).map(String::len).max().unwrap_or(0);
        let frame = |entries: &[String]| {
            let padded = entries.iter().enumerate().map(|(axis, entry)| format!("{entry:>0$}", width(axis)));
            padded.collect::<Vec<_>>().join(" ")
        };
        let title_width = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
        let frame_width = frame(&rows[0].1).len().max("frame".len());
        write!(formatter, "{:title_width$}  {:frame_width$} | cell", "", "frame")?;
        for (index, (title, entries)) in rows.iter().enumerate() {
            let cell = match self.cells.get(index).map(String::as_str) {
                Some("") => "| atom".into(),
                Some(cell) => format!("| {cell}"),
                None => String::new(),
            };
            let line = format!("{title:title_width$}  {:frame_width$} {cell}", frame(entries));
            write!(formatter, "\n{}", line.trim_end())?;
        }
        Ok(())
    }
}
