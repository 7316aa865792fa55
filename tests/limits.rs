//! What `docs/limits.md` promises: past a limit there is an error that names it, and the session goes on.

use crate::support::console::Console;
use crate::support::{finish, minij};
use std::process::Command;
use std::time::Duration;

/// Each sentence prints this text under a memory cap, and leaves the names as they were.
#[track_caller]
fn assert_each(megabytes: u32, setup: &str, expected: &str, sentences: &[&str]) {
    let mut console = Console::capped(megabytes);
    assert_eq!(console.ask(&format!("kept =: 42\n{setup}")).unwrap(), "");
    for sentence in sentences {
        let answer = console.ask(&format!("kept =: {sentence}")).unwrap_or_else(|| panic!("{sentence} killed minij"));
        assert!(answer.contains(expected), "{sentence}\n{answer:.500}");
        assert_eq!(console.ask("kept").unwrap(), "42\n", "{sentence}");
    }
}

#[test]
fn each_limit_is_named() {
    for (sentence, limit) in [
        ("(64 $ 1) $ 0", "at most 63 axes"),
        (",:^:100 ] 1", "at most 63 axes"),
        ("4294967296 4294967296 $ 0", "at most 2^48 atoms"),
        ("9223372036854775807 9223372036854775807 2 # 1 2 3", "at most 2^48 atoms"),
        ("_9223372036854775808 {. 1", "at most 2^48 atoms"),
        ("2x ^ 1e12", "at most 2^30 bits"),
        ("2 ^ 10 ^ 100x", "at most 2^30 bits"),
        ("1r3 ^ 10000000000x", "at most 2^30 bits"),
        ("! 1000000000x", "at most 2^30 bits"),
        ("\". '+' , 10001 $ '~'", "at most 10000 deep"),
        ("\". (3003 $ '{{ ') , 3003 $ '}} '", "at most 1000 deep"),
        ("0j1000000000 \": 1", "at most 10000000 decimal places"),
    ] {
        assert_each(2000, "", limit, &[sentence]);
    }
}

#[test]
fn absurd_sizes_are_refused() {
    let sentences = [
        "1e9 $ 0.5",
        "1e12 # 1",
        "1e6 1e6 {. i. 2 2",
        "1e9 \": i. 100",
        "\": 1e5 $ < i. 1e5",
        "(i. 1e5 1) + Broadcastly i. 1e5",
        "(i. 1e5) {{ x + y }}\"0/ i. 1e5",
        "(i. 1e5 1) +/ . * i. 1 1e5",
        "; 1e5 $ < i. 1e5",
        "> (1e6 1 $ 0) ; 1 1e6 $ 0",
        "<\"1 ] 1e12 0 $ 0",
        "1e12 ? 1e12",
        "3 : (1e9 0 $ 0)",
        "0!:0 ] 1e11 0 $ ''",
        "1!:1 < '/dev/zero'",
    ];
    assert_each(600, "", "out of memory", &sentences);
}

#[test]
fn copies_of_a_big_number_are_counted() {
    let sentences = [
        "1e5 $ big",
        "1e5 # big",
        "(1e5 $ 0) { , big",
        "1e5 {.!.big 1x",
        "> 1e5 $ < big",
        "; 1e5 $ < big",
        "big , i. 1 1e5",
        "big + i. 1e5",
        "big (i. 1e5)} i. 1e5",
        ",~^:30 big",
        "big ^ 1000",
    ];
    assert_each(600, "big =: 2 ^ 1000000x", "out of memory", &sentences);
}

/// The argument fits under the cap, and a buffer that is made from it does not.
#[test]
fn buffers_that_grow_with_the_input_are_guarded() {
    let from_text = [
        "\". text",
        "text 128!:2 ] 1",
        "6!:2 text",
        "7!:2 text",
        "0!:0 text",
        "trace text",
        "s: < text",
        "3!:10 text",
        "3!:11 text",
        "\": < text",
        "5!:5 < 'text'",
        "5!:5 < 'boxes' [ boxes =: < text",
        "4!:0 < text",
        "text 13!:8 ] 3",
        "6!:0 text",
        "2!:0 text",
        "2!:5 text",
        "8!:0 < text",
    ];
    assert_each(600, "text =: 2.5e8 $ 'a'", "out of memory", &from_text);
    assert_each(600, "text =: 2.5e8 $ 'a'", "too long", &["1!:1 < text", "1!:0 text", "jpath text"]);
    assert_each(600, "wide =: 6.5e7 $ 10 u: 128512", "out of memory", &["wide 1!:2 < 'file'", "\": wide"]);
    let others = [
        "\". 1e8 $ '2 '",
        ";: 1e8 $ '+'",
        "(3e6 $ ',') 8!:0 ] 1",
        "(0 ; (1 2 2 $ 0) ; < < 1e11 0 $ '') ;: 1 0 $ ''",
        "2!:0 'exec cat /dev/zero'",
    ];
    assert_each(400, "", "out of memory", &others);
}

#[test]
fn input_that_memory_cannot_hold_is_refused() {
    for (arguments, output) in [("", "7\n"), ("-e '1!:1 ] 3'", "")] {
        let command =
            format!("(head -c 500000000 /dev/zero; echo; echo 7) | (ulimit -v 400000; exec \"$0\" {arguments})");
        let run = finish(Command::new("sh").arg("-c").arg(command).arg(minij().get_program()), "");
        assert!(run.errors.contains("out of memory") && run.output == output && run.status == Some(1), "{run:?}");
    }
}

