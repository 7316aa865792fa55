//! One column, read as numbers on the chance that it holds them, with notes on whatever speaks against that.

use super::cell::{self, Cell, Mark};
use super::options::Options;
use super::rows::{Field, Separator};
use crate::array::Noun;
use crate::error::Result;
use crate::kernel::memory;

/// How a column writes its numbers.
#[derive(Clone)]
pub struct Style {
    pub mark: Mark,
    /// Whether the mark is known. If not, the first number that needs the other one changes it.
    pub is_fixed: bool,
    pub currency: Option<String>,
}

/// A field that an error may have to quote.
pub struct Witness {
    /// Where its row begins.
    pub place: usize,
    pub text: String,
}

/// Whether all the fields of some kind have one thing in common.
#[derive(Default)]
enum Common {
    #[default]
    Unseen,
    Only(String),
    Nothing,
}

pub struct Column {
    style: Style,
    /// Integers, or the bits of floats.
    values: Vec<i64>,
    expected_length: usize,
    is_float: bool,
    has_fraction: bool,
    /// Whether a whole number has more digits than a float keeps.
    has_long: bool,
    has_code: bool,
    has_quoted: bool,
    has_bare: bool,
    numbers: usize,
    words: usize,
    /// Whether some number can be read with this mark alone.
    proves_mark: bool,
    /// The first number that the other mark would read as another.
    ambiguous: Option<Witness>,
    /// The first number that only the other mark can read, and how many there are.
    contrary: Option<Witness>,
    contraries: usize,
    first_word: Option<Witness>,
    spelling: Common,
    unit: Common,
}

pub enum Verdict<'a> {
    Numbers,
    Text,
    ReadAgain(Style),
    Doubt(&'a Witness, Doubt<'a>),
}

pub enum Doubt<'a> {
    StrayWord,
    Unit(&'a str),
    MixedMarks,
    EitherMark,
}

/// What is known of the whole file.
pub struct Context {
    pub separator: Separator,
    pub quotes_text: bool,
    /// The mark that the columns prove, if they agree on one.
    pub mark: Option<Mark>,
}

impl Column {
    pub fn new(style: Style, expected_length: usize) -> Self {
        Self {
            style,
            values: Vec::new(),
            expected_length,
            is_float: false,
            has_fraction: false,
            has_long: false,
            has_code: false,
            has_quoted: false,
            has_bare: false,
            numbers: 0,
            words: 0,
            proves_mark: false,
            ambiguous: None,
            contrary: None,
            contraries: 0,
            first_word: None,
            spelling: Common::Unseen,
            unit: Common::Unseen,
        }
    }

    /// `place` is where the field's row begins.
    #[inline]
    pub fn add(&mut self, field: Field, place: usize, options: &Options) -> Result<()> {
        let cell = match self.read(field.text, self.style.mark, options) {
            _ if options.missing_words.iter().any(|word| word.as_bytes() == field.text) => Cell::Missing,
            cell if cell == Cell::Word || self.doubts_mark() => self.weigh_marks(cell, field.text, place, options),
            cell => cell,
        };
        self.keep(cell, field, place)
    }

    /// As [`Self::add`], for a bare field that is missing, or is a plain number by the column's mark.
    #[inline(always)]
    pub fn add_plain(&mut self, cell: Cell, text: &[u8], place: usize, options: &Options) -> Result<()> {
        if matches!(cell, Cell::Float(_)) && self.doubts_mark() {
            self.weigh_marks(cell, text, place, options);
        }
        self.keep(cell, Field { text, is_quoted: false }, place)
    }

    #[inline]
    fn doubts_mark(&self) -> bool {
        !self.proves_mark && !self.style.is_fixed
    }

