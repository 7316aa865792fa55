//! The two sources of random bits.

use crate::array::{Kind, Noun};
use crate::error::Result;
use rand_mt::Mt64;

const DEFAULT_SEED: u32 = 16807;

pub trait Generator {
    fn word(&mut self) -> u64;

    /// Whether numbers below this bound may come from [`Self::scaled`].
    fn scales(bound: i64) -> bool;

    /// A float strictly between 0 and 1.
    #[inline]
    fn fraction(&mut self) -> f64 {
        const LAST_PLACE: f64 = f64::EPSILON / 2.0;
        (((self.word() ^ 1 << 63) >> 11) | 1) as i64 as f64 * LAST_PLACE
    }

    #[inline]
    fn scaled(&mut self, bound: i64) -> i64 {
        (self.fraction() * bound as f64) as i64
    }

    /// The remainder of a draw. Draws from the last, incomplete run of remainders are refused.
    #[inline]
    fn below(&mut self, bound: i64) -> i64 {
        let bound = bound as u64;
        loop {
            let word = self.word();
            let remainder = word % bound;
            if (word - remainder).checked_add(bound).is_some() {
                return remainder as i64;
            }
        }
    }
}

/// The state of `?`: a 64-bit Mersenne Twister, and the seed that `9!:1` gave it.
pub struct Chance {
    seed: Noun,
    twister: Mt64,
}

impl Default for Chance {
    fn default() -> Self {
        Self { seed: Noun::atom(i64::from(DEFAULT_SEED)), twister: Mt64::new(DEFAULT_SEED.into()) }
    }
}

impl Chance {
    /// The seed is an integer or a list of them.
    pub fn seeded(seed: &Noun) -> Result<Self> {
        let mut key: Vec<u64> = seed.require_rank(1)?.to_integers()?.iter().map(|&word| word as u64).collect();
        if key.is_empty() {
            key.push(0);
        }
        let twister = if seed.rank() == 0 { Mt64::new(key[0]) } else { Mt64::new_with_key(key) };
        Ok(Self { seed: seed.cast(Kind::Integer)?, twister })
    }

    pub fn seed(&self) -> &Noun {
        &self.seed
    }
}

impl Generator for Chance {
    #[inline]
    fn word(&mut self) -> u64 {
        self.twister.next_u64()
    }

    fn scales(bound: i64) -> bool {
        bound < 1 << 50
    }
}

/// The state of `?.`: Knuth's lagged subtractive generator from the Stanford GraphBase, which gives 31 bits at a time.
pub struct Subtractive {
    values: [u32; 55],
    unread: usize,
}

const fn difference(x: u32, y: u32) -> u32 {
    x.wrapping_sub(y) & 0x7fff_ffff
}

impl Subtractive {
    pub const fn new() -> Self {
        const {
            let mut start = Self { values: [DEFAULT_SEED; 55], unread: 54 };
            let (mut seed, mut previous, mut next, mut place) = (DEFAULT_SEED, DEFAULT_SEED, 1, 21);
            while place != 0 {
                start.values[place - 1] = next;
                seed = seed >> 1 | (seed & 1) << 30;
                (previous, next) = (next, difference(difference(previous, next), seed));
                place = (place + 21) % 55;
            }
            let mut warm_ups = 0;
            while warm_ups < 5 {
                start.refill();
                warm_ups += 1;
            }
            start
        }
    }

    const fn refill(&mut self) {
        let mut place = 0;
        while place < 55 {
            let lagged = if place < 24 { place + 31 } else { place - 24 };
            self.values[place] = difference(self.values[place], self.values[lagged]);
            place += 1;
        }
    }

    #[inline]
    fn next(&mut self) -> u64 {
        if self.unread == 0 {
            self.refill();
            self.unread = self.values.len();
        }
        self.unread -= 1;
        self.values[self.unread].into()
    }
}

impl Generator for Subtractive {
    #[inline]
    fn word(&mut self) -> u64 {
        self.next() | self.next() << 31 | self.next() >> 29 << 62
    }

    fn scales(_: i64) -> bool {
        false
    }
}
