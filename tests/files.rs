//! Scripts as people save them, writes that fail, and what a rewritten file keeps.

use crate::support::{Finished, finish, minij};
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

/// Types sentences into a minij that the shell starts with this command, in which `"$0"` is the binary.
#[cfg(unix)]
fn type_in_shell(folder: &TempDir, command: &str, sentences: &str) -> Finished {
    let mut shell = std::process::Command::new("sh");
    finish(shell.args(["-c", command, env!("CARGO_BIN_EXE_minij")]).current_dir(folder), sentences)
}

/// A limit on the size of files stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_folder_as_it_was() {
    for contents in ["precious".into(), "precious".repeat(2000)] {
        let folder = tempdir().unwrap();
        fs::write(folder.path().join("old"), &contents).unwrap();
        fs::hard_link(folder.path().join("old"), folder.path().join("twin")).unwrap();
        for write in ["1!:2 <'old'", "1!:3 <'old'", "1!:12 'old' ; 2", "1!:2 <'new'", "1!:3 <'new'", "writenpy 'old'"] {
            let run = type_in_shell(&folder, "ulimit -f 1; exec \"$0\"", &format!("(9999 $ 'x') {write}\n"));
            assert!(run.errors.contains("interface error"), "{run:?}");
            assert_eq!(fs::read_to_string(folder.path().join("old")).unwrap(), contents);
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
        }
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

#[cfg(unix)]
#[test]
fn a_rewritten_file_is_the_same_file() {
    use std::os::unix::fs::MetadataExt;
    let folder = tempdir().unwrap();
    let [path, twin] = ["file", "twin"].map(|name| folder.path().join(name));
    fs::write(&path, "old").unwrap();
    fs::hard_link(&path, &twin).unwrap();
    // Only the superuser can give a file away, and not every disk has extended attributes.
    _ = std::os::unix::fs::chown(&path, Some(1234), Some(5678));
    #[cfg(target_os = "linux")]
    let has_attribute = rustix::fs::setxattr(&path, "user.note", b"kept", rustix::fs::XattrFlags::empty()).is_ok();
    let identity = || path.metadata().map(|file| (file.ino(), file.nlink(), file.uid(), file.gid())).unwrap();
    let before = identity();
    // The old bytes of the longest writes are saved on the disk, and those of the others in memory.
    for (length, letter) in [(9, 'a'), (2, 'b'), (0, 'c'), (17_000_000, 'd'), (18_000_000, 'e'), (17_000_000, 'f')] {
        assert_eq!(type_in(&folder, &format!("({length} $ '{letter}') 1!:2 <'file'\n")).errors, "");
        assert!(fs::read_to_string(&twin).unwrap() == letter.to_string().repeat(length), "{length} {letter}");
        assert_eq!((identity(), fs::read_dir(&folder).unwrap().count()), (before, 2));
    }
    #[cfg(target_os = "linux")]
    assert_eq!(rustix::fs::getxattr(&path, "user.note", &mut [0; 8][..]).is_ok(), has_attribute);
}

#[cfg(unix)]
#[test]
fn a_name_for_standard_output_joins_the_stream() {
    let sentences = "{{\n echo 1\n echo 2\n ('3' , LF) 1!:2 <'/dev/stdout'\n echo 4\n ('5' , LF) fappend '/dev/fd/1'\n \
        ('6' , LF) fwrite '/dev/stderr'\n 7 }} 0\n";
    for (command, lines) in [
        ("\"$0\" > out 2>&1; cat out", "1 2 3 4 5 6 7"),
        ("echo 0 > out; \"$0\" >> out 2> errors; cat out errors", "0 1 2 3 4 5 7 6"),
        ("\"$0\" 2>&1 | cat", "1 2 3 4 5 6 7"),
    ] {
        let run = type_in_shell(&tempdir().unwrap(), command, sentences);
        assert_eq!(run.output.lines().collect::<Vec<_>>().join(" "), lines, "{command}");
    }
}

#[cfg(unix)]
#[test]
fn a_named_pipe_carries_every_byte_whichever_end_opens_first() {
    for (command, sentence) in [
        ("(sleep 0.3; printf ab; sleep 0.1; printf c) > pipe & \"$0\"", "# fread 'pipe'"),
        ("(sleep 0.3; printf abc > pipe) & \"$0\"", "# fread 'pipe'"),
        (
            "(sleep 0.3; cat pipe > copy) & \"$0\"; wait; echo $(($(wc -c < copy) / 100000))",
            "r =: (3e5 $ 'x') fwrite 'pipe'",
        ),
        ("\"$0\" -e \"('a' ; 3) writenpz 'pipe'\" & \"$0\"", "'a' readnpz 'pipe'"),
        ("\"$0\" -e \"(i. 3 1e4) writenpy 'pipe'\" & \"$0\"", "# readnpy 'pipe'"),
    ] {
        let run = type_in_shell(&tempdir().unwrap(), &format!("mkfifo pipe; {command}"), sentence);
        assert_eq!((run.output.as_str(), run.errors.as_str()), ("3\n", ""), "{command}");
    }
}
