//! `readtable` on files as people save them, and `writetable`.

use fastrand::Rng;
use minij::Interpreter;
use tempfile::TempDir;

/// An interpreter in which `file` names a file in a folder of its own.
struct Session {
    j: Interpreter,
    folder: TempDir,
}

impl Session {
    fn new() -> Self {
        let mut session = Self { j: Interpreter::new(), folder: TempDir::new().unwrap() };
        let path = session.folder.path().join("a.csv");
        session.shown(&format!("file =: '{}'", path.display()));
        session
    }

    /// What a sentence shows, or the report of its error.
    fn shown(&mut self, sentence: &str) -> String {
        match self.j.evaluate(sentence) {
            Ok(noun) => noun.map(|noun| self.j.display(&noun).unwrap().trim_end().into()).unwrap_or_default(),
            Err(error) => error.to_string(),
        }
    }

    /// Each column as `name: values`, with its strings between bars.
    fn read(&mut self, options: &str, bytes: impl AsRef<[u8]>) -> String {
        const COLUMN: &str = "{{ ' ' , x , ': ' , (\":!.17)`(;@:(,&'|'&.>))@.(0 < L.) y }}";
        std::fs::write(self.folder.path().join("a.csv"), bytes).unwrap();
        self.shown(&format!("}}. ; {COLUMN}&.>/\"1 '{options}' readtable file"))
    }

    fn written(&self) -> String {
        std::fs::read_to_string(self.folder.path().join("a.csv")).unwrap()
    }
}

const CLEAN: &str = "day,city,code,count,price\n2024-01-05,São Paulo,007,12,3.5\n2024-02-11,Oslo,012,-4,\n\
    2024-03-20,New York,345,1500,-1234.25\n";
const AS_READ: &str = "day: 2024-01-05|2024-02-11|2024-03-20| city: São Paulo|Oslo|New York| code: 007|012|345| \
    count: 12 _4 1500 price: 3.5 _. _1234.25";

#[test]
fn every_way_of_saving_gives_the_same_table() {
    let with = |separator: &str| CLEAN.replace(',', separator);
    let european = with(";").replace('.', ",");
    let quoted = |line: &str| format!("\"{}\"\n", line.replace(',', "\",\""));
    let bodies = [
        CLEAN.into(),
        with(";"),
        with("\t"),
        with("|"),
        with(" , "),
        CLEAN.lines().map(quoted).collect(),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace("5\n", "5,\n"),
        CLEAN.replace('\n', "\n\n  \n,,,,\n"),
        CLEAN.replace(",-", ",−"),
        CLEAN.replace(",\n", ",n/a\n"),
        CLEAN.replace("-4", "(4)").replace("-1234.25", "1234.25-"),
        CLEAN.replace("1500", "\"1,500\"").replace("-1234.25", " \"-1,234.25\" "),
        CLEAN.replace("3.5", "$3.50").replace("-1234.25", "\"-$1,234.25\""),
        CLEAN.replace("3.5", "３．５").replace("-1234.25", "-1.23425E+03"),
        with(" ").replace("São Paulo", "\"São Paulo\"").replace("New York", "  \"New York\"").replace(" \n", "\tNA\n"),
        european.replace("1500", "1.500").replace("1234", "1.234"),
        european.replace("1500", "1\u{a0}500").replace("1234", "1\u{202f}234"),
        format!("sep=;\n{european}"),
        european,
    ];
    let mut session = Session::new();
    for body in bodies {
        for title in ["", "# Sales, by city\n# by \"day\n", "Sales report\n", "Sales, all cities\nMarch\n\n"] {
            let text = if body.starts_with("sep=") { body.clone() } else { format!("{title}{body}") };
            for text in [text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().into(), text] {
                assert_eq!(session.read("", &text), AS_READ, "{text:?}");
            }
        }
    }
}

#[test]
fn every_encoding_gives_the_same_table() {
    let marked = format!("\u{feff}{CLEAN}");
    let encoded: [Vec<u8>; 5] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        CLEAN.chars().map(|character| character as u8).chain([26]).collect(),
    ];
    let mut session = Session::new();
    encoded.iter().for_each(|bytes| assert_eq!(session.read("", bytes), AS_READ));
}

