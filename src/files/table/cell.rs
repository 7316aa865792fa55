//! What one field spells.

use smallvec::SmallVec;

/// The decimal mark. The other of the two may part thousands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub fn byte(self) -> u8 {
        if self == Self::Point { b'.' } else { b',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell {
    Missing,
    Integer(i64),
    /// A whole number that 64 bits cannot hold.
    Long(f64),
    Float(f64),
    /// Digits with a leading zero.
    Code,
    Word,
}

const MISSING: [&str; 8] = ["", "na", "n/a", "nan", "null", "#n/a", "<na>", "_."];
const CURRENCIES: [&str; 6] = ["$", "€", "£", "¥", "₹", "₩"];

type Digits = SmallVec<[u8; 64]>;

impl Cell {
    #[inline]
    pub fn read(field: &[u8], mark: Mark) -> Self {
        plain(field, mark).unwrap_or_else(|| spelled_out(field, mark).unwrap_or(Self::Word))
    }

    /// For a field whose decimal mark is not known yet.
    pub fn guess(field: &[u8]) -> Self {
        match Self::read(field, Mark::Point) {
            Self::Word => Self::read(field, Mark::Comma),
            cell => cell,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer(_) | Self::Long(_) | Self::Float(_))
    }
}

/// A number as programs write it: a sign, digits, a fraction and an exponent.
#[inline]
fn plain(field: &[u8], mark: Mark) -> Option<Cell> {
    /// With no more digits than this, both they and their power of ten are exact floats, so one division rounds rightly.
    const EXACT_DIGITS: usize = 15;
    const POWERS: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let (sign, unsigned) = match field {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] => (1, rest),
        _ => (1, field),
    };
    let (whole, count) = leading_digits(unsigned, 0);
    let text = || str::from_utf8(field).ok();
    let float = || text()?.parse().ok().filter(|float: &f64| float.is_finite());
    match &unsigned[count..] {
        rest if count > 1 && unsigned[0] == b'0' => Some(if rest.is_empty() { Cell::Code } else { Cell::Word }),
        [] if count > EXACT_DIGITS => text()?.parse().ok().map(Cell::Integer).or_else(|| float().map(Cell::Long)),
        [] => (count > 0).then(|| Cell::Integer(sign * whole)),
        [first, fraction @ ..] if *first == mark.byte() => {
            if (1..=EXACT_DIGITS).contains(&(count + fraction.len()))
                && let (digits, places) = leading_digits(fraction, whole)
                && places == fraction.len()
            {
                return Some(Cell::Float(sign as f64 * (digits as f64 / POWERS[places])));
            }
            if mark == Mark::Point { float().map(Cell::Float) } else { None }
        }
        [b'e' | b'E', ..] => float().map(Cell::Float),
        _ => None,
    }
}

/// The value of the digits at the start, after those of `before`, and how many there are.
#[inline]
fn leading_digits(text: &[u8], before: i64) -> (i64, usize) {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold((before, 0), |(value, count), digit| {
        (value.wrapping_mul(10).wrapping_add((digit - b'0').into()), count + 1)
    })
}

/// A number as people write it, or a word for a missing one.
fn spelled_out(field: &[u8], mark: Mark) -> Option<Cell> {
    const LONGEST: usize = 500;
    let text = in_ascii(str::from_utf8(field).ok().filter(|text| text.len() <= LONGEST)?.trim())?;
    if MISSING.iter().any(|word| text.eq_ignore_ascii_case(word.as_bytes())) {
        return Some(Cell::Missing);
    }
    let (sign, unsigned) = match &text[..] {
        // J's infinity is `_`, and any other leading `_` is its minus.
        [b'-' | b'_', rest @ ..] if !rest.is_empty() => (b'-', rest),
        [b'(', rest @ .., b')'] | [rest @ .., b'-'] => (b'-', rest),
        [b'+', rest @ ..] | rest => (b'+', rest),
    };
    let unsigned = unsigned.trim_ascii();
    if ["inf", "infinity", "_"].iter().any(|word| unsigned.eq_ignore_ascii_case(word.as_bytes())) {
        return Some(Cell::Float(if sign == b'-' { f64::NEG_INFINITY } else { f64::INFINITY }));
    }
    let whole_length = unsigned.iter().position(|&byte| byte == mark.byte() || byte | 0x20 == b'e');
    let (whole, rest) = unsigned.split_at(whole_length.unwrap_or(unsigned.len()));
    if !is_grouped_rightly(whole, mark) || rest.contains(&mark.other().byte()) {
        return None;
    }
    let whole = whole.iter().copied().filter(u8::is_ascii_digit);
    let rest = rest.iter().map(|&byte| match byte {
        b',' => b'.',
        b'_' => b'-',
        _ => byte,
    });
    plain(&[sign].into_iter().chain(whole).chain(rest).collect::<Digits>(), Mark::Point)
}

