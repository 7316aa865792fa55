//! The embedding API.

use minij::{Interpreter, Noun};
use std::borrow::Cow;

#[test]
fn nouns_go_in_and_come_out() {
    let mut j = Interpreter::new();
    j.set("table", Noun::new(&[2, 2], vec![1, 2, 3, 4_i64]).unwrap()).unwrap();
    j.set("word_mine_", "abc").unwrap();
    j.set("half", 0.5).unwrap();
    let boxes = j.evaluate("(half * +/ table) ; (|. word_mine_) ; table > 2").unwrap().unwrap().boxes().unwrap();
    assert_eq!(boxes[0].atoms::<f64>().unwrap()[..], [2.0, 3.0]);
    assert_eq!(boxes[0].atoms::<i64>().unwrap()[..], [2, 3]);
    assert!(matches!(boxes[1].atoms::<u8>(), Ok(Cow::Borrowed(b"cba"))));
    assert_eq!(
        (boxes[2].shape(), &boxes[2].atoms::<bool>().unwrap()[..]),
        (&[2, 2][..], &[false, false, true, true][..])
    );
    assert!(boxes[0].boxes().is_none());
}

#[test]
fn misuse_gives_errors_of_js_classes() {
    let mut j = Interpreter::new();
    assert_eq!(Noun::new(&[2, 2], vec![1.0]).unwrap_err().class(), "length error");
    assert_eq!(Noun::new::<u8>(&[usize::MAX, 2, 0], Vec::new()).unwrap_err().class(), "limit error");
    assert_eq!(Noun::from(2.5).atoms::<i64>().unwrap_err().class(), "domain error");
    assert_eq!(j.set("1st", 1.0).unwrap_err().class(), "ill-formed name");
    assert_eq!(j.get("nothing").unwrap_err().class(), "value error");
    assert_eq!(j.get("echo").unwrap_err().class(), "domain error");
}

#[test]
fn an_error_stops_the_lines_and_keeps_the_names() {
    let mut j = Interpreter::new();
    let error = j.evaluate("a =: 1\nf =: 3 : 0\n  9 { y\n)\na =: f 1 2\na =: 3").unwrap_err();
    assert!(error.to_string().contains("index 9 is outside an axis of length 2"), "{error}");
    assert_eq!(j.get("a").unwrap().atoms::<i64>().unwrap()[..], [1]);
    assert_eq!(j.evaluate("r =: {{ r y }}\nr 0").unwrap_err().class(), "stack error");
    assert_eq!(j.evaluate("exit 3").unwrap_err().exit_status(), Some(3));
}

#[test]
fn interpreters_share_no_names_or_settings() {
    let (mut first, mut second) = (Interpreter::new(), Interpreter::new());
    first.evaluate("a =: 1 [ 9!:19 ] 0").unwrap();
    assert_eq!(second.get("a").unwrap_err().class(), "value error");
    let is_tolerant = |j: &mut Interpreter| j.evaluate("1 = 1 + 1e_15").unwrap().unwrap().atoms::<bool>().unwrap()[0];
    assert_eq!([is_tolerant(&mut second), is_tolerant(&mut first)], [true, false]);
}

#[test]
fn output_goes_where_it_is_sent() {
    let file = tempfile::NamedTempFile::new().unwrap();
    Interpreter::with_output(file.reopen().unwrap()).evaluate("1 + 1\necho i. 3").unwrap();
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "0 1 2\n");
}
