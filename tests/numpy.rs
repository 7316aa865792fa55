//! NumPy's files. `fixtures/numpy/make.py` made the ones that are read here, but for those named `minij-1`.

use crate::support::project_path;
use minij::Interpreter;
use std::fs;
use tempfile::TempDir;

fn fixture(name: &str) -> Vec<u8> {
    fs::read(project_path("tests/fixtures/numpy").join(name)).unwrap()
}

/// An interpreter in which `file` names a scratch file.
struct Bench {
    j: Interpreter,
    folder: TempDir,
}

impl Bench {
    fn holding(bytes: &[u8]) -> Self {
        let mut bench = Self { j: Interpreter::new(), folder: TempDir::new().unwrap() };
        bench.j.evaluate(&format!("file =: '{}'", bench.path().display())).unwrap();
        fs::write(bench.path(), bytes).unwrap();
        bench
    }

    fn path(&self) -> std::path::PathBuf {
        self.folder.path().join("scratch.data")
    }

    #[track_caller]
    fn assert(&mut self, sentence: &str) {
        let answer = self.j.evaluate(sentence).unwrap().unwrap();
        assert_eq!(self.j.display(&answer).unwrap(), "1\n", "{sentence}");
    }

    #[track_caller]
    fn assert_refused(&mut self, sentence: &str, cause: &str) {
        let error = self.j.evaluate(sentence).unwrap_err();
        // A report wraps its lines.
        let squeezed = |text: &str| text.replace([' ', '\n', '│'], "");
        let report = squeezed(&error.to_string());
        assert_eq!(error.class(), "domain error", "{error}");
        assert!(report.contains("scratch.data") && report.contains(&squeezed(cause)), "{error}");
    }

    /// Each member has this value and this type.
    fn assert_members(&mut self, members: &[(&str, &str)]) {
        self.assert(&format!("({} , 2) -: $ table =: readnpz file", members.len()));
        for (row, (name, value)) in members.iter().enumerate() {
            self.j.evaluate(&format!("'name array' =: {row} {{ table")).unwrap();
            self.assert(&format!("(name -: , '{name}') *. array (-:&(3!:0) *. -:&$ *. -:&\":) {value}"));
        }
    }
}

#[test]
fn reads_every_version() {
    for name in ["version1.npy", "version2.npy", "version3.npy"] {
        Bench::holding(&fixture(name)).assert("(i. 2 3) -: readnpy file");
    }
}

#[test]
fn reads_every_type_in_either_byte_order() {
    for name in ["little.npz", "big.npz"] {
        Bench::holding(&fixture(name)).assert_members(&[
            ("b1", "1 0"),
            ("i1", "_128 1 127"),
            ("i2", "_32768 1 32767"),
            ("i4", "_2147483648 1 2147483647"),
            ("i8", "_9223372036854775808 1 9223372036854775807"),
            ("u1", "0 1 255"),
            ("u2", "0 1 65535"),
            ("u4", "0 1 4294967295"),
            ("u8", "0 1 18446744073709551615x"),
            ("f2", "_1.5 _ __ _."),
            ("f4", "_1.5 _ __ _."),
            ("f8", "_1.5 _ __ _."),
            ("c8", "1j2 0j_0.5"),
            ("c16", "1j2 0j_0.5"),
            ("S", "'one' ,: 'three'"),
            ("U", "10 u: 380 243 322 119 ,: 128512 32 32 32"),
        ]);
    }
}

#[test]
fn reads_every_layout() {
    Bench::holding(&fixture("layouts.npz")).assert_members(&[
        ("atom", "2.5"),
        ("empty", "2 0 3 $ 0.5"),
        ("fortran", "i. 2 3 4"),
        ("fortran_text", "2 3 2 $ 'abcdefghijk '"),
        ("small_u8", "1 2"),
    ]);
}

#[test]
fn reads_what_it_writes() {
    let mut bench = Bench::holding(b"");
    let numbers = ["1 0", "7", "i. 300 301", "0.5 _ __", "1j2 3", "i. 2 0 3", "_3 4x", "1 , 2 ^ 63x"];
    for array in numbers.into_iter().chain(["'text'", "''", "2 2 $ 'abcd'", "u: 945 946", "10 u: , 128512"]) {
        bench.assert(&format!("a -: readnpy file [ (a =: {array}) writenpy file"));
        bench.assert("t -: readnpz file [ (t =: ('first' ; a) ,: 'second' ; 2) writenpz file");
    }
}

#[test]
fn writes_a_surrogate_pair_as_one_character() {
    Bench::holding(b"").assert("128512 97 32 -: 3 u: readnpy file [ (u: 55357 56832 97) writenpy file");
}

#[test]
fn writes_the_bytes_that_numpy_does() {
    let mut bench = Bench::holding(b"");
    bench.j.evaluate("(i. 2 3) writenpy file").unwrap();
    assert_eq!(fs::read(bench.path()).unwrap(), fixture("version1.npy"));
}

