//! Telling a title from the header, and the header from the data.

use super::cell::{self, Cell};
use super::guard;
use super::options::Options;
use super::rows::{Field, Row, line_number};
use crate::error::{Class, Error, Result};
use hashbrown::HashSet;
use std::ops::RangeInclusive;

pub struct Layout {
    /// Where the table's first row begins, whether or not it is a header.
    pub start: usize,
    pub has_header: bool,
    /// One for each field of the first row. A column that has no name has an empty one.
    pub names: Vec<Vec<u8>>,
    /// The fewest fields that a whole row has.
    pub reach: usize,
    /// Whether the file quotes its text and not its numbers, as `writetable` and R do.
    pub quotes_text: bool,
}

/// What a row looks like, above those that follow it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Names above numbers.
    Header,
    /// Words above words, which is taken for a header.
    Words,
    Data,
    Unsure,
}

impl Layout {
    /// `rows` are the first of the text, and there is at least one.
    pub fn new(text: &[u8], rows: &[Row], options: &Options) -> Result<Self> {
        let titles = if options.skipped.is_some() { 0 } else { count_titles(text, rows, options)? };
        let rows = &rows[titles..];
        let first = &rows[0];
        let has_header = match role(rows, options) {
            Role::Header | Role::Words => true,
            Role::Data => false,
            Role::Unsure => {
                return Err(Class::Domain.because(format!(
                    "line {} could be the columns' names, or their first values\n\
                     x may say which: 'header 1' or 'header 0'",
                    line_number(text, first.start)
                )));
            }
        };
        let name = |field| if has_header { guard::unguarded(field).to_vec() } else { Vec::new() };
        let names = first.fields().map(name).collect();
        Ok(Self { start: first.start, has_header, names, reach: first.reach(), quotes_text: quotes_text(rows) })
    }

    /// The names made whole and distinct: `column3` for the third if it has none, and `x_3` if it repeats `x`.
    pub fn distinct_names(&self) -> Vec<Vec<u8>> {
        let given: HashSet<&[u8]> = self.names.iter().map(Vec::as_slice).collect();
        let mut taken = HashSet::new();
        let distinct = |(name, number): (&Vec<u8>, usize)| {
            if !name.is_empty() && taken.insert(name.clone()) {
                return name.clone();
            }
            let mut made = if name.is_empty() { format!("column{number}").into_bytes() } else { name.clone() };
            while given.contains(&made[..]) || !taken.insert(made.clone()) {
                made.extend(format!("_{number}").bytes());
            }
            made
        };
        self.names.iter().zip(1..).map(distinct).collect()
    }
}

/// An empty corner counts, since it heads the labels of the rows.
fn count_filled(row: &Row) -> usize {
    1 + row.fields().skip(1).filter(|field| field.is_filled()).count()
}

/// Rows at the top are a title if they fill less than the table's rows do, and something shows that they are no data.
fn count_titles(text: &[u8], rows: &[Row], options: &Options) -> Result<usize> {
    let median = |measure: fn(&Row) -> usize| {
        let mut measures: Vec<usize> = rows[rows.len().saturating_sub(1) / 2..].iter().map(measure).collect();
        measures.sort_unstable();
        measures[measures.len() / 2]
    };
    let (width, filled) = (median(Row::width), median(count_filled));
    let is_full = |row: &Row| row.reach() <= width && count_filled(row) >= filled.max(width.min(2));
    let Some(full) = rows.iter().position(is_full) else { return Ok(0) };
    let is_set_apart = |titles: usize| rows[titles].follows_gap || rows[titles - 1].field(0).text.starts_with(b"#");
    let are_single = |titles: usize| rows[..titles].iter().all(|row| row.reach() == 1);
    if quotes_text(rows) {
        return Ok(0);
    }
    if full == 0 {
        let has_title = rows.len() > 1 && are_single(1) && is_set_apart(1) && natural_role(&rows[1..]) == Role::Header;
        return Ok(usize::from(has_title));
    }
    match role(&rows[full..], options) {
        Role::Header => return Ok(full),
        Role::Words if is_set_apart(full) || (are_single(full) && filled > 2) => return Ok(full),
        _ => {}
    }
    // The table's first row has gaps, or there is no header.
    let could_be_first =
        |row: &Row| (rows[full].reach()..=width).contains(&row.width()) && (row.reach() > 1 || is_value(row.field(0)));
    match rows[..full].iter().position(could_be_first).unwrap_or(full) {
        titles if titles == 0 || is_set_apart(titles) => Ok(titles),
        titles => Err(unlike_widths(text, &rows[titles - 1], &rows[titles])),
    }
}

