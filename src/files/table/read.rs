//! From a file to its columns.
//!
//! The first pass reads every column as numbers, which is all that a file of numbers needs. A column that turns out to
//! be text, or to write its numbers otherwise than was presumed, is read in a further pass.

use super::cell::Mark;
use super::column::{Column, Context, Doubt, Style, Verdict, Witness};
use super::header::Layout;
use super::options::Options;
use super::rows::{Row, Rows, Separator, line_number};
use super::{guard, lines, plain, separator};
use crate::array::Noun;
use crate::error::{Class, Error, Fact, Result};
use crate::files::disk;
use crate::kernel::memory::Buffer;
use crate::kernel::{progress, tuning};
use std::path::Path;

/// The name and the contents of each column.
pub fn read(path: &Path, options: &Options) -> Result<Vec<[Noun; 2]>> {
    columns(disk::read(path)?, options).map_err(|error| match &error.details().fact {
        Some(Fact::Note(note)) => error.class().because(format!("{}: {note}", path.display())),
        _ => error,
    })
}

fn columns(bytes: Vec<u8>, options: &Options) -> Result<Vec<[Noun; 2]>> {
    let mut text = lines::decode(bytes)?;
    let declared = lines::take_declared_separator(&mut text);
    lines::blank_unwanted(&mut text, options)?;
    let separator = options.separator.or(declared).map_or_else(|| separator::find(&text, options.mark), Ok)?;
    if separator == Separator::Spaces {
        separator::make_tabs_spaces(&mut text);
    }
    let layout = match Rows::new(&text, separator).sample() {
        (_, Some(error)) => return Err(error),
        (rows, None) if rows.is_empty() => return Err(Class::Domain.because("there is no table: no line has data")),
        (rows, None) => Layout::new(&text, &rows, options)?,
    };
    Table { text: &text, separator, names: layout.distinct_names(), layout, options }.columns()
}

struct Table<'a> {
    text: &'a [u8],
    separator: Separator,
    layout: Layout,
    names: Vec<Vec<u8>>,
    options: &'a Options,
}

/// How far a column has come.
enum Stage {
    Numbers(Box<Column>),
    Text(Buffer<Noun>),
    Done(Noun),
    /// It has neither a name nor a value.
    Blank,
}

