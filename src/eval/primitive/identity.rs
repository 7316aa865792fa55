//! The identities of the primitives that other code looks for, or calls on.

macro_rules! identities {
    ($($name:ident $spelling:literal,)+) => {
        /// One identity stands for both valences, and takes the name of the better known.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Id {
            $($name,)+
        }

        const SPELLINGS: &[(Id, &str)] = &[$((Id::$name, $spelling),)+];
    };
}

identities! {
    Plus "+", Minus "-", Times "*", Divide "%", Power "^", Logarithm "^.", Root "%:", Residue "|", Circle "o.",
    Factorial "!", Lesser "<.", Greater ">.", And "*.", Or "+.", Nand "*:", Nor "+:", Equal "=", NotEqual "~:",
    Less "<", LessOrEqual "<:", More ">", MoreOrEqual ">:", Match "-:", Not "-.", Imaginary "j.", Angle "r.",
    Extend "x:", Polynomial "p.", MatrixDivide "%.", Base "#.", Antibase "#:", Cycle "C.", Anagram "A.", Shape "$",
    Tally "#", Append ",", Stitch ",.", Laminate ",:", Link ";", Level "L.", From "{", Take "{.", Tail "{:",
    Drop "}.", Curtail "}:", Fetch "{::", Reverse "|.", Transpose "|:", IndexOf "i.", IndexOfLast "i:", Indices "I.",
    Member "e.", Find "E.", Nub "~.", GradeUp "/:", GradeDown "\\:", Words ";:", Do "\".", Format "\":", Left "[",
    Right "]", Cap "[:", SelfReference "$:", CallersU "u.", CallersV "v.", Reflex "~", Insert "/", Prefix "\\",
    Suffix "\\.", Key "/.", KeyDyad "/..", Amend "}", Fix "f.", Rank "\"", Atop "@", At "@:", Agenda "@.",
    Compose "&", Appose "&:", Under "&.", UnderWhole "&.:", Repeat "^:", Dot ".", Define ":", Obverse ":.",
    Adverse "::", Cut ";.", Fit "!.", Foreign "!:", Tie "`", Evoke "`:", Modular "m.", Where "where",
}

impl Id {
    pub const COUNT: usize = SPELLINGS.len();

    pub fn spelling(self) -> &'static str {
        SPELLINGS[self as usize].1
    }

    /// A record finds its own identity when it is compiled.
    pub(super) const fn of(spelling: &str) -> Option<Self> {
        let mut index = 0;
        while index < Self::COUNT {
            if are_equal(SPELLINGS[index].1.as_bytes(), spelling.as_bytes()) {
                return Some(SPELLINGS[index].0);
            }
            index += 1;
        }
        None
    }
}

const fn are_equal(x: &[u8], y: &[u8]) -> bool {
    match (x, y) {
        ([x, x_rest @ ..], [y, y_rest @ ..]) => *x == *y && are_equal(x_rest, y_rest),
        _ => x.is_empty() && y.is_empty(),
    }
}
