//! The command line, scripts and pipes.

use crate::support::{Finished, finish, minij};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

/// Runs in a folder that holds `main.ijs`.
fn with_script(script: &str, arguments: &[&str], input: &str) -> Finished {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("main.ijs"), script).unwrap();
    finish(minij().current_dir(&folder).args(arguments), input)
}

fn run(arguments: &[&str], input: &str) -> Finished {
    with_script("", arguments, input)
}

#[track_caller]
fn assert_prints(run: Finished, output: &str) {
    assert_eq!((&*run.output, &*run.errors, run.status), (output, "", Some(0)));
}

#[track_caller]
fn assert_fails(run: &Finished, output: &str, class: &str) {
    assert_eq!((&*run.output, run.status), (output, Some(1)), "{run:?}");
    assert!(run.errors.starts_with(&format!("  × {class}")), "{run:?}");
}

#[test]
fn piped_sentences_print_their_results_with_no_prompt() {
    assert_prints(run(&[], "a =: 2\r\nf =: 3 : 0\n y + a\n)\n\nNB. nothing\nf 1 2"), "3 4\n");
    assert_prints(run(&[], "\u{feff}1 + 1\n"), "2\n");
    assert_prints(run(&[], ""), "");
}

#[test]
fn piped_sentences_carry_on_after_an_error() {
    assert_fails(&run(&[], "1\n1 2 + 1 2 3\n2\n"), "1\n2\n", "length error");
    assert_fails(&run(&[], "f =: {{\n y\n"), "", "control error");
}

#[test]
fn a_script_prints_only_what_it_echoes() {
    assert_prints(with_script("#!/usr/bin/env minij\n1 + 1\necho 3\n", &["main.ijs"], "echo 4\n"), "3\n");
}

#[test]
fn a_script_stops_at_its_first_error_and_names_the_lines() {
    let run = with_script("#!/usr/bin/env minij\necho 1\nf =: 3 : 0\n  y + 'a'\n)\nf 2\necho 2\n", &["main.ijs"], "");
    assert_fails(&run, "1\n", "domain error");
    assert!(run.errors.contains("[f, main.ijs:4]") && run.errors.contains("called from main.ijs:6"), "{}", run.errors);
}

#[test]
fn a_missing_script_is_named() {
    let run = run(&["absent.ijs"], "");
    assert_fails(&run, "", "file name error");
    assert!(run.errors.contains("absent.ijs"));
}

#[test]
fn argv_holds_all_that_follows_the_script() {
    let arguments = ["--threads", "2", "main.ijs", "-i", "--help", "a b"];
    assert_prints(with_script("echo > }. ARGV", &arguments, ""), "main.ijs\n-i      \n--help  \na b     \n");
    assert_prints(with_script("echo # ARGV", &["--", "main.ijs"], ""), "2\n");
}

#[test]
fn a_script_reads_the_exact_bytes_of_its_input() {
    assert_prints(with_script("echo a. i. 1!:1 ] 3", &["main.ijs"], "a\r\nb"), "97 13 10 98\n");
}

#[test]
fn exit_gives_its_status_and_is_never_caught() {
    let run = with_script("echo 1\n{{ try. exit y catch. echo 2 end. }} 7\necho 3", &["main.ijs"], "");
    assert_eq!((&*run.output, &*run.errors, run.status), ("1\n", "", Some(7)));
}

#[test]
fn echo_shows_a_transcript() {
    let script = "f =: 3 : 0\n+: y\n)\nf 2\n";
    assert_prints(with_script(script, &["--echo", "main.ijs"], ""), "   f =: 3 : 0\n+: y\n)\n   f 2\n4\n");
}

#[test]
fn i_goes_on_to_the_input() {
    assert_prints(with_script("a =: 5", &["-i", "main.ijs"], "a + 1\n"), "6\n");
}

#[test]
fn e_prints_results_up_to_the_first_error() {
    assert_prints(run(&["-e", "a =: 2", "-e", "- a"], "3\n"), "_2\n");
    assert_prints(with_script("a =: 5", &["-e", "a", "main.ijs"], ""), "5\n");
    assert_fails(&run(&["-e", "1", "-e", "absent", "-e", "2"], ""), "1\n", "value error");
}

#[test]
fn js_runs_silently_and_then_reads() {
    assert_prints(run(&["-js", "a =: 2", "a + 1", "echo a"], "a * 5\n"), "2\n10\n");
    assert_prints(run(&["-js", "for_k. 1 2 do. echo k end.", "exit 0"], "3\n"), "1\n2\n");
}

#[test]
fn help_and_version_are_printed() {
    assert_prints(run(&["--version"], ""), concat!("minij ", env!("CARGO_PKG_VERSION"), "\n"));
    let usage = run(&["--help"], "").output;
    assert!(["-e ", "-js", "--echo", "-i ", "--threads"].iter().all(|option| usage.contains(option)), "{usage}");
}

#[test]
fn a_bad_command_line_has_status_2() {
    for arguments in [&["--wrong"][..], &["-e"], &["--threads", "0"], &["--threads=many"], &["--"]] {
        let run = run(arguments, "");
        assert!(run.status == Some(2) && run.output.is_empty() && run.errors.starts_with("minij: "), "{run:?}");
    }
}

#[test]
fn reports_in_a_pipe_have_no_escapes() {
    let run = finish(minij().env_remove("NO_COLOR").env("TERM", "xterm"), "1 + '\x1b[31m\x07'\n");
    assert!(!run.errors.contains(['\x1b', '\x07']) && run.errors.contains(r"'\x1b[31m\x07'"), "{}", run.errors);
}

#[test]
fn trying_advice_repeats_no_effect() {
    let input = "f =: {{ y [ 'a' 1!:3 < 'log' [ echo 'once' }}\n1 2 3 + 4 -5 6 [ f 0\n1!:1 < 'log'\n";
    assert_fails(&run(&[], input), "once\na\n", "length error");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut command = minij();
    command.args(["-e", "{{ while. 1 do. echo y end. }} 7"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "7");
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), &ended.stderr[..]), (Some(0), &b""[..]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let ended = minij().args(["-e", "1"]).stdout(std::fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert_eq!(ended.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&ended.stderr).starts_with("  × interface error"));
}