/// Under the cap the list can be copied once, but not with its usual room to spare. Were it then given no room at
/// all, each append would copy it again.
#[test]
fn appending_near_a_cap_does_not_copy_each_time() {
    let mut console = Console::capped(400);
    console.ask("grow =: {{ for. i. y do. list =: list , 'b' end. }}").unwrap();
    let fits = |megabytes: &u32| {
        let answer = console.ask(&format!("list =: ''\nlist =: {megabytes}e6 $ 'a'\nlist =: list , 100 $ 'b'"));
        answer.unwrap().is_empty()
    };
    let megabytes = (10..200).rev().step_by(10).find(fits).expect("some list can be copied");
    assert!(megabytes < 199, "the cap was never near");
    assert_eq!(console.ask("1e6 > 7!:2 'grow 2000'").unwrap(), "1\n");
    assert_eq!(console.ask(&format!("(# list) - {megabytes}000000")).unwrap(), "2100\n");
}

/// Each line has as many uprights on either side as there are boxes open around it.
#[test]
fn very_deep_boxes_are_formatted() {
    let mut console = Console::capped(2000);
    console.ask("9!:7 '+++++++++|-'\ntext =: \": <^:8000 ] 7").unwrap();
    assert_eq!(console.ask("$ text").unwrap(), "16001 16001\n");
    assert_eq!(console.ask("(8000 { text) -: 8000 1 8000 # '|7|'").unwrap(), "1\n");
    assert_eq!(console.ask("(15000 { text) -: 1000 1 13999 1 1000 # '|+-+|'").unwrap(), "1\n");
}

#[test]
fn endless_recursion_is_a_stack_error() {
    let setup = "explicit =: {{ explicit y }}\none =: other\nother =: one\nadverb =: {{ u adverb }}\n\
        executed =: '\". executed'\nscript =: '0!:0 script'\ntimed =: '6!:2 timed'";
    let sentences = [
        "explicit 1",
        "$: 1",
        "one 1",
        "one^:_1 ] 1",
        "one/\\ i. 9",
        "1 one Broadcastly 2",
        "+ adverb",
        "\". executed",
        "0!:0 script",
        "6!:2 timed",
    ];
    assert_each(600, setup, "stack error", &sentences);
}

#[test]
fn walks_through_deep_boxes_stop_at_the_stack() {
    let sentences = ["\": deep", "5!:5 < 'deep'", "3!:1 deep", ">: L:0 deep", ">: S:0 deep", "{:: deep", "deep`:6"];
    assert_each(600, "deep =: <^:1e6 ] 1", "stack error", &sentences);
}

/// How deep the stack can go under a cap depends on the build.
#[test]
fn matching_deep_boxes_answers_or_stops_at_the_memory() {
    let answer = Console::capped(600).ask("'deep twin' =: <^:1e6\"0 ] 1 1\ndeep -: twin").expect("minij lives");
    assert!(answer == "1\n" || answer.contains("out of memory"), "{answer}");
}

/// The spellings of these names come to 10 MB.
#[test]
fn erased_names_are_freed() {
    let mut console = Console::start();
    let each_name = "for_i. i. 10000 do. u name [ (name =. (1000 $ 'n') , \": i) =: i end.";
    console.ask(&format!("growth =: {{{{ before =. 7!:0 '' {each_name} before -~ 7!:0 y }}}}")).unwrap();
    assert_eq!(console.ask("1e6 > erase growth ''").unwrap(), "1\n");
    assert_eq!(console.ask("1e7 < ] growth ''").unwrap(), "1\n");
}

#[test]
fn deep_programs_and_data_work() {
    let mut console = Console::start();
    for (sentence, answer) in [
        ("count =: {{ if. y do. 1 + count y - 1 else. 0 end. }}\ncount 10000", "10000"),
        ("0:`(1 + $:@<:)@.* 10000", "10000"),
        ("\". (1e5 $ '(') , '7' , 1e5 $ ')'", "7"),
        ("3 : ((50000 $ 'if. y do. ') , '7' , 25000 $ ' end.') 1", "7"),
        ("# \". (2e5 $ '1;') , '1'", "100001"),
        ("+/ \". (2e5 $ '1,') , '2'", "100002"),
        ("L. <^:2e5 ] 1", "200000"),
        ("(<^:2e5 -: <^:2e5) 1", "1"),
        ("/: <^:2e4\"0 ] 2 1", "1 0"),
    ] {
        assert_eq!(console.ask(sentence).unwrap().trim_end(), answer, "{sentence}");
    }
}

/// Each would run for seconds or minutes. The patience allows for a debug build on a busy machine.
#[test]
fn ctrl_c_stops_work_that_is_one_long_step() {
    for sentence in [
        "? 2e8 $ 0",
        "3 ^ 300000000x",
        "1r3 ^ 300000000",
        "huge * huge - 2",
        "\": huge",
        "0j2 \": huge",
        "0j10000000 \": 1r7",
        "(<: 2 ^ 100000001x) | huge",
        "3 <.@%: huge",
        "\". (1e7 $ '123') , 'x'",
        "'(?=.*x)a' rxmatches 1e6 $ 'ab'",
        "'(a+)+b' rxmatch 16000 $ (20 $ 'a') , 'cb'",
    ] {
        let mut console = Console::capped(4000);
        console.ask("huge =: <: 2 ^ 200000000x").unwrap();
        let answer = console.ask_and_interrupt(&format!("huge =: {sentence}"), Duration::from_secs(10));
        assert!(answer.as_ref().is_some_and(|report| report.contains("attention interrupt")), "{sentence}: {answer:?}");
        assert_eq!(console.ask("* huge").unwrap(), "1\n");
    }
}