#[test]
fn headers_and_columns_are_told_apart() {
    let mut session = Session::new();
    for (text, expected) in [
        ("# x y\n1.5e+00  2\n#c\n  3\t4\n", "column1: 1.5 3 column2: 2 4"),
        ("#c\n1,2\n3,4\n", "column1: 1 3 column2: 2 4"),
        ("1,,3\n4,5,6\n", "column1: 1 4 column2: _. 5 column3: 3 6"),
        ("1,5;2\n3,5;4\n", "column1: 1.5 3.5 column2: 2 4"),
        ("5.5,rose\n4.5,iris\n", "column1: 5.5 4.5 column2: rose|iris|"),
        ("2024-01-05,a\n2024-01-06,b\n", "column1: 2024-01-05|2024-01-06| column2: a|b|"),
        (",0,1\n0,1.5,2\n1,3,4\n", "column1: 0 1 0: 1.5 3 1: 2 4"),
        ("land,2020,2021\nX,1.5,2\nY,3,4\n", "land: X|Y| 2020: 1.5 3 2021: 2 4"),
        ("a,a,,b\n1,2,3,4\n", "a: 1 a_2: 2 column3: 3 b: 4"),
        ("By:,me,,\n,,,\na,b,c,d\n1,2,3,4\n", "a: 1 b: 2 c: 3 d: 4"),
        ("Place,,Sales,\na,b,c,d\nx,y,3,4\n", "a: x| b: y| c: 3 d: 4"),
        ("#,colour\n1,#ff0000\n", "#: 1 colour: #ff0000|"),
        ("full name\nAnn Lee\nBo Chen\n", "full name: Ann Lee|Bo Chen|"),
        ("address\n12 Main St\n14 Oak Rd\n", "address: 12 Main St|14 Oak Rd|"),
        ("price\n1,5\n2,25\n3\n", "price: 1.5 2.25 3"),
        ("x,tags\n1,a;b\n2,c;d\n", "x: 1 2 tags: a;b|c;d|"),
        ("a,b\n1.125,\"1,500\"\n2.5,7\n", "a: 1.125 2.5 b: 1500 7"),
        ("a,b\r\n\"x\r\ny\",5\" long\r\n\"Big\" Joe,\" z \"\r\n", "a: x\ny|\"Big\" Joe| b: 5\" long| z |"),
        ("id,n\n12345678901234567890,9007199254740993\n2,1\n", "id: 12345678901234567890|2| n: 9007199254740993 1"),
        ("id,n\n9007199254740993,1\n,inf\n", "id: 9007199254740993|| n: 1 _"),
        ("\"a\",\"b\"\n\"1\",2\n", "a: 1| b: 2"),
    ] {
        assert_eq!(session.read("", text), expected, "{text:?}");
    }
}

#[test]
fn a_doubt_names_its_place_and_an_option_that_settles_it() {
    let mut session = Session::new();
    for (text, place, option, expected) in [
        ("x\n1,234\n", "line 2, column 1", "decimal .", "x: 1234"),
        ("x;y\n5;1,125\n", "line 2, column 2", "decimal ,", "x: 5 y: 1.125"),
        ("x;y\n5;1.234\n", "line 2, column 2", "decimal ,", "x: 5 y: 1234"),
        ("x,y\n1,2\n\n3,oops\n5,6\n", "line 4, column 2", "missing oops", "x: 1 3 5 y: 2 _. 6"),
        ("x,y z\n1,2\n3,oops\n", "line 3, column 2", "text \"y z\"", "x: 1 3 y z: 2|oops|"),
        ("x,y\n-,1\n5,2\n-,3\n", "line 2, column 1", "missing -", "x: _. 5 _. y: 1 2 3"),
        ("x;y\n1,5;a\n2.5;b\n", "line 3, column 1", "text x", "x: 1,5|2.5| y: a|b|"),
        ("x,y\n1,2\n3,4,5\n6,7\n", "line 3, column 3", "drop 3", "x: 1 6 y: 2 7"),
        ("x,y\n1,2\n3\n6,7\n", "line 3, column 2", "pad", "x: 1 3 6 y: 2 _. 7"),
        ("x\n1,5\n2,5\n", "line 2, column 2", "sep none", "x: 1.5 2.5"),
        ("Data\n1,5\n2,5\n", "line 2, column 2", "skip 1", "column1: 1 2 column2: 5 5"),
        ("w\n5 kg\n6 kg\n", "line 2, column 1", "unit kg", "w: 5 6"),
        ("n,x\na,1\nb,2\nTotal,3\n", "line 4", "drop 4", "n: a|b| x: 1 2"),
        ("n,x\na,1\nb,2\nTotal,3\n", "line 4", "drop 0", "n: a|b|Total| x: 1 2 3"),
        ("0,1,2\n0.5,1.5,2.5\n", "line 1", "header 1", "0: 0.5 1: 1.5 2: 2.5"),
    ] {
        let report = session.read("", text);
        let is_helpful = report.contains(&format!("a.csv: {place}")) && report.contains(&format!("'{option}'"));
        assert!(report.contains("domain error") && is_helpful, "{text:?}\n{report}");
        assert_eq!(session.read(option, text), expected, "{text:?}");
    }
}

