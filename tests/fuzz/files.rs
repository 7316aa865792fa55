//! Random files: whole ones of each format, some made up and some from the fixtures, and most then mutated.

use super::mutation::mutated;
use super::sentences::{self, is_harmless, pick};
use crate::support::project_path;
use fastrand::Rng;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const HEADER_ALPHABET: &[u8] = b"\0\xff0123456789(),[]{}'\"\\<>|-: SUfiucbOVML";

fn fixture(random: &mut Rng, names: &'static str) -> Vec<u8> {
    std::fs::read(project_path("tests/fixtures").join(pick(random, names, ' '))).unwrap()
}

/// Bytes for `3!:2`.
pub fn stored_noun(random: &mut Rng) -> Vec<u8> {
    let bytes = if random.bool() {
        fixture(random, "nouns-0.bin nouns-1.bin nouns-2.bin nouns-3.bin symbols.bin")
    } else {
        made_up_noun(random, 2)
    };
    if random.u8(..4) == 0 { bytes } else { mutated(random, bytes, b"\0\x01\x02\x04\x20\x40\x7f\x80\xe3\xff") }
}

/// A sound header of any type, and then parts or random atoms.
fn made_up_noun(random: &mut Rng, depth: u32) -> Vec<u8> {
    const FLAG: u64 = 0xe3;
    let kind = random.choice([1, 2, 4, 8, 16, 32, 64, 128, 1 << 16, 1 << 17, 1 << 18]).unwrap();
    let shape: Vec<u64> = (0..random.u8(..3)).map(|_| random.u64(..3)).collect();
    let count: u64 = shape.iter().product();
    let mut words = [&[FLAG, kind, count, shape.len() as u64], &shape[..]].concat();
    let part_count = if kind == 128 { 2 * count } else { count };
    let mut parts = Vec::new();
    let end_of_offsets = 8 * (words.len() as u64 + part_count);
    for _ in 0..part_count {
        words.push(end_of_offsets + parts.len() as u64);
        match kind {
            32 | 0x10000 if depth > 0 => parts.extend(made_up_noun(random, depth - 1)),
            64 | 128 => {
                let big_integer = [FLAG, 2, 8, 1, random.i64(-1..=1).cast_unsigned(), random.u64(..5)];
                parts.extend(big_integer.map(u64::to_le_bytes).as_flattened());
            }
            _ => {
                words.pop();
                parts.extend(random.u128(..).to_le_bytes());
            }
        }
    }
    words.into_iter().flat_map(u64::to_le_bytes).chain(parts).chain([0; 8]).collect()
}

/// A few lines, in any encoding and with any line ends.
pub fn script(random: &mut Rng, golden: &[String]) -> Vec<u8> {
    let mut text = String::from(pick(random, "||\u{feff}|#!j\n", '|'));
    for _ in 0..random.u8(1..5) {
        let line = match random.u8(..3) {
            0 => pick(random, "f =: 3 : 0|)|{{|}}|{{)n|a =: 0 : 0|NB. é € 😀|'é'|1\u{a0}2|‘a’|\u{1a}", '|').into(),
            1 => sentences::words(random),
            _ => random.choice(golden).unwrap().clone(),
        };
        text.extend([&line, pick(random, "\n|\n|\r\n|\r", '|')]);
    }
    let encoded: Vec<u8> = match random.u8(..6) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        3 => text.chars().map(|character| character as u8).collect(),
        _ => text.into(),
    };
    let bytes = mutated(random, encoded, b"\0\r\n\x1a\xa0\xc3\xd8\xdc\xef\xfe\xff'){}");
    let without_zeros: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
    if is_harmless(&without_zeros) { bytes } else { Vec::new() }
}

pub fn npy(random: &mut Rng) -> Vec<u8> {
    let bytes = if random.u8(..3) == 0 {
        fixture(random, "numpy/version1.npy numpy/version3.npy numpy/structured.npy numpy/objects.npy")
    } else {
        made_up_npy(random)
    };
    if random.bool() { bytes } else { mutated(random, bytes, HEADER_ALPHABET) }
}

