//! Scripts as people save them, writes that fail, and stored nouns.

use crate::support::{Finished, finish, minij, project_path};
use std::fs;
use tempfile::{TempDir, tempdir};

const SCRIPT: &str = "\
NB. Café prices, in €.
price =: 3 : 0
  if. y > 1 do. 'dear café' else. 'cheap' end.
)
menu =: 0 : 0
tea
)
twice =: {{
  y , y
}}
echo price 2
echo # menu
echo twice 1 2
";
const OUTPUT: &str = "dear café\n4\n1 2 1 2\n";

fn type_in(folder: &TempDir, sentences: &str) -> Finished {
    finish(minij().current_dir(folder), sentences)
}

/// The outcome from the command line, and through `load`.
fn run_saved(bytes: &[u8]) -> [Finished; 2] {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("saved.ijs"), bytes).unwrap();
    [finish(minij().current_dir(&folder).arg("saved.ijs"), ""), type_in(&folder, "load 'saved.ijs'\n")]
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let (marked, windows) = (format!("\u{feff}{SCRIPT}"), SCRIPT.replace('\n', "\r\n"));
    let ways: [(&str, Vec<u8>); 14] = [
        ("clean", SCRIPT.into()),
        ("byte-order mark", marked.clone().into()),
        ("CRLF", windows.clone().into()),
        ("CR", SCRIPT.replace('\n', "\r").into()),
        ("UTF-16 LE", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(SCRIPT, u16::to_le_bytes)),
        ("UTF-32", marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect()),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&windows).0.into()),
        ("tabs", SCRIPT.replace("  ", "\t").replace(" =: ", "\t=:\t").into()),
        ("no final newline", SCRIPT.trim_end().into()),
        ("Ctrl-Z", format!("{windows}\u{1a}").into()),
        ("spaces around )", SCRIPT.replace("\n)\n", "\n \t)\u{a0} \n").into()),
        ("no-break spaces", SCRIPT.replace("  ", "\u{a0} ").replace("1 2", "1\u{a0}2").replace(" =", "\u{a0}=").into()),
    ];
    for (way, bytes) in ways {
        for run in run_saved(&bytes) {
            assert_eq!((run.output.as_str(), run.errors.as_str()), (OUTPUT, ""), "{way}");
        }
    }
}

#[test]
fn a_no_break_space_in_data_is_kept() {
    let script = "echo # '\u{a0}'\necho # 0 : 0\n\u{a0}\n)\necho # {{)n\u{a0}}}\n";
    assert_eq!(run_saved(script.as_bytes())[0].output, "2\n3\n2\n");
}

#[test]
fn a_script_that_cannot_run_names_the_cause_and_the_place() {
    let faults: [(&[u8], [&str; 2]); 5] = [
        (b"1\nf =: 3 : 0\ny\n", ["only )", "saved.ijs:2"]),
        (b"1\nf =: {{\ny\n", ["no matching }}", "saved.ijs:2"]),
        (b"f =: 3 : 0\nwhile. y do.\nif. y do. 1 end.\n)\n", ["while. has no matching end.", "saved.ijs:2"]),
        (b"1\nELF\0\x01\x02", ["binary file", "line 2"]),
        (b"\xff\xfe1\0\n", ["UTF-16", "saved.ijs"]),
    ];
    for (bytes, phrases) in faults {
        for run in run_saved(bytes) {
            assert!(phrases.iter().all(|phrase| run.errors.contains(phrase)), "{run:?}");
        }
    }
    assert!(type_in(&tempdir().unwrap(), "load '.'\n").errors.contains("is a folder"));
}

#[test]
fn reading_a_file_gives_its_exact_bytes() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("data"), b"\xef\xbb\xbfa\r\n\xe9").unwrap();
    let run = type_in(&folder, "a. i. fread 'data'\na. i. 1!:1 <'data'\n");
    assert_eq!(run.output, "239 187 191 97 13 10 233\n".repeat(2));
}

/// A limit on the size of files stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_folder_as_it_was() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("old"), "precious").unwrap();
    for write in ["1!:2 <'old'", "1!:3 <'old'", "1!:12 'old' ; 2", "1!:2 <'new'"] {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$0\"", env!("CARGO_BIN_EXE_minij")]);
        let run = finish(shell.current_dir(&folder), &format!("(9999 $ 'x') {write}\n"));
        assert!(run.errors.contains("interface error"), "{run:?}");
        assert_eq!(fs::read_to_string(folder.path().join("old")).unwrap(), "precious");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named() {
    assert!(type_in(&tempdir().unwrap(), "'x' 1!:2 <'/dev/full'\n").errors.contains("the disk is full"));
}

#[cfg(unix)]
#[test]
fn an_unwritable_folder_is_named() {
    let folder = tempdir().unwrap();
    let run = type_in(&folder, "'r-x------' 1!:7 <'.'\n'x' 1!:2 <'new'\n'rwx------' 1!:7 <'.'\n");
    // Permissions do not bind the superuser.
    let is_superuser = std::os::unix::fs::MetadataExt::uid(&folder.path().metadata().unwrap()) == 0;
    assert_eq!(run.errors.contains("permission is denied"), !is_superuser, "{run:?}");
}

#[cfg(unix)]
#[test]
fn a_rewritten_file_keeps_its_permissions_and_its_links() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("real"), "old").unwrap();
    std::os::unix::fs::symlink("real", folder.path().join("link")).unwrap();
    let run = type_in(&folder, "'rwx------' 1!:7 <'real'\n'new' 1!:2 <'link'\n(1!:1 , 1!:7) <'real'\n");
    assert_eq!(run.output, "newrwx------\n");
}

/// The noun in each fixture. `nouns-0.bin` to `nouns-3.bin` are J's own `x 3!:1` of it.
const STORED: &str = "stored =: (2 2 $ 1 0) ; 'text' ; _7 258 ; 1.5 _ ; 1j_2 ; 1180591620717411303425x ; 1r3 _ ; (u: 955) ; \
    (10 u: 128512) ; (i. 0 3) ; < 1 ; < a:\n";

fn type_among_fixtures(sentences: &str) -> Finished {
    finish(minij().current_dir(project_path("tests/fixtures")), &format!("{STORED}{sentences}"))
}

#[test]
fn stored_nouns_still_open() {
    let run = type_among_fixtures(
        "bytes =: {{ fread 'nouns-' , (\": y) , '.bin' }}\n\
         (stored -: 3!:2@bytes)\"0 i. 4\n\
         (bytes -: 3!:1&stored)\"0 ] 2 3\n\
         3!:2 fread 'symbols.bin'\n",
    );
    assert_eq!(run.output, "1 1 1 1\n1 1\n`one `two\n", "{run:?}");
}

#[test]
fn corrupt_bytes_give_a_noun_or_a_domain_or_length_error() {
    let run = type_among_fixtures(
        "9!:1 ] 1\n\
         odd =: 0 1 2 4 32 64 127 128 227 255 { a.\n\
         corrupt =: {{ (? 2 * # y) (] {.~ (<. #)) ((? 2 # # odd) { odd) (? 2 # # y)} y }}\n\
         outcome =: 0:@(3!:1)@(3!:2) :: (13!:11@'')\n\
         /:~ ~. {{ outcome corrupt (4 | y) 3!:1 stored , < s: ' a b' }}\"0 i. 4000\n",
    );
    assert_eq!((run.output.trim(), run.errors.as_str()), ("0 3 9", ""));
}