#[test]
fn what_is_no_table_is_refused() {
    let mut session = Session::new();
    for (options, text, complaint) in [
        ("", "\n \n".into(), "there is no table"),
        ("", "PK\x03\x04".into(), "workbook"),
        ("", "a,b\n1,\0\n".into(), "line 2 holds a zero byte"),
        ("", "a,b\n1,\"x\n2,y\n".into(), "line 2: a quoted field never closes"),
        ("", "a,b\n1,\"x\n2,\"y\"\n".into(), "line 2: a quoted field never closes"),
        ("", "1,".repeat(1 << 20), "at most 1048576 fields"),
        ("sep ,", "x".repeat((1 << 24) + 1), "at most 16 MB"),
        ("text c", "a,b\n1,2\n".into(), "there is no column c"),
        ("drop 3", "a,b\n1,2\n".into(), "there is no line 3"),
        ("comma", "a,b\n1,2\n".into(), "there is no option comma"),
    ] {
        let report = session.read(options, &text);
        assert!(report.contains(complaint), "{text:.40?}\n{report}");
    }
}

#[test]
fn formulas_are_written_as_text() {
    let mut session = Session::new();
    session.shown("(('=n' ; _1 2 3) , ('x' ; 0.1 _. 1e300) ,: 'note' ; < '=1+1' ; '@a \"b\"' ; 'c') writetable file");
    let expected = "\"'=n\",\"x\",\"note\"\n-1,0.1,\"'=1+1\"\n2,NaN,\"'@a \"\"b\"\"\"\n3,1e300,\"c\"\n";
    assert_eq!(session.written(), expected);
    for table in ["'a' ; 1j2", "'a' ; i. 2 2", "('a' ; 1) ,: 'a' ; 2", "('a' ; 1) ,: 'b' ; 2 3", "'a' ; << 255 { a."] {
        assert!(session.shown(&format!("({table}) writetable file")).contains(" error"), "{table}");
        assert_eq!(session.written(), expected);
    }
}

#[test]
fn what_is_written_reads_back_exactly() {
    const STRINGS: &str = "~ ~a~b c~ a ~é~1~12~007~1.5~1,234~1,5~-3~NA~inf~$5~5 kg~=1+1~+~'~''~'=1~'12~\"~a,b~a;b~a\tb~a\nb~\r~\
        a\r\nb~# x~sep=;~Total~2020~2024-01-05~\u{feff}~column1~\u{1a}";
    const NUMBERS: [&str; 2] = [
        "0 2 _7 1234 2020 9223372036854775807 _9223372036854775808",
        "0.0 1.234 0.1 _2.5 1e_320 1e308 1e15 2020.0 _ __ _.",
    ];
    let (mut random, mut session) = (Rng::with_seed(1), Session::new());
    let strings: Vec<&str> = STRINGS.split('~').collect();
    let bytes =
        |text: &str| format!("(a. {{~ }}. 0{})", text.bytes().map(|byte| format!(" {byte}")).collect::<String>());
    for _ in 0..1500 {
        let (length, mut table) = (random.usize(1..5), "0 2 $ a:".to_owned());
        for name in random.choose_multiple(&strings[1..], length % 3 + 1) {
            let column = if let Some(numbers) = NUMBERS.get(random.usize(..5)) {
                let places: String = (0..length).map(|_| format!(" {}", random.usize(..99))).collect();
                format!("(,{places}) (] {{~ #@] | [) {numbers}")
            } else {
                let few = random.choose_multiple(&strings, 2);
                (0..length).map(|_| format!("(< {}) , ", bytes(few[random.usize(..2)]))).collect::<String>() + "0 $ a:"
            };
            table = format!("({table}) , {} ; < {column}", bytes(name));
        }
        let check = format!("table -:&(3!:1) readtable file [ (table =: {table}) writetable file");
        assert_eq!(session.shown(&check), "1", "{:?}", session.written());
    }
}

/// Rows of plain numbers are read in pieces of their own, so each oddity here lies past the first piece.
#[test]
fn a_long_file_is_read_as_a_short_one_is() {
    const ROWS: usize = 60_000;
    let mut session = Session::new();
    let mut check = |odd_row: &str, line_end: &str, sentence: &str| {
        let row = |row| if row == ROWS - 9 { format!("{row};{odd_row}") } else { format!("{row};{}", 2 * row) };
        let text: String = ["a;b".into()].into_iter().chain((0..ROWS).map(row)).map(|line| line + line_end).collect();
        std::fs::write(session.folder.path().join("a.csv"), text).unwrap();
        session.shown(&format!("{sentence} [ 'a b' =: {{:\"1 readtable file"))
    };
    for (odd_row, value) in
        [("7", "7"), ("2,5", "2.5"), ("2.5", "2.5"), ("\"1 234\"", "1234"), ("NA", "_."), ("", "_.")]
    {
        for line_end in ["\n", "\r\n"] {
            let sentence = format!("(\": _9 {{ b) , ' ' , \": (a -: i. {ROWS}) , (0 (_9)}} b) -: 0 (_9)}} +: a");
            assert_eq!(check(odd_row, line_end, &sentence), format!("{value} 1 1"));
        }
    }
    for odd_row in ["1,234", "oops", "1;2"] {
        assert!(check(odd_row, "\n", "0").contains(&format!("line {}, column", ROWS - 7)), "{odd_row}");
    }
}
