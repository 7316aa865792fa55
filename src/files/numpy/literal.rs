//! The Python literals in which a `.npy` header is written, as Python 2 or Python 3 spells them.

pub enum Literal<'a> {
    /// What stands between the quotes, with any escapes as they are.
    Text(&'a [u8]),
    /// A number too large to hold is the largest that fits.
    Count(u64),
    Truth(bool),
    /// A tuple or a list.
    Sequence(Vec<Self>),
    Dictionary(Vec<(Self, Self)>),
    /// Such as `None` or a negative number.
    Other,
}

/// Only the fields of structured types nest, and NumPy does not nest them this far.
const DEEPEST: usize = 100;

/// `None` unless the whole text is one literal.
pub fn parse(text: &[u8]) -> Option<Literal<'_>> {
    let mut parser = Parser { rest: text };
    let literal = parser.literal(0)?;
    parser.skip_blanks();
    parser.rest.is_empty().then_some(literal)
}

struct Parser<'a> {
    rest: &'a [u8],
}

impl<'a> Parser<'a> {
    fn take_while(&mut self, is_wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.iter().take_while(|byte| is_wanted(byte)).count());
        taken
    }

    fn skip_blanks(&mut self) {
        self.take_while(u8::is_ascii_whitespace);
        while self.rest.starts_with(b"#") {
            self.take_while(|&byte| byte != b'\n');
            self.take_while(u8::is_ascii_whitespace);
        }
    }

    /// Moves past this mark, if it is next.
    fn accept(&mut self, mark: u8) -> bool {
        self.skip_blanks();
        self.rest.strip_prefix(&[mark]).map(|rest| self.rest = rest).is_some()
    }

    fn literal(&mut self, depth: usize) -> Option<Literal<'a>> {
        if depth > DEEPEST {
            return None;
        }
        if self.accept(b'{') {
            let entry = |parser: &mut Self| {
                let key = parser.literal(depth + 1).filter(|_| parser.accept(b':'))?;
                Some((key, parser.literal(depth + 1)?))
            };
            return self.items(b'}', entry).map(Literal::Dictionary);
        }
        for [open, close] in [*b"()", *b"[]"] {
            if self.accept(open) {
                return self.items(close, |parser| parser.literal(depth + 1)).map(Literal::Sequence);
            }
        }
        match self.take_while(|byte| byte.is_ascii_alphanumeric() || b"_.+-".contains(byte)) {
            b"" | b"u" | b"b" => self.text(),
            b"True" => Some(Literal::Truth(true)),
            b"False" => Some(Literal::Truth(false)),
            // Python 2 marks a long integer with a letter.
            [digits @ .., b'L' | b'l'] | digits => Some(count(digits).map_or(Literal::Other, Literal::Count)),
        }
    }

    /// Items with commas between them, and perhaps after the last.
    fn items<T>(&mut self, close: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.accept(close) {
            items.push(item(self)?);
            if !self.accept(b',') {
                return self.accept(close).then_some(items);
            }
        }
        Some(items)
    }

    fn text(&mut self) -> Option<Literal<'a>> {
        let [quote @ (b'\'' | b'"'), rest @ ..] = self.rest else { return None };
        let mut end = 0;
        while rest.get(end)? != quote {
            end += if rest[end] == b'\\' { 2 } else { 1 };
        }
        self.rest = &rest[end + 1..];
        Some(Literal::Text(&rest[..end]))
    }
}

/// The value of some decimal digits, or the largest that fits.
pub fn count(digits: &[u8]) -> Option<u64> {
    let append = |count: u64, digit: &u8| count.saturating_mul(10).saturating_add((digit - b'0').into());
    (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit)).then(|| digits.iter().fold(0, append))
}
