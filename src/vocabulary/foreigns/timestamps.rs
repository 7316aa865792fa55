//! `6!:14` to `6!:17`: times as nanoseconds since the start of 2000, for the years from 1800 to 2200.

use crate::array::{Kind, Noun, shape};
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};
use chrono::{Datelike, NaiveDate, NaiveDateTime, TimeDelta, Timelike};
use std::ops::RangeInclusive;

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("6!:14").monad(
        Monad::new("Time from digits", INFINITE, from_digits)
            .help("The nanoseconds since 2000 of each integer yyyymmddhhmmss.", "6!:14 ] 20000101000001"),
    ),
    Primitive::verb("6!:15").monad(Monad::new("Fields of a time", INFINITE, fields).help(
        "The year, month, day, hour, minute, second and nanosecond of each count of nanoseconds since 2000.",
        "6!:15 ] 86400000000001",
    )),
    Primitive::verb("6!:16")
        .monad(
            Monad::new("Time as text", INFINITE, |y| text(b". 0", &y))
                .help("Each count of nanoseconds since 2000 in the form of ISO 8601.", "6!:16 ] 0"),
        )
        .dyad(Dyad::new("Time as text", [INFINITE; 2], |x, y| text(&x.to_bytes()?, &y)).help(
            "x is the decimal point, Z or a space, and the decimal places or d for the date alone.",
            "'.Z3' 6!:16 ] 1500000000",
        )),
    Primitive::verb("6!:17")
        .monad(Monad::new("Time from text", INFINITE, |y| from_text(1, &y)).help(
            "The nanoseconds since 2000 of each row in the form of ISO 8601, or the least integer for a bad row.",
            "6!:17 '2000-01-01T00:00:01'",
        ))
        .dyad(
            Dyad::new("Time from text", [INFINITE; 2], |x, y| from_text(unit(&x)?, &y))
                .help("The same, cut to x decimal places, or to the day if x is d.", "'d' 6!:17 '2000-01-02T03'"),
        ),
];

const YEARS: RangeInclusive<i64> = 1800..=2200;
const SECOND: i64 = 1_000_000_000;
const DAY: i64 = 86_400 * SECOND;
/// What stands for a time that cannot be read.
const INVALID: i64 = i64::MIN;
const EPOCH: NaiveDate = NaiveDate::from_ymd_opt(2000, 1, 1).expect("it is a date");

/// As in J, a field that is too large carries into the one before it.
fn nanoseconds([year, month, day, hour, minute, second]: [i64; 6]) -> Option<i64> {
    let months = 12 * year + month - 1;
    let year = Some(months / 12).filter(|year| YEARS.contains(year))?;
    let days = (NaiveDate::from_ymd_opt(year as i32, (months % 12) as u32 + 1, 1)? - EPOCH).num_days() + day - 1;
    Some(days * DAY + ((hour * 60 + minute) * 60 + second) * SECOND)
}

fn calendar_time(nanoseconds: i64) -> Option<NaiveDateTime> {
    let time = NaiveDateTime::from(EPOCH) + TimeDelta::nanoseconds(nanoseconds);
    YEARS.contains(&time.year().into()).then_some(time)
}

fn from_digits(y: Noun) -> Result<Noun> {
    let time = |&digits: &i64| {
        let mut fields = [10, 8, 6, 4, 2, 0].map(|places| digits / 10_i64.pow(places));
        fields[1..].iter_mut().for_each(|field| *field %= 100);
        nanoseconds(fields).unwrap_or(INVALID)
    };
    Ok(Noun::new(y.shape(), memory::collect(y.to_integers()?.iter().map(time))?))
}

fn fields(y: Noun) -> Result<Noun> {
    let shape = shape::joined(y.shape(), &[7]);
    let mut fields = Buffer::reserve(shape::checked_count(&shape)?)?;
    for &time in y.to_integers()?.iter() {
        interrupt::poll()?;
        let row = calendar_time(time).map(|time| {
            [time.year() as u32, time.month(), time.day(), time.hour(), time.minute(), time.second(), time.nanosecond()]
        });
        fields.extend(row.unwrap_or_default().map(i64::from));
    }
    Ok(Noun::new(&shape, fields))
}