    #[inline(always)]
    fn keep(&mut self, cell: Cell, field: Field, place: usize) -> Result<()> {
        self.has_quoted |= field.is_quoted;
        self.has_bare |= !field.is_quoted && !matches!(cell, Cell::Missing);
        self.numbers += usize::from(cell.is_number());
        match cell {
            Cell::Integer(integer) => {
                self.has_long |= integer.unsigned_abs() > 1 << f64::MANTISSA_DIGITS;
                if self.is_float { self.push_float(integer as f64) } else { self.push(integer) }
            }
            Cell::Float(float) => {
                self.has_fraction = true;
                self.push_float(float)
            }
            Cell::Long(float) => {
                self.has_long = true;
                self.push_float(float)
            }
            Cell::Missing => self.push_float(f64::NAN),
            Cell::Code | Cell::Word => {
                self.has_code |= cell == Cell::Code;
                self.note_word(field.text, place);
                Ok(())
            }
        }
    }

    #[inline]
    fn read(&self, text: &[u8], mark: Mark, options: &Options) -> Cell {
        match Cell::read(text, mark) {
            Cell::Word => {
                let bare =
                    self.style.currency.iter().chain(&options.units).find_map(|unit| cell::without_unit(text, unit));
                bare.map_or(Cell::Word, |bare| Cell::read(&bare, mark))
            }
            cell => cell,
        }
    }

    /// Compares a field's reading with that by the other mark, and gives the one that stands.
    fn weigh_marks(&mut self, cell: Cell, text: &[u8], place: usize, options: &Options) -> Cell {
        if !text.iter().any(|&byte| byte == b'.' || byte == b',' || !byte.is_ascii()) {
            return cell;
        }
        let rival = self.read(text, self.style.mark.other(), options);
        match (cell.is_number(), rival.is_number()) {
            (true, true) if cell != rival => _ = self.ambiguous.get_or_insert_with(|| Witness::new(text, place)),
            (true, false) => self.proves_mark = true,
            (false, true) if self.doubts_mark() && self.ambiguous.is_none() => {
                (self.style.mark, self.proves_mark) = (self.style.mark.other(), true);
                return rival;
            }
            (false, true) => {
                self.contraries += 1;
                self.contrary.get_or_insert_with(|| Witness::new(text, place));
            }
            _ => {}
        }
        cell
    }

    fn note_word(&mut self, text: &[u8], place: usize) {
        self.words += 1;
        self.first_word.get_or_insert_with(|| Witness::new(text, place));
        self.spelling.meet(|| str::from_utf8(text).ok());
        self.unit.meet(|| cell::unit(text));
    }

    #[inline]
    fn push_float(&mut self, float: f64) -> Result<()> {
        if !self.is_float {
            self.make_floats();
        }
        self.push(float.to_bits().cast_signed())
    }

    #[cold]
    fn make_floats(&mut self) {
        self.values.iter_mut().for_each(|value| *value = (*value as f64).to_bits().cast_signed());
        self.is_float = true;
    }

    #[inline]
    fn push(&mut self, bits: i64) -> Result<()> {
        if self.values.len() == self.values.capacity() {
            self.make_room(1)?;
        }
        self.values.push(bits);
        Ok(())
    }

    /// A column of text never comes here, and so takes no room.
    #[cold]
    fn make_room(&mut self, more: usize) -> Result<()> {
        if self.values.is_empty() && more > 0 {
            self.values = memory::reserve(self.expected_length)?;
        }
        memory::grow(&mut self.values, more)
    }

    /// An empty column for a share of the rows that follow, all of which are plain numbers or missing.
    pub fn branch(&self, share: f64) -> Self {
        let expected_length = (1.1 * share * self.expected_length as f64) as usize;
        Self { proves_mark: self.proves_mark, is_float: self.is_float, ..Self::new(self.style(), expected_length) }
    }

    pub fn join(&mut self, mut branch: Self) -> Result<()> {
        match (self.is_float, branch.is_float) {
            (false, true) => self.make_floats(),
            (true, false) => branch.make_floats(),
            _ => {}
        }
        self.make_room(branch.values.len())?;
        self.values.extend_from_slice(&branch.values);
        self.numbers += branch.numbers;
        self.has_fraction |= branch.has_fraction;
        self.has_long |= branch.has_long;
        self.has_bare |= branch.has_bare;
        self.proves_mark |= branch.proves_mark;
        self.ambiguous = self.ambiguous.take().or(branch.ambiguous);
        Ok(())
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        self.style.mark
    }