fn made_up_npy(random: &mut Rng) -> Vec<u8> {
    const TYPES: &str = "b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 f16 c8 c16 c32 S0 S1 S3 U0 U1 U3 a2 V4 O i0 i3 m8[s] \
        S9999999999 U4611686018427387904 U99999999999999999999";
    const LENGTHS: &str = "0 0 1 1 2 2 3 3 5 64 4294967296 281474976710656 18446744073709551615 -1 1.5 2L 0x2";
    let (byte_order, kind, order) = (pick(random, "< < > | =", ' '), pick(random, TYPES, ' '), random.bool());
    let shape: String = (0..random.u8(..4)).map(|_| format!("{},", pick(random, LENGTHS, ' '))).collect();
    let order = if order { "True" } else { "False" };
    let header = format!("{{'descr': '{byte_order}{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    let atoms: Vec<u8> = (0..random.usize(..600)).map(|_| if random.bool() { 0 } else { random.u8(..) }).collect();
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), &atoms].concat()
}

/// A damaged archive, or a sound one whose members may be damaged.
pub fn npz(random: &mut Rng) -> Vec<u8> {
    if random.bool() {
        let bytes = fixture(random, "numpy/layouts.npz numpy/big.npz numpy/little.npz");
        return mutated(random, bytes, HEADER_ALPHABET);
    }
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for name in ["a.npy", "../b.npy", "é"].into_iter().take(random.usize(..=3)) {
        let method = if random.bool() { CompressionMethod::Stored } else { CompressionMethod::Deflated };
        let options = SimpleFileOptions::default().compression_method(method).large_file(random.bool());
        archive.start_file(name, options).unwrap();
        archive.write_all(&npy(random)).unwrap();
    }
    let bytes = archive.finish().unwrap().into_inner();
    if random.bool() { bytes } else { mutated(random, bytes, HEADER_ALPHABET) }
}

pub fn csv(random: &mut Rng) -> Vec<u8> {
    const FIELDS: &str = "1~2~-3~0.5~1,5~1,234~1.234,5~007~1e400~99999999999999999999~~~NA~inf~(4)~−4~$5~5 kg~5%~a~b c~é~\
        Total~2020~2021~2024-01-05~# x~\"a,b\"~\"1\"~\"a\"\"b\"~\"a\nb\"~\"'=1\"~\"\"~ \" x\" ~５~sep=;~```";
    let (separator, line_end) = (pick(random, ",~,~;~\t~ ~  ~|~, ", '~'), pick(random, "\n~\n~\r\n~\r", '~'));
    let usual: Vec<&str> = (0..random.u8(1..5)).map(|_| pick(random, FIELDS, '~')).collect();
    let mut text = String::new();
    for _ in 0..random.u8(..8) {
        let width = if random.u8(..8) == 0 { random.usize(..6) } else { usual.len() };
        let field = |column| {
            usual.get(column).copied().filter(|_| random.u8(..3) > 0).unwrap_or_else(|| pick(random, FIELDS, '~'))
        };
        text += &((0..width).map(field).collect::<Vec<_>>().join(separator) + line_end);
    }
    let bytes =
        if random.u8(..8) == 0 { text.encode_utf16().flat_map(u16::to_le_bytes).collect() } else { text.into() };
    if random.bool() { bytes } else { mutated(random, bytes, b"\"\"\r\n,;\t #.-\x1a\xef\xa0") }
}

/// The checksums are mended after the damage, or it would go no further than they.
pub fn png(random: &mut Rng) -> Vec<u8> {
    let (depth, colour) = (random.choice([1, 2, 4, 8, 8, 16]).unwrap(), random.choice([0, 2, 3, 4, 6]).unwrap());
    let header = [0, 0, 0, random.u8(1..5), 0, 0, 0, random.u8(1..5), depth, colour, 0, 0, random.u8(..2)];
    let levels: Vec<u8> = (0..random.usize(..200)).map(|_| random.u8(..5)).collect();
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&levels).unwrap();
    let chunks = [
        [b"IHDR", &header[..]].concat(),
        [b"PLTE", &levels[..levels.len() / 30 * 3]].concat(),
        [b"tRNS", &levels[..levels.len() / 30]].concat(),
        [b"IDAT", &packer.finish().unwrap()[..]].concat(),
        b"IEND".to_vec(),
    ];
    let mut bytes = b"\x89PNG\r\n\x1a\n".to_vec();
    for chunk in chunks {
        let chunk = if random.u8(..8) == 0 { mutated(random, chunk, b"\0\x01\x7f\xff") } else { chunk };
        let mut checksum = flate2::Crc::new();
        checksum.update(&chunk);
        bytes.extend(
            [&(chunk.len().saturating_sub(4) as u32).to_be_bytes()[..], &chunk, &checksum.sum().to_be_bytes()].concat(),
        );
    }
    bytes
}