fn unlike_widths(text: &[u8], above: &Row, below: &Row) -> Error {
    let [first, second] = [above, below].map(|row| line_number(text, row.start));
    Class::Domain.because(format!(
        "line {second}, column {}: the row has {} fields, but line {first} has {}\n\
         x may be 'skip {}' if the table begins on line {second}, or 'sep none' if it has one column",
        above.reach().min(below.reach()) + 1,
        below.reach(),
        above.reach(),
        second - 1
    ))
}

fn role(rows: &[Row], options: &Options) -> Role {
    match options.has_header {
        Some(true) => Role::Header,
        Some(false) => Role::Data,
        None if quotes_text(rows) => Role::Header,
        None => natural_role(rows),
    }
}

fn natural_role(rows: &[Row]) -> Role {
    let (first, below) = (&rows[0], &rows[1..]);
    let holds_values = |column: &usize| {
        let fields = below.iter().map(|row| row.field(*column));
        let values = fields.clone().filter(|&field| is_value(field)).count();
        let words = fields.filter(|&field| is_word(field)).count();
        (values > 0 && values >= words) || (words == 0 && is_value(first.field(*column)))
    };
    let columns: Vec<usize> = (0..first.width()).filter(holds_values).collect();
    let has_names = columns.iter().any(|&column| is_word(first.field(column)));
    let values: Vec<usize> = columns.into_iter().filter(|&column| is_value(first.field(column))).collect();
    match (has_names, &values[..]) {
        (true, []) => Role::Header,
        (false, []) if first.fields().any(is_word) || below.iter().any(|row| row.fields().any(is_word)) => Role::Words,
        (false, []) => Role::Data,
        _ => match role_of_numbers(rows, &values) {
            Role::Data if has_names => Role::Unsure,
            Role::Unsure if has_names => Role::Header,
            role => role,
        },
    }
}

/// Names may be numbers too: years, or 0 1 2 and so on.
fn role_of_numbers(rows: &[Row], columns: &[usize]) -> Role {
    const YEARS: RangeInclusive<i64> = 1800..=2200;
    let integer = |row: &Row, column: usize| match Cell::guess(row.field(column).text) {
        Cell::Integer(integer) => Some(integer),
        _ => None,
    };
    let integers = |row: &Row| columns.iter().map(|&column| integer(row, column)).collect::<Option<Vec<_>>>();
    let ([first, second, ..], Some(numbers)) = (rows, integers(&rows[0])) else { return Role::Data };
    let has_label = columns.len() < first.reach();
    let is_year = |row: &Row, column: usize| integer(row, column).is_some_and(|year| YEARS.contains(&year));
    let are_years = columns.iter().all(|&column| is_year(first, column) && !is_year(second, column))
        && (numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b));
    let count_up = |numbers: &[i64]| numbers.is_sorted_by(|a, b| a.checked_add(1) == Some(*b));
    let are_counted =
        (0..=1).contains(&numbers[0]) && count_up(&numbers) && !integers(second).is_some_and(|next| count_up(&next));
    let are_above_fractions = columns.iter().all(|&column| integer(second, column).is_none());
    match numbers.len() {
        2.. if are_years => Role::Header,
        1 if are_years && has_label => Role::Unsure,
        _ if are_counted && numbers[0] == 0 && !first.field(0).is_filled() => Role::Header,
        3.. if are_counted && (has_label || (are_above_fractions && numbers[0] == 0)) => Role::Unsure,
        _ => Role::Data,
    }
}

/// A number, a code, an amount with its unit, or a date or time in digits.
fn is_value(field: Field) -> bool {
    let is_stamp = |text: &[u8]| {
        text.len() >= "0:00:00".len()
            && text[0].is_ascii_digit()
            && text.iter().all(|byte| byte.is_ascii_digit() || b"-/.: T+Z".contains(byte))
    };
    match Cell::guess(field.text) {
        Cell::Missing => false,
        Cell::Word => cell::unit(field.text).is_some() || (!field.is_quoted && is_stamp(field.text)),
        _ => true,
    }
}

fn is_word(field: Field) -> bool {
    Cell::guess(field.text) == Cell::Word && !is_value(field)
}

/// Every name is quoted, and not only for a comma in a number, while some number below is not.
fn quotes_text(rows: &[Row]) -> bool {
    let [first, second, ..] = rows else { return false };
    let is_bare_number =
        |field: Field| !field.is_quoted && (field.text == b"NaN" || Cell::guess(field.text).is_number());
    first.fields().all(|field| field.is_quoted)
        && first.width() == second.width()
        && first.fields().any(|field| !field.text.contains(&b',') || !guard::resembles_number(field.text))
        && second.fields().any(is_bare_number)
}
