//! CSV files as other programs and earlier releases save them, and values that must come back whole.

use crate::support::{Finished, finish, minij, project_path};
use proptest::prelude::*;
use std::fs;

/// Types the sentences in a folder whose `saved.csv` holds these bytes.
fn with_file(bytes: &[u8], sentences: &str) -> (Finished, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.csv");
    fs::write(&path, bytes).unwrap();
    (finish(minij().current_dir(&folder), &format!("load 'csv'\n{sentences}\n")), fs::read(path).unwrap())
}

#[track_caller]
fn assert_reads_as(bytes: &[u8], table: &str) {
    let (run, _) = with_file(bytes, &format!("(, each {table}) -: readcsv 'saved.csv'"));
    assert_eq!((run.output.as_str(), run.errors.as_str()), ("1\n", ""), "{}", bytes.escape_ascii());
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_table() {
    let text = "12,café\n\"two\nlines\",5\" long\n";
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let ways: [Vec<u8>; 11] = [
        text.into(),
        text.trim_end().into(),
        marked.clone().into(),
        windows.clone().into(),
        text.replace('\n', "\r").into(),
        format!("{windows}\u{1a}").into(),
        utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into(),
    ];
    for bytes in ways {
        assert_reads_as(&bytes, "2 2 $ '12' ; 'café' ; ('two' , LF , 'lines') ; '5\" long'");
    }
}

#[test]
fn files_of_the_first_release_read_whole() {
    let fixture = |name| fs::read(project_path("tests/fixtures/csv").join(name)).unwrap();
    let mixed = "4 3 $ 'name' ; 'note' ; 'size' ; 'a \"b\", c' ; ('two' , LF , 'lines') ; '-1.5' ; '' ; 'café' ; \
        '20240131' ; '5\" λ' ; '-1e-7' ; '--'";
    assert_reads_as(&fixture("mixed-1.csv"), mixed);
    assert_reads_as(&fixture("column-1.csv"), ",. 'a' ; '' ; '1r3' ; '-' ; '#b'");
    let (run, _) = with_file(&fixture("numbers-1.csv"), "makenum readcsv 'saved.csv'");
    assert_eq!(run.output, "  1 _2    3\n0.5  _ 1e20\n");
}

#[test]
fn a_quoted_field_that_never_closes_names_its_line() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = "a,b\n\"c\nd\",e\nf,\"g\"\"\nh,i\n".replace('\n', line_end);
        let (run, _) = with_file(text.as_bytes(), "readcsv 'saved.csv'");
        assert!(run.errors.contains("domain error") && run.errors.contains("line 4 never closes"), "{}", run.errors);
    }
}

#[test]
fn appending_damages_no_row() {
    assert_eq!(with_file(b"a,b", "1 2 appendcsv 'saved.csv'").1, b"a,b\n1,2\n");
    assert_eq!(with_file(b"a\r\n", "1 2 appendcsv 'saved'").1, b"a\r\n1,2\n");
    for wide in [utf16("\u{feff}a,b\n", u16::to_le_bytes), utf16("a,b\n", u16::to_be_bytes)] {
        let (run, after) = with_file(&wide, "1 2 appendcsv 'saved.csv'");
        assert!(run.errors.contains("not UTF-8"), "{}", run.errors);
        assert_eq!(after, wide);
    }
}

fn interpreter() -> minij::Interpreter {
    let mut j = minij::Interpreter::new();
    j.evaluate("load 'csv'").unwrap();
    j
}

proptest! {
    #[test]
    fn floats_read_back_exactly(floats in prop::collection::vec(prop_oneof![any::<f64>(), -1e16..1e16], 2..40)) {
        let mut j = interpreter();
        j.set("floats", floats.clone()).unwrap();
        j.evaluate("text =: makecsv floats").unwrap();
        j.evaluate("back =: , makenum fixcsv text").unwrap();
        j.evaluate("codes =: a. i. text").unwrap();
        let codes = j.get("codes").unwrap();
        let text: String = codes.atoms::<i64>().unwrap().iter().map(|&code| char::from(code as u8)).collect();
        let by_rust: Vec<f64> = text.trim().split(',').map(|field| field.parse().unwrap()).collect();
        prop_assert_eq!(&by_rust, &floats);
        let back = j.get("back").unwrap();
        prop_assert_eq!(back.atoms::<f64>().unwrap().to_vec(), floats);
    }

    #[test]
    fn strings_read_back_exactly(strings in prop::collection::vec("[a \",\r\n#é\0]{0,5}", 6)) {
        let mut j = interpreter();
        j.evaluate("fields =: 0 $ a:").unwrap();
        for string in strings {
            j.set("codes", string.bytes().map(i64::from).collect::<Vec<_>>()).unwrap();
            j.evaluate("fields =: fields , < codes { a.").unwrap();
        }
        j.evaluate("assert (-: fixcsv@makecsv) 2 3 $ fields").unwrap();
    }
}
