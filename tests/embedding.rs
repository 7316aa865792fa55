//! The embedding API.

use minij::{Interpreter, Noun};
use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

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

#[test]
fn an_interrupt_stops_one_interpreter_and_spares_the_others() {
    let mut stopped = Interpreter::new();
    stopped.evaluate("kept =: 7").unwrap();
    let (interrupt, has_stopped) = (stopped.interrupter(), AtomicBool::new(false));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let mut spared = Interpreter::new();
            while !has_stopped.load(SeqCst) {
                interrupt();
                let sum = spared.evaluate("+/ /:~ {{ y + 1 }}^:3 i. _300000").unwrap().unwrap();
                assert_eq!(sum.atoms::<i64>().unwrap()[..], [(3..300_003).sum::<i64>()]);
            }
        });
        let outcome = stopped.evaluate("{{ while. 1 do. end. }} 0");
        has_stopped.store(true, SeqCst);
        assert_eq!(outcome.unwrap_err().class(), "attention interrupt");
    });
    interrupt();
    assert_eq!(stopped.evaluate("{{ for. i. 9 do. end. kept }} 0").unwrap().unwrap().atoms::<i64>().unwrap()[..], [7]);
}

/// This test program has the system's allocator. It runs itself again, under a cap.
#[test]
#[cfg(target_os = "linux")]
fn memory_is_guarded_under_another_allocator() {
    const IS_CAPPED: &str = "MINIJ_TEST_IS_CAPPED";
    if std::env::var_os(IS_CAPPED).is_none() {
        let script = r#"ulimit -v 1000000; exec "$0" memory_is_guarded_under_another_allocator"#;
        let mut command = std::process::Command::new("sh");
        let run =
            command.args(["-c", script]).arg(std::env::current_exe().unwrap()).env(IS_CAPPED, "1").output().unwrap();
        return assert!(String::from_utf8_lossy(&run.stdout).contains("1 passed"), "{run:?}");
    }
    let mut j = Interpreter::new();
    j.evaluate("big =: 2x ^ 400000").unwrap();
    for greedy in ["i. 1e9", "{{ r =. 0 $ a: while. 1 do. r =. r , < big + # r end. }} 0"] {
        let error = j.evaluate(greedy).unwrap_err();
        assert_eq!(error.class(), "out of memory", "{greedy}");
        assert!(!error.to_string().contains("no room to go on"), "the allocator refused before the guard did");
    }
    assert_eq!(j.evaluate("1000 | big").unwrap().unwrap().atoms::<i64>().unwrap()[..], [376]);
}
