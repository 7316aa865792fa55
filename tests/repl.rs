//! The REPL, on a pseudo-terminal.

use crate::support::terminal::Terminal;
use crate::support::{finish, minij};
use tempfile::TempDir;
use vt100::Color;

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const REPORT_END: &str = "╰────";

fn start() -> (Terminal, TempDir) {
    let home = TempDir::new().unwrap();
    (Terminal::start(home.path(), &[]), home)
}

/// The cell at an offset into the entry on the cursor's row.
fn cell(terminal: &Terminal, offset: u16) -> &vt100::Cell {
    terminal.screen().cell(terminal.screen().cursor_position().0, 3 + offset).unwrap()
}

fn has_colour(terminal: &Terminal) -> bool {
    let mut cells = (0..20).flat_map(|row| (0..80).filter_map(move |column| terminal.screen().cell(row, column)));
    cells.any(|cell| cell.fgcolor() != Color::Default || cell.bgcolor() != Color::Default)
}

#[test]
fn it_greets_answers_and_leaves() {
    let (mut terminal, _home) = start();
    assert!(terminal.text().contains("help ''") && terminal.text().contains("Ctrl-D"));
    terminal.press("1 + 'a'\r").wait_for_prompt_after(REPORT_END);
    terminal.press("+/ 1 2 3\r").wait_for_prompt_after("\n   +/ 1 2 3\n6");
    assert_eq!(terminal.press(CTRL_D).status(), Some(0));
    assert_eq!(start().0.press("exit 5\r").status(), Some(5));
}

#[test]
fn words_take_the_papers_hues() {
    let (mut terminal, _home) = start();
    terminal.press("f =: -\r1\r").wait_for_prompt_after("\n1").press("f/\"1 if. LF q").wait_for("LF q");
    let hues = [
        (0, [217, 211, 255]),
        (1, [195, 239, 252]),
        (2, [173, 242, 211]),
        (3, [247, 194, 214]),
        (5, [255, 187, 174]),
        (9, [247, 194, 214]),
    ];
    for (offset, [red, green, blue]) in hues {
        assert_eq!(cell(&terminal, offset).bgcolor(), Color::Rgb(red, green, blue), "at {offset}");
    }
    assert_eq!(cell(&terminal, 12).bgcolor(), Color::Default);
}

#[test]
fn reports_have_colour_unless_it_is_refused() {
    let (mut terminal, home) = start();
    terminal.press("qqq\r").wait_for_prompt_after(REPORT_END);
    assert!(has_colour(&terminal));
    let mut plain = Terminal::start(home.path(), &[("NO_COLOR", "1")]);
    plain.press("1 + 'a'\r").wait_for_prompt_after(REPORT_END);
    assert!(!has_colour(&plain));
}

#[test]
fn parentheses_are_matched_outside_quotes() {
    let (mut terminal, _home) = start();
    terminal.press("((1) ')')").wait_until(|terminal| cell(terminal, 0).inverse() && cell(terminal, 8).inverse());
    assert!((1..8).all(|offset| !cell(&terminal, offset).inverse()));
}

#[test]
fn a_dim_hint_follows_the_cursor_and_is_not_kept() {
    let (mut terminal, _home) = start();
    terminal.press("1 |.").wait_for("Reverse / Rotate");
    assert!(cell(&terminal, 10).dim());
    terminal.press(" 'ab'").wait_for("'ab'").press(&LEFT.repeat(6)).wait_for("Reverse / Rotate");
    terminal.press("\r").wait_for_prompt_after("\n   1 |. 'ab'\nba");
}

#[test]
fn tab_completes_names_and_paths() {
    let (mut terminal, home) = start();
    std::fs::create_dir(home.path().join("data")).unwrap();
    std::fs::write(home.path().join("data/it's here.txt"), "text").unwrap();
    terminal.press("quantity =: 4\rquant\t + Broadcastl\t 1\r").wait_for_prompt_after("quantity + Broadcastly 1\n5");
    terminal.press("1!:1 < 'da\ti\t'\r").wait_for_prompt_after("'data/it''s here.txt'\ntext");
}

#[test]
fn a_definition_is_typed_and_recalled_as_one_entry() {
    let (mut terminal, _home) = start();
    terminal.press("(3 : 0) 4\r  y * y\r)\r").wait_for_prompt_after("\n16");
    terminal.press(UP).wait_for("\n16\n   (3 : 0) 4\n  y * y\n)").press("\r").wait_for_prompt_after(")\n16");
    terminal.press("{{\r-y\r}} 2\r").wait_for_prompt_after("\n_2").press(UP).wait_for("_2\n   {{\n-y\n}} 2");
}

#[test]
fn a_paste_runs_whole() {
    let (mut terminal, _home) = start();
    terminal.press("\x1b[200~f =: {{\r\ty + 1\r}}\rf 1\rf 10\x1b[201~\r").wait_for_prompt_after("f 10\n2\n11");
}

#[test]
fn two_repls_at_once_lose_no_history() {
    let (mut first, home) = start();
    let mut second = Terminal::start(home.path(), &[]);
    first.press("10 + 1\r").wait_for_prompt_after("11");
    second.press("{{\ry }} 22\r").wait_for_prompt_after("\n22");
    first.press("30 + 3\r").wait_for_prompt_after("33");
    drop((first, second));
    let mut third = Terminal::start(home.path(), &[]);
    third.press(UP).wait_for("30 + 3").press(UP).wait_for("{{\ny }} 22").press(&UP.repeat(2)).wait_for("10 + 1");
}