    pub fn proven_mark(&self) -> Option<Mark> {
        (self.proves_mark && self.words == 0).then_some(self.style.mark)
    }

    pub fn style(&self) -> Style {
        self.style.clone()
    }

    pub fn is_blank(&self) -> bool {
        self.numbers + self.words == 0
    }

    pub fn verdict(&self, context: &Context) -> Verdict<'_> {
        let is_quoted_text = context.quotes_text && self.has_quoted && !self.has_bare;
        let holds_codes = !self.has_fraction && (self.has_code || (self.has_long && self.is_float));
        match (&self.first_word, &self.ambiguous) {
            _ if is_quoted_text || holds_codes => Verdict::Text,
            (Some(word), _) => self.verdict_on_words(word),
            (None, Some(number)) if !self.proves_mark => self.verdict_on_mark(number, context),
            _ => Verdict::Numbers,
        }
    }

    fn verdict_on_words<'a>(&'a self, word: &'a Witness) -> Verdict<'a> {
        /// More words than this are strays only if they are all one, or under a tenth of the column.
        const FEW: usize = 3;
        if let Some(contrary) = self.contrary.as_ref().filter(|_| self.contraries + self.numbers >= self.words) {
            return match self.proves_mark || self.style.is_fixed {
                true if self.contraries == self.words => Verdict::Doubt(contrary, Doubt::MixedMarks),
                true => Verdict::Doubt(word, Doubt::StrayWord),
                false => self.again_with(self.style.mark.other()),
            };
        }
        let is_placeholder = matches!(&self.spelling, Common::Only(word) if !word.contains(char::is_alphanumeric));
        let are_few = self.words <= FEW || 10 * self.words <= self.numbers || matches!(self.spelling, Common::Only(_));
        let are_strays = (are_few && self.words <= self.numbers) || (is_placeholder && self.numbers > 0);
        match &self.unit {
            Common::Only(unit) if cell::is_currency(unit) && self.style.currency.is_none() => {
                Verdict::ReadAgain(Style { currency: Some(unit.clone()), ..self.style.clone() })
            }
            Common::Only(unit) if self.words + self.numbers > 1 => Verdict::Doubt(word, Doubt::Unit(unit)),
            _ if are_strays => Verdict::Doubt(word, Doubt::StrayWord),
            _ => Verdict::Text,
        }
    }

    /// For a column of numbers such as `1,234`. Programs write `1.234` everywhere but between semicolons.
    fn verdict_on_mark<'a>(&'a self, number: &'a Witness, context: &Context) -> Verdict<'a> {
        let has_point = number.text.contains(['.', '．']);
        let usual = (has_point && context.separator != Separator::Byte(b';')).then_some(Mark::Point);
        let is_contested = has_point && context.separator == Separator::COMMA && context.mark == Some(Mark::Comma);
        match context.mark.or(usual).filter(|_| !is_contested) {
            Some(mark) if mark == self.style.mark => Verdict::Numbers,
            Some(mark) => self.again_with(mark),
            None => Verdict::Doubt(number, Doubt::EitherMark),
        }
    }

    fn again_with(&self, mark: Mark) -> Verdict<'_> {
        Verdict::ReadAgain(Style { mark, is_fixed: true, ..self.style.clone() })
    }

    pub fn into_numbers(self) -> Noun {
        if self.is_float { Noun::list(bytemuck::cast_vec::<i64, f64>(self.values)) } else { Noun::list(self.values) }
    }
}

impl Witness {
    fn new(text: &[u8], place: usize) -> Self {
        const LONGEST: usize = 60;
        Self { place, text: String::from_utf8_lossy(&text[..text.len().min(LONGEST)]).into_owned() }
    }
}

impl Common {
    fn meet<'a>(&mut self, find: impl FnOnce() -> Option<&'a str>) {
        match self {
            Self::Unseen => *self = find().map_or(Self::Nothing, |found| Self::Only(found.into())),
            Self::Only(known) if find() != Some(known) => *self = Self::Nothing,
            _ => {}
        }
    }
}
