//! What one field spells.

use smallvec::SmallVec;

/// The decimal mark. The other of the two may part thousands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    #[inline]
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

const POWERS: [i64; 16] = {
    let (mut powers, mut exponent) = ([1; 16], 1);
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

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

    #[inline]
    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer(_) | Self::Long(_) | Self::Float(_))
    }
}

pub fn is_missing(text: &[u8]) -> bool {
    MISSING.iter().any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}

#[inline]
fn plain(field: &[u8], mark: Mark) -> Option<Cell> {
    match (leading_number(field, mark), field) {
        (Some((cell, length)), _) => (length == field.len()).then_some(cell),
        (None, [b'-' | b'+', digits @ ..] | digits) => {
            (digits.starts_with(b"0") && digits.iter().all(u8::is_ascii_digit)).then_some(Cell::Code)
        }
    }
}

/// The number at the start of the text, as programs write one: a sign, digits, a fraction and an exponent. Also gives
/// its length.
#[inline(always)]
pub fn leading_number(text: &[u8], mark: Mark) -> Option<(Cell, usize)> {
    /// With no more digits than this, both they and their power of ten are exact floats, so one division rounds rightly.
    const EXACT_DIGITS: usize = 15;
    let first = *text.first()?;
    let (sign, start) = (1 - 2 * i64::from(first == b'-'), usize::from((first == b'-') | (first == b'+')));
    let (whole, whole_end) = digits_from(text, start, 0);
    let has_mark = text.get(whole_end) == Some(&mark.byte());
    let (digits, end) = if has_mark { digits_from(text, whole_end + 1, whole) } else { (whole, whole_end) };
    let count = end - start - usize::from(has_mark);
    if count == 0 || ((whole_end > start + 1) & (text[start] == b'0')) {
        return None;
    }
    if let Some(b'e' | b'E') = text.get(end) {
        let (_, end) = digits_from(text, end + 1 + usize::from(matches!(text.get(end + 1), Some(b'-' | b'+'))), 0);
        return Some((Cell::Float(float(&text[..end], mark)?), end));
    }
    let cell = match (has_mark, count) {
        (false, ..=EXACT_DIGITS) => Cell::Integer(sign * digits),
        (true, ..=EXACT_DIGITS) => Cell::Float(sign as f64 * (digits as f64 / POWERS[end - whole_end - 1] as f64)),
        (false, _) => long_whole(&text[..end])?,
        (true, _) => Cell::Float(float(&text[..end], mark)?),
    };
    Some((cell, end))
}

/// The value of the digits from a place on, after those of `value`, and where they end. It takes eight bytes at a time,
/// since a loop over single digits mispredicts its end in nearly every field.
#[inline(always)]
fn digits_from(text: &[u8], mut place: usize, mut value: i64) -> (i64, usize) {
    const EACH_BYTE: u64 = u64::MAX / 0xff;
    loop {
        let rest = &text[place..];
        let bytes = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        let digits = u64::from_le_bytes(bytes) ^ (EACH_BYTE * u64::from(b'0'));
        let above_nine = (digits | digits.wrapping_add(EACH_BYTE * (0x7f - 9))) & (EACH_BYTE * 0x80);
        let count = above_nine.trailing_zeros() / 8;
        let more = value_of_eight(digits.unbounded_shl(64 - 8 * count));
        value = value.wrapping_mul(POWERS[count as usize]).wrapping_add(more);
        place += count as usize;
        if count < 8 {
            return (value, place);
        }
    }
}

fn padded(short: &[u8]) -> [u8; 8] {
    short.iter().rev().fold(0, |word: u64, &byte| word << 8 | u64::from(byte)).to_le_bytes()
}

/// Each byte is a digit, and the lowest comes first. They are joined into twos, then fours, then one number.
#[inline(always)]
fn value_of_eight(digits: u64) -> i64 {
    let twos = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    ((fours * 10_000 + (fours >> 32)) & 0xffff_ffff).cast_signed()
}

fn float(text: &[u8], mark: Mark) -> Option<f64> {
    if mark == Mark::Comma {
        return float(
            &text.iter().map(|&byte| if byte == b',' { b'.' } else { byte }).collect::<Digits>(),
            Mark::Point,
        );
    }
    fast_float2::parse(text).ok().filter(|float: &f64| float.is_finite())
}

fn long_whole(text: &[u8]) -> Option<Cell> {
    str::from_utf8(text).ok()?.parse().ok().map(Cell::Integer).or_else(|| float(text, Mark::Point).map(Cell::Long))
}

/// A number as people write it, or a word for a missing one.
fn spelled_out(field: &[u8], mark: Mark) -> Option<Cell> {
    const LONGEST: usize = 500;
    let text = in_ascii(str::from_utf8(field).ok().filter(|text| text.len() <= LONGEST)?.trim())?;
    if is_missing(&text) {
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