impl Table<'_> {
    fn columns(&self) -> Result<Vec<[Noun; 2]>> {
        let mark = if self.separator == Separator::Byte(b';') { Mark::Comma } else { Mark::Point };
        let style =
            Style { mark: self.options.mark.unwrap_or(mark), is_fixed: self.options.mark.is_some(), currency: None };
        let most_rows = memchr::memchr_iter(b'\n', self.text).count().min(self.text.len() / self.names.len());
        let as_numbers = |style| Stage::Numbers(Box::new(Column::new(style, most_rows)));
        let first_stage = |is_text| if is_text { Stage::Text(Buffer::default()) } else { as_numbers(style.clone()) };
        let mut stages: Vec<Stage> = self.text_columns()?.into_iter().map(first_stage).collect();
        let mut proven_marks = Vec::new();
        while stages.iter().any(|stage| matches!(stage, Stage::Numbers(_) | Stage::Text(_))) {
            self.pass(&mut stages)?;
            proven_marks.extend(stages.iter().filter_map(|stage| stage.column()?.proven_mark()));
            proven_marks.dedup();
            let mark = if let [only] = proven_marks[..] { Some(only) } else { None };
            let context = Context { separator: self.separator, quotes_text: self.layout.quotes_text, mark };
            // A column that is read again may yet prove the mark for the others.
            let rereads = |column: &Column| matches!(column.verdict(&context), Verdict::ReadAgain(_));
            let can_wait = stages.iter().filter_map(Stage::column).any(rereads);
            for (index, stage) in stages.iter_mut().enumerate() {
                *stage = match std::mem::replace(stage, Stage::Blank) {
                    Stage::Numbers(column) if column.is_blank() && self.is_spare(index) => Stage::Blank,
                    Stage::Numbers(column) => match column.verdict(&context) {
                        Verdict::Numbers => Stage::Done(column.into_numbers()),
                        Verdict::Text => Stage::Text(Buffer::default()),
                        Verdict::ReadAgain(style) => as_numbers(style),
                        Verdict::Doubt(_, Doubt::EitherMark) if can_wait => as_numbers(column.style()),
                        Verdict::Doubt(witness, doubt) => return Err(self.doubt(index, witness, doubt)),
                    },
                    Stage::Text(strings) => Stage::Done(Noun::list(strings)),
                    finished => finished,
                };
            }
        }
        let named =
            |(stage, name)| if let Stage::Done(column) = stage { Some([Noun::text(name), column]) } else { None };
        Ok(stages.into_iter().zip(&self.names).filter_map(named).collect())
    }

    /// Whether the column is dropped if it holds nothing. With no header, only those at the end are.
    fn is_spare(&self, index: usize) -> bool {
        if self.layout.has_header { self.layout.names[index].is_empty() } else { index >= self.layout.reach }
    }

    /// For each column, whether the user asked to keep it as text.
    fn text_columns(&self) -> Result<Vec<bool>> {
        let Some(asked) = &self.options.text_columns else { return Ok(vec![false; self.names.len()]) };
        let mut are_text: Vec<bool> =
            (0..self.names.len()).map(|index| asked.is_empty() && !self.is_spare(index)).collect();
        for name in asked {
            let by_number = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < self.names.len());
            let Some(index) = self.names.iter().position(|known| known == name.as_bytes()).or_else(by_number) else {
                let known = String::from_utf8_lossy(&self.names.join(&b", "[..])).into_owned();
                return Err(Class::Domain.because(format!("there is no column {name}\nthe columns are {known:.400}")));
            };
            are_text[index] = true;
        }
        Ok(are_text)
    }

    fn pass(&self, stages: &mut [Stage]) -> Result<()> {
        const MEGABYTE: usize = 1_000_000;
        let mut rows = Rows::new(self.text, self.separator).of_body(self.layout.start, self.names.len());
        let (mut row, mut count) = (Row::default(), 0);
        if self.layout.has_header {
            rows.read(&mut row)?;
        }
        let (progress, mut reported) = (progress::Loop::over_megabytes(self.text.len() / MEGABYTE), 0);
        let (mut totals, mut plain_tried) = (None, 0);
        loop {
            while reported < rows.position() / MEGABYTE {
                progress.step();
                reported += 1;
            }
            if rows.position() >= plain_tried && rows.position() < self.text.len() {
                let advance = self.read_plain(rows.position(), stages)?;
                rows.skip_to(advance.end);
                plain_tried = advance.tried;
                totals = totals.filter(|_| advance.rows == 0);
                count += advance.rows;
            } else if rows.read(&mut row)? {
                self.add(&row, stages)?;
                totals = (count > 1 && holds_totals(&row)).then_some(row.start);
                count += 1;
            } else {
                break;
            }
        }
        match totals.filter(|_| self.options.dropped.is_none() && !self.layout.quotes_text) {
            Some(place) if self.has_numbers(stages) => {
                let line = line_number(self.text, place);
                Err(Class::Domain.because(format!(
                    "line {line} looks like the totals of the rows above it\n\
                     x may be 'drop {line}' to leave it out, or 'drop 0' to keep it"
                )))
            }
            _ => Ok(()),
        }
    }

    fn read_plain(&self, start: usize, stages: &mut [Stage]) -> Result<plain::Advance> {
        let is_allowed = tuning::fast_paths() && self.options.missing_words.is_empty();
        // A separator that can be part of a number must be found before the number is read.
        let is_apart = |mark: Mark| ![mark.byte(), b'+', b'-'].contains(&self.separator.byte());
        let columns = stages.iter_mut().map(|stage| match stage {
            Stage::Numbers(column) if is_allowed && is_apart(column.mark()) => Some(&mut **column),
            _ => None,
        });
        match columns.collect::<Option<Vec<_>>>() {
            Some(mut columns) => plain::read(self.text, start, self.separator, &mut columns, self.options),
            None => Ok(plain::Advance { rows: 0, end: start, tried: self.text.len() }),
        }
    }

    fn add(&self, row: &Row, stages: &mut [Stage]) -> Result<()> {
        self.check_width(row)?;
        for (index, stage) in stages.iter_mut().enumerate() {
            match stage {
                Stage::Numbers(column) => column.add(row.field(index), row.start, self.options)?,
                Stage::Text(strings) => {
                    strings.grow(1)?;
                    strings.push(Noun::text(guard::unguarded(row.field(index))));
                }
                Stage::Done(_) | Stage::Blank => {}
            }
        }
        Ok(())
    }

    fn has_numbers(&self, stages: &[Stage]) -> bool {
        let context = Context { separator: self.separator, quotes_text: false, mark: None };
        stages.iter().filter_map(Stage::column).any(|column| !matches!(column.verdict(&context), Verdict::Text))
    }

    #[inline]
    fn check_width(&self, row: &Row) -> Result<()> {
        let width = self.names.len();
        let (found, wanted, remedy) = match row.width() {
            found if found > width && row.reach() > width => {
                (row.reach(), width, "quote any field that holds the separator")
            }
            found if found < self.layout.reach && !self.options.pads_short_rows => {
                (found, self.layout.reach, "x may be 'pad' to take the rest as missing")
            }
            _ => return Ok(()),
        };
        let (line, column) = (line_number(self.text, row.start), found.min(wanted) + 1);
        let or_one_column = if width == 1 { ", or 'sep none' to read whole lines" } else { "" };
        Err(Class::Domain.because(format!(
            "line {line}, column {column}: the row has {found} fields, and the table has {wanted}\n\
             {remedy}; or x may be 'drop {line}' to leave the line out{or_one_column}"
        )))
    }

    fn doubt(&self, index: usize, witness: &Witness, doubt: Doubt) -> Error {
        let (line, text) = (line_number(self.text, witness.place), &witness.text);
        let name = String::from_utf8_lossy(&self.names[index]);
        let as_text = format!("'text {}' to keep the column as text", as_option(&name, &(index + 1).to_string()));
        let reason = match doubt {
            Doubt::StrayWord => format!(
                "{text} is not a number, but it stands among numbers\n\
                 x may be 'missing {}' to read it as _., 'drop {line}' to leave the line out,\nor {as_text}",
                as_option(text, "…")
            ),
            Doubt::Unit(unit) => {
                format!("{text} is a number with a unit\nx may be 'unit {unit}' to read the number alone, or {as_text}")
            }
            Doubt::MixedMarks => {
                format!("{text} does not have the column's decimal mark\nmend the file, or x may be {as_text}")
            }
            Doubt::EitherMark => format!(
                "{text} could have a decimal mark or a separator of thousands\n\
                 x may name the decimal mark, as 'decimal .' or 'decimal ,'"
            ),
        };
        Class::Domain.because(format!("line {line}, column {} ({name:.60}): {reason}", index + 1))
    }
}

impl Stage {
    fn column(&self) -> Option<&Column> {
        if let Self::Numbers(column) = self { Some(column) } else { None }
    }
}

/// A word as it must be typed inside the string x, or else its stand-in.
fn as_option(word: &str, stand_in: &str) -> String {
    let doubled = word.replace('\'', "''");
    match word {
        _ if word.contains(['"', '\n', '\r']) => stand_in.into(),
        _ if word.contains(|character: char| character.is_whitespace() || character == ';') => format!("\"{doubled}\""),
        _ => doubled,
    }
}

fn holds_totals(row: &Row) -> bool {
    const LABELS: [&str; 10] =
        ["total", "totals", "grand total", "sum", "summe", "gesamt", "totaal", "totale", "somme", "suma"];
    let label = row.fields().find(|field| field.is_filled()).map_or(&[][..], |field| field.text);
    let label = label.strip_suffix(b":").unwrap_or(label);
    LABELS.iter().any(|known| label.eq_ignore_ascii_case(known.as_bytes()))
}