/// The text with typographic signs and wide digits made plain, unless it holds something that no number does.
fn in_ascii(text: &str) -> Option<Digits> {
    const WIDE_OFFSET: u32 = '０' as u32 - '0' as u32;
    let plain = |character: char| match character {
        '\0'..='\x7f' => Some(character as u8),
        '−' | '–' | '‐' | '‑' => Some(b'-'),
        '’' => Some(b'\''),
        '∞' => Some(b'_'),
        '！'..='～' => Some((character as u32 - WIDE_OFFSET) as u8),
        _ => character.is_whitespace().then_some(b' '),
    };
    text.chars().map(plain).collect()
}

/// Whether the text is digits alone, or digits in groups of three. India's groups of two count too.
fn is_grouped_rightly(whole: &[u8], mark: Mark) -> bool {
    let Some(&parting) = whole.iter().find(|byte| !byte.is_ascii_digit()) else { return true };
    if ![mark.other().byte(), b' ', b'\''].contains(&parting) {
        return false;
    }
    let groups: SmallVec<[&[u8]; 8]> = whole.split(|&byte| byte == parting).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    let middle_has = |length| middle.iter().all(|group| group.len() == length);
    let is_address = parting == b'.' && groups.len() == 4 && groups[1..].iter().all(|group| **group <= b"255"[..]);
    groups.iter().all(|group| group.iter().all(u8::is_ascii_digit))
        && matches!(first, [b'1'..=b'9'] | [b'1'..=b'9', _] | [b'1'..=b'9', _, _])
        && (middle_has(3) || (parting == b',' && middle_has(2)))
        && last.len() == 3
        && !(is_address && *last != b"000")
}

/// The currency sign, percent sign or short word that stands beside a number.
pub fn unit(field: &[u8]) -> Option<&str> {
    const LONGEST: usize = 8;
    let text = str::from_utf8(field).ok()?;
    let suffix = &text[text.rfind(|character: char| character.is_ascii_digit())? + 1..];
    let word = suffix.trim();
    // A word such as Jan or Street is no unit.
    let is_name = matches!(word.as_bytes(), [b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z', ..]);
    let is_word = suffix.starts_with(char::is_whitespace) && !is_name && !word.contains(char::is_whitespace);
    let currency = CURRENCIES.into_iter().find(|sign| text.contains(sign));
    let unit = currency.or((word == "%" || (is_word && (1..=LONGEST).contains(&word.len()))).then_some(word))?;
    Cell::guess(&without_unit(field, unit)?).is_number().then_some(unit)
}

pub fn is_currency(unit: &str) -> bool {
    CURRENCIES.contains(&unit)
}

/// The field without a unit that stands before or after all its digits.
pub fn without_unit(field: &[u8], unit: &str) -> Option<Digits> {
    let (before, after) = str::from_utf8(field).ok()?.split_once(unit)?;
    let has_digits = |part: &str| part.bytes().any(|byte| byte.is_ascii_digit());
    (has_digits(before) != has_digits(after)).then(|| before.trim().bytes().chain(after.trim().bytes()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_decimals_round_as_the_standard_library_rounds_them() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (whole, places) = (random.i64(..) >> random.u32(20..64), random.usize(1..12));
            let text = format!("{whole}.{:0places$}", random.u64(..10u64.pow(places as u32)));
            let expected = Cell::Float(text.parse().unwrap());
            assert_eq!(Cell::read(text.as_bytes(), Mark::Point), expected, "{text}");
            assert_eq!(Cell::read(text.replace('.', ",").as_bytes(), Mark::Comma), expected, "{text}");
        }
    }

    #[test]
    fn what_only_resembles_a_number_is_a_word() {
        let words =
            "- + . , e5 1e 1e999 --1 (-1) -1- 1,23,4 1.2.3 05.01.2024 2024-01-05 1:30 0x1f 192.168.100.200 1_000";
        for word in words.split(' ') {
            assert_eq!(Cell::guess(word.as_bytes()), Cell::Word, "{word}");
        }
    }
}
