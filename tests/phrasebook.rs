//! Checks that each result in `docs/numpy.md` is minij's. `phrasebook.py` checks that it is NumPy's.

use crate::support::project_path;
use minij::Interpreter;

#[test]
fn each_idiom_gives_numpys_result() {
    let page = std::fs::read_to_string(project_path("docs/numpy.md")).unwrap().replace(r"\|", "|");
    let (mut j, mut checked) = (Interpreter::new(), 0);
    let mut shown = |sentence: &str| {
        let noun = j.evaluate(sentence).unwrap_or_else(|error| panic!("{error}")).unwrap();
        (noun.shape().to_vec(), j.display(&noun).unwrap())
    };
    for row in page.lines().filter_map(|line| line.strip_prefix("| `")?.strip_suffix("` |")) {
        match row.split("` | `").collect::<Vec<_>>()[..] {
            [name, _, value] if name.chars().all(char::is_alphabetic) => _ = shown(&format!("{name} =: {value}")),
            [_, sentence, result] => {
                assert_eq!(shown(sentence), shown(result), "{sentence}");
                checked += 1;
            }
            _ => panic!("this row does not have three cells: {row}"),
        }
    }
    assert!(checked >= 60);
}
