//! Stepping, and leaving a suspension. `tests/golden/debugger.txt` has what J's debugger also does.

use crate::support::{finish, minij};

const VERBS: &str = "inner =: {{\n  a =. y + 1\n  a * 2\n}}\nouter =: {{\n  b =. inner y\n  b - 1\n}}\ndbr 1\n";
const POSITION: &str = "(0 {:: ]) , ' ' , [: \": 2 {:: ]";

/// What the sentences print, where `at` gives the suspended definition and its line.
fn printed(sentences: &str) -> String {
    finish(&mut minij(), &format!("{VERBS}at =: ({POSITION})@{{.@dbstk\n{sentences}")).output
}

#[test]
fn steps_over_into_and_out() {
    let start = "dbss 'outer 0'\nouter 3\n";
    assert_eq!(printed(&format!("{start}dbstep ''\nat ''\nb\ndbstep ''\n")), "outer 1\n8\n7\n");
    assert_eq!(printed(&format!("{start}dbinto ''\nat ''\ndbinto ''\nat ''\n")), "inner 0\ninner 1\n");
    assert_eq!(
        printed(&format!("{start}dbinto ''\ndbout ''\nat ''\ndbrun ''\nouter 1\nat ''\n")),
        "outer 1\n7\nouter 0\n"
    );
}

#[test]
fn a_stop_in_a_loop_is_met_each_time_round() {
    let sentences = "f =: {{\n  for_i. i. 2 do.\n    s =. i\n  end.\n}}\ndbss 'f 1'\nf 0\ni\ndbrun ''\ni\ndbrun ''\n";
    assert_eq!(printed(sentences), "0\n1\n1\n");
}

#[test]
fn suspensions_nest() {
    assert_eq!(printed("outer 'a'\ninner 'b'\ny\ndbret 5\ny\ndbret 3\n"), "b\n5\na\n2\n");
}

#[test]
fn the_end_of_input_abandons_a_suspension_with_a_failure() {
    let run = finish(&mut minij(), &format!("{VERBS}outer 'a'\n"));
    assert_eq!((run.status, run.errors.matches("domain error").count()), (Some(1), 1), "{}", run.errors);
}

#[test]
fn exit_works_while_suspended() {
    assert_eq!(finish(&mut minij(), &format!("{VERBS}outer 'a'\nexit 7\n")).status, Some(7));
}