#[test]
fn it_works_where_history_cannot_be_kept() {
    let home = TempDir::new().unwrap();
    std::fs::write(home.path().join("file"), "").unwrap();
    let mut terminal = Terminal::start(home.path(), &[("MINIJ_HISTORY", "file/history")]);
    terminal.press("1 + 1\r").wait_for_prompt_after("\n2").press(UP).wait_for("2\n   1 + 1");
}

#[test]
fn ctrl_c_clears_the_entry() {
    let (mut terminal, _home) = start();
    terminal.press("f =: {{\r1 2").wait_for("1 2").press(CTRL_C).press("7\r").wait_for_prompt_after("leaves.\n   7\n7");
}

#[test]
fn ctrl_c_at_a_dumb_prompt_spares_the_next_entry() {
    let home = TempDir::new().unwrap();
    let mut terminal = Terminal::start(home.path(), &[("TERM", "dumb")]);
    terminal.press(CTRL_C).wait_for("^C");
    // Nothing shows when the signal has been handled, and a person takes longer than this to type.
    std::thread::sleep(std::time::Duration::from_secs(1));
    terminal.press("20 + 2\r").wait_for("\n22");
}

#[test]
fn ctrl_c_stops_a_sentence_and_keeps_the_names() {
    let (mut terminal, _home) = start();
    terminal.press("a =: 42\r");
    for endless in ["{{ while. 1 do. try. y catch. end. end. }} 0", "-^:_ ] 1", "+/ .*~^:1e6 ] 1500 1500 $ % 1500"] {
        terminal
            .press(&format!("a =: {endless}\r"))
            .wait_for("Ctrl-C stops it")
            .press(CTRL_C)
            .wait_for_prompt_after(REPORT_END);
        terminal.press("a\r").wait_for_prompt_after("\n42");
    }
    assert_eq!(terminal.text().matches("\n  × attention interrupt").count(), 3);
}

#[test]
fn the_spinner_and_the_bar_leave_no_trace() {
    let (mut terminal, _home) = start();
    terminal.press("7 [ 6!:3 ] 2\r").wait_until(|terminal| terminal.text().contains(" s  Ctrl-C"));
    terminal.wait_for_prompt_after("leaves.\n   7 [ 6!:3 ] 2\n7");
    terminal
        .press("# 6!:3\"0 ] 20 # 0.1\r")
        .wait_for("/20 cells")
        .wait_for_prompt_after("\n7\n   # 6!:3\"0 ] 20 # 0.1\n20");
}

#[test]
fn a_sentence_can_ask_for_a_line() {
    let (mut terminal, _home) = start();
    terminal
        .press("|. 1!:1 ] 1 [ 'Name? ' 1!:2 ] 4\r")
        .wait_for("\nName?")
        .press("{{ab\r")
        .wait_for_prompt_after("Name? {{ab\nba{{");
}

#[test]
fn only_the_repl_runs_the_startup_script() {
    let home = TempDir::new().unwrap();
    let folder = home.path().join("settings/minij");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("startup.ijs"), "answer =: 42\nspare =. 1\n1 + 'a'\n").unwrap();
    let settings = [("XDG_CONFIG_HOME", folder.parent().unwrap().to_str().unwrap())];
    let mut terminal = Terminal::spawn(home.path(), &settings, &[]);
    assert!(terminal.wait_for_prompt_after(REPORT_END).text().contains("startup.ijs:3"));
    terminal.press("answer , nc <'spare'\r").wait_for_prompt_after("\n42 _1");

    let mut terminal = Terminal::spawn(home.path(), &settings, &["--no-startup"]);
    terminal.wait_for_prompt_after("leaves.").press("nc <'answer'\r").wait_for_prompt_after("\n_1");
    let mut terminal = Terminal::spawn(home.path(), &settings, &["-e", "nc <'answer'"]);
    assert_eq!(terminal.wait_for("_1").text(), "_1");
    assert_eq!(finish(minij().envs(settings), "nc <'answer'").output, "_1\n");
}

#[test]
fn a_sentence_that_works_by_accident_gets_a_note() {
    let (mut terminal, _home) = start();
    terminal
        .press("v =: 1 2 3\rv ** 2\r")
        .wait_for_prompt_after("1 2 3\n  note: Python's ** is ^ in J, as in\n        v ^ 2");
    terminal.press("v**v\r").wait_for_prompt_after("v**v\n1 2 3");
    let remedy = "give n another name, or begin the definition with {{)m";
    terminal.press("g =: {{ (+/ y) % n [ n =. # y }}\r").wait_for_prompt_after(remedy);
    terminal.press("g 1 2 3\r").wait_until(|terminal| terminal.text().matches("g is a conjunction").count() == 2);
    terminal.wait_for_prompt_after(remedy).press("times =: {{ u^:n y [ n =. n + 1 }}\r>: times 2 (5)\r");
    terminal.wait_for_prompt_after("}}\n   >: times 2 (5)\n8");
    assert_eq!(finish(&mut minij(), "1 2 3 ** 2").errors, "");
}