fn text(style: &[u8], y: &Noun) -> Result<Noun> {
    let &[point, zone, precision] = style else {
        return Err(Class::Length.because("x is three characters: a decimal point, a zone and a precision"));
    };
    let length = match precision {
        b'd' => "yyyy-mm-dd".len(),
        b'0' => "yyyy-mm-ddThh:mm:ss".len(),
        b'1'..=b'9' => "yyyy-mm-ddThh:mm:ss.".len() + usize::from(precision - b'0'),
        _ => return Err(bad_precision()),
    };
    let width = length + usize::from(zone == b'Z');
    let shape = shape::joined(y.shape(), &[width]);
    let mut text = memory::filled(shape::checked_count(&shape)?, b' ')?;
    for (row, &time) in text.chunks_mut(width).zip(y.to_integers()?.iter()) {
        interrupt::poll()?;
        let Some(time) = calendar_time(time) else {
            row[0] = b'?';
            continue;
        };
        let (hour, minute, second) = (time.hour(), time.minute(), time.second());
        let whole = format!("{}T{hour:02}:{minute:02}:{second:02}.{:09}", time.date(), time.nanosecond());
        let characters = whole.bytes().take(length).map(|byte| if byte == b'.' { point } else { byte });
        row.iter_mut().zip(characters.chain([zone])).for_each(|(slot, character)| *slot = character);
    }
    Ok(Noun::new(&shape, text))
}

fn bad_precision() -> Error {
    Class::Domain.because("the precision is a character: a digit, or d")
}

/// The nanoseconds in the last place that a precision keeps.
fn unit(precision: &Noun) -> Result<i64> {
    match *precision.to_bytes()? {
        [b'd'] => Ok(DAY),
        [places @ b'0'..=b'9'] => Ok(10_i64.pow((b'9' - places).into())),
        _ => Err(bad_precision()),
    }
}

fn from_text(unit: i64, y: &Noun) -> Result<Noun> {
    let (&width, frame) =
        y.shape().split_last().ok_or_else(|| Class::Rank.because("a time is a list of characters"))?;
    if y.kind() != Kind::Character && !y.is_empty() {
        return Err(y.wrong_type("literal"));
    }
    let time =
        |row: usize| read(&y.atoms()[row * width..][..width]).map_or(INVALID, |time| time - time.rem_euclid(unit));
    Ok(Noun::new(frame, memory::collect((0..shape::checked_count(frame)?).map(time))?))
}

/// Any fields at the end may be left out, and so may the marks between fields.
fn read(text: &[u8]) -> Option<i64> {
    let mut rest = text.trim_ascii_end();
    let mut fields = [100 * two_digits(&mut rest)? + two_digits(&mut rest)?, 1, 1, 0, 0, 0];
    let later: [(&[u8], _); 5] = [(b"-", 1..=12), (b"-", 1..=31), (b"T ", 0..=24), (b":", 0..=59), (b":", 0..=60)];
    for (index, (marks, range)) in later.into_iter().enumerate() {
        let has_hour = index > 2;
        if has_hour && matches!(rest, [b'Z' | b'+' | b'-', ..]) {
            break;
        }
        skip_one_of(&mut rest, marks);
        if !rest.is_empty() {
            fields[index + 1] = two_digits(&mut rest).filter(|field| range.contains(field))?;
        }
    }
    let mut fraction = 0;
    if skip_one_of(&mut rest, b".,").is_some() {
        let digits = rest.split_off(..rest.iter().take_while(|byte| byte.is_ascii_digit()).count())?;
        fraction = digits.iter().chain(b"000000000").take(9).fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0'));
    }
    Some(nanoseconds(fields)? + fraction - zone_offset(rest)?)
}

/// How far ahead of UTC the zone is that ends a time.
fn zone_offset(mut rest: &[u8]) -> Option<i64> {
    if matches!(rest, [] | [b'Z']) {
        return Some(0);
    }
    let sign = if skip_one_of(&mut rest, b"+-")? == b'+' { 1 } else { -1 };
    let hours = two_digits(&mut rest)?;
    skip_one_of(&mut rest, b":");
    let minutes = if rest.is_empty() { 0 } else { two_digits(&mut rest)? };
    rest.is_empty().then_some(sign * (60 * hours + minutes) * 60 * SECOND)
}

fn skip_one_of(rest: &mut &[u8], marks: &[u8]) -> Option<u8> {
    rest.first().filter(|first| marks.contains(first))?;
    rest.split_off_first().copied()
}

fn two_digits(rest: &mut &[u8]) -> Option<i64> {
    let &[tens @ b'0'..=b'9', units @ b'0'..=b'9'] = rest.split_off(..2)? else { return None };
    Some((10 * (tens - b'0') + units - b'0').into())
}
