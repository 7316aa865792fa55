//! Everything that shows J with its results: golden transcripts, error reports, the manual and the examples.

use crate::support::console::Console;
use crate::support::transcript::{self, Difference, Style};
use crate::support::{check_each, files, finish, is_updating, minij};
use std::fs;
use std::path::Path;

#[test]
fn golden() {
    check_each(&files("tests/golden", "txt"), |path| check_transcript(path, Style::Golden));
}

#[test]
fn reports() {
    check_each(&files("tests/reports", "txt"), |path| check_transcript(path, Style::Reports));
}

#[test]
fn manual() {
    check_each(&[files("", "md"), files("docs", "md")].concat(), check_page);
}

#[test]
fn examples() {
    check_each(&files("examples", "ijs"), check_example);
}

fn check_transcript(path: &Path, style: Style) -> Vec<String> {
    let replay = transcript::replay(&mut Console::start(), &fs::read_to_string(path).unwrap(), style);
    conclude(path, &replay.updated, replay.differences)
}

/// The blocks fenced as `j` on a page are one session.
fn check_page(path: &Path) -> Vec<String> {
    const OPENING: &str = "```j\n";
    let (page, mut console) = (fs::read_to_string(path).unwrap(), Console::start());
    let (mut rest, mut updated, mut differences) = (page.as_str(), String::new(), Vec::new());
    while let Some((before, after)) = rest.split_once(OPENING) {
        let first_line = page[..page.len() - after.len()].lines().count();
        let block;
        (block, rest) = after.split_at(after.find("\n```").map_or(after.len(), |end| end + 1));
        let replay = transcript::replay(&mut console, block, Style::Manual);
        differences.extend(replay.differences.into_iter().map(|at| Difference { line: first_line + at.line, ..at }));
        updated.extend([before, OPENING, &replay.updated]);
    }
    conclude(path, &(updated + rest), differences)
}

/// Runs in a copy of `examples`, with `NAME.in` as its input if there is one, and must print `NAME.out`.
fn check_example(script: &Path) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let input = fs::read_to_string(script.with_extension("in")).unwrap_or_default();
    let run = finish(minij().current_dir(&folder).arg(script), &input);
    if run.status != Some(0) {
        return vec![format!("{} failed:\n{}", script.display(), run.errors)];
    }
    let path = script.with_extension("out");
    let expected = fs::read_to_string(&path).unwrap_or_default();
    let line = expected.lines().zip(run.output.lines()).take_while(|(expected, found)| expected == found).count();
    let [wanted, found] = [&expected, &run.output].map(|text| text.lines().nth(line).unwrap_or_default());
    let difference = Difference { line, description: format!("--- expected\n{wanted}\n--- minij\n{found}\n") };
    conclude(&path, &run.output, (expected != run.output).then_some(difference).into_iter().collect())
}

fn conclude(path: &Path, updated: &str, differences: Vec<Difference>) -> Vec<String> {
    if is_updating() && !differences.is_empty() {
        fs::write(path, updated).unwrap();
        return Vec::new();
    }
    differences.iter().map(|at| format!("{}:{}\n{}", path.display(), at.line + 1, at.description)).collect()
}