fn with_header(header: &str) -> Vec<u8> {
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes()].concat()
}

#[test]
fn refuses_with_the_name_and_the_cause() {
    let shaped = |shape: &str| with_header(&format!("{{'descr': '<f8', 'fortran_order': False, 'shape': {shape}}}"));
    for (bytes, cause) in [
        (fixture("objects.npy"), "pickled"),
        (fixture("structured.npy"), "structured"),
        (fixture("dates.npy"), "dates"),
        (fixture("layouts.npz"), "use readnpz"),
        (fixture("version1.npy")[..150].to_vec(), "cut short"),
        (fixture("version1.npy")[..40].to_vec(), "cut short"),
        (b"some other file".to_vec(), "not a .npy file"),
        (b"\x93NUMPY\x02\0\xff\xff\xff\xff".to_vec(), "4294967295 bytes long"),
        (shaped("(1000000000000,)"), "claims 8000000000000 bytes"),
        (shaped("(4294967296, 4294967296)"), "larger than any array"),
        (shaped("[4294967296, 4294967296]"), "larger than any array"),
        (shaped("(-1,)"), "damaged"),
        (shaped(&"(".repeat(9000)), "damaged"),
    ] {
        Bench::holding(&bytes).assert_refused("readnpy file", cause);
    }
    Bench::holding(&fixture("layouts.npz")[..900]).assert_refused("readnpz file", "not a whole");
    let mut flipped = fixture("layouts.npz");
    let value = flipped.windows(8).position(|bytes| bytes == 2.5f64.to_le_bytes()).unwrap();
    flipped[value] ^= 1;
    Bench::holding(&flipped).assert_refused("readnpz file", "checksum");
}

#[test]
fn a_refused_write_leaves_the_old_file() {
    let mut bench = Bench::holding(b"old");
    bench.assert_refused("(1 ; 2) writenpy file", "boxes");
    bench.assert_refused("1r3 writenpy file", "exactly");
    bench.assert_refused("(2 ^ 64x) writenpy file", "exactly");
    bench.assert_refused("(('a' ; 1) ,: 'b' ; << 2) writenpz file", "boxes");
    assert_eq!(fs::read(bench.path()).unwrap(), b"old");
}

#[test]
fn reads_what_the_first_release_wrote() {
    Bench::holding(&fixture("minij-1.npy")).assert("(i. 2 3) -: readnpy file");
    Bench::holding(&fixture("minij-1.npz")).assert_members(&[
        ("b", "1 0"),
        ("atom", "2.5"),
        ("c", "1j2 3"),
        ("empty", "i. 2 0 3"),
        ("u8", "1 , 2 ^ 63x"),
        ("S", "2 2 $ 'abcd'"),
        ("S0", "''"),
        ("U", "10 u: 945 128512"),
        ("żółw", "7"),
    ]);
}

#[test]
fn reads_every_spelling_of_a_type() {
    let mut bench = Bench::holding(&fixture("spellings.npz"));
    bench.assert("(66 # < 1 0 1) -: {:\"1 readnpz file");
    bench.assert("1 4 4 4 8 16 -: 3!:0@(readnpz&file)@> '?' ; 'b' ; 'u1' ; '=i8' ; 'double' ; 'F'");
}

#[test]
fn reads_a_header_in_any_python() {
    for header in [
        "{'descr': 'u1', 'fortran_order': False, 'shape': (2L, 3L), }",
        "{u'descr': u'|u1', u'fortran_order': False, u'shape': (2L,3L)}\n",
        " { \"shape\" : (2,\n\t3,) , \"fortran_order\":False,\"descr\":\"B\" } # [( M8\n",
    ] {
        Bench::holding(&[with_header(header), vec![0, 1, 2, 3, 4, 5]].concat()).assert("(i. 2 3) -: readnpy file");
    }
}

#[test]
fn passes_over_members_that_are_not_arrays() {
    let mut bench = Bench::holding(&fixture("mixed.npz"));
    bench.assert_members(&[("inner/a", "i. 2 3"), ("bare", "2.5")]);
    bench.assert_refused("'README.txt' readnpz file", "is not an array");
}

#[test]
fn a_member_whose_start_is_damaged_is_not_passed_over() {
    let mut bytes = fixture("layouts.npz");
    let mark = bytes.windows(5).position(|bytes| bytes == b"NUMPY").unwrap();
    bytes[mark] ^= 1;
    Bench::holding(&bytes).assert_refused("readnpz file", "checksum");
}

#[test]
fn reads_one_member_whatever_the_others_hold() {
    let mut bench = Bench::holding(&fixture("partly.npz"));
    bench.assert("(i. 2 3) -: 'a' readnpz file");
    bench.assert("2.5 -: (< 'z.npy') readnpz file");
    bench.assert_refused("readnpz file", "objects.npy: pickled Python objects cannot be read 'name' readnpz file");
    bench.assert_refused("'objects' readnpz file", "pickled");
    bench.assert_refused("'b' readnpz file", "the members are: a, objects, z");
}
