//! Small changes to bytes, of the kinds that find faults in readers.

use fastrand::Rng;

/// Lengths, offsets and type numbers at which a reader's arithmetic is likely to go wrong.
const EDGES: [i64; 20] = [
    0,
    1,
    2,
    4,
    8,
    16,
    32,
    63,
    64,
    128,
    1 << 16,
    1 << 17,
    1 << 18,
    1 << 31,
    1 << 48,
    1 << 62,
    -1,
    -2,
    i64::MAX,
    i64::MIN,
];

/// Up to three changes. Most new bytes come from `alphabet`.
pub fn mutated(random: &mut Rng, mut bytes: Vec<u8>, alphabet: &[u8]) -> Vec<u8> {
    for _ in 0..random.usize(1..=3) {
        let (at, byte) = (random.usize(..bytes.len().max(1)), *random.choice(alphabet).unwrap());
        match random.u8(..16) {
            _ if bytes.is_empty() => bytes.push(byte),
            0 => bytes.truncate(at),
            1 => bytes.insert(at, byte),
            2 => _ = bytes.remove(at),
            3 => bytes.extend_from_within(at..),
            4 => bytes[at] = random.u8(..),
            5..8 => bytes[at] ^= 1 << random.u8(..8),
            8..12 => {
                let (edge, width) = (random.choice(EDGES).unwrap(), random.choice([2, 4, 8]).unwrap());
                let word = bytes[at - at % width..].iter_mut().take(width);
                word.zip(edge.to_le_bytes()).for_each(|(old, new)| *old = new);
            }
            _ => bytes[at] = byte,
        }
    }
    bytes
}
