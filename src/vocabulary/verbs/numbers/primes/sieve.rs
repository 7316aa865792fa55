//! The primes in order.
//!
//! - Many questions, or small ones: a table, which a segmented sieve extends on demand.
//! - A few large ones: the primes are counted without being listed, in time n^(3/4).

use crate::error::{Class, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory, threads, tuning};
use std::cell::RefCell;
use std::ops::Range;

/// Primes are counted up to this number.
const HIGHEST: u64 = 1 << 44;
/// The numbers in a segment. Its odd ones fit the fastest cache.
const SEGMENT: u64 = 1 << 16;

struct Table {
    primes: Vec<u32>,
    end: u64,
}

thread_local!(static TABLE: RefCell<Table> = RefCell::new(Table { primes: vec![2, 3, 5, 7], end: 10 }));

impl Table {
    fn extend_to(&mut self, wanted: u64) -> Result<()> {
        if wanted > 1 << 32 {
            return Err(Class::Limit.because("a list of primes ends at 2^32"));
        }
        while self.end < wanted {
            let end = wanted.max(self.end + self.end / 4).min(self.end * self.end).min(self.end + 256 * SEGMENT);
            let end = end.min(1 << 32);
            let mut segments = vec![Vec::new(); (end - self.end).div_ceil(SEGMENT) as usize];
            threads::for_each(segments.iter_mut().enumerate(), |(index, found)| {
                let start = self.end + index as u64 * SEGMENT;
                *found = sieve(&self.primes, start..end.min(start + SEGMENT));
            })?;
            memory::grow(&mut self.primes, segments.iter().map(Vec::len).sum())?;
            segments.iter().for_each(|found| self.primes.extend(found.iter().map(|&prime| prime as u32)));
            self.end = end;
        }
        Ok(())
    }
}

/// The primes in a range that begins above the square root of its end.
fn sieve(divisors: &[u32], range: Range<u64>) -> Vec<u64> {
    let first = range.start | 1;
    let mut is_prime = vec![true; range.end.saturating_sub(first).div_ceil(2) as usize];
    for divisor in divisors[1..].iter().map(|&divisor| u64::from(divisor)).take_while(|d| d * d < range.end) {
        let mut place = (((first.div_ceil(divisor) | 1) * divisor - first) / 2) as usize;
        while let Some(flag) = is_prime.get_mut(place) {
            *flag = false;
            place += divisor as usize;
        }
    }
    // Writing every candidate, and stepping only past a prime, spares a branch that no CPU can predict.
    let (mut primes, mut count) = (vec![0; is_prime.iter().filter(|&&flag| flag).count() + 1], 0);
    for (place, &flag) in is_prime.iter().enumerate() {
        primes[count] = first + 2 * place as u64;
        count += usize::from(flag);
    }
    primes.truncate(count);
    primes
}

/// Lends a list of primes that holds all those below `end`, and perhaps more. `work` must not ask for another.
pub fn with_primes<T>(end: u64, work: impl FnOnce(&[u32]) -> Result<T>) -> Result<T> {
    TABLE.with_borrow_mut(|table| table.extend_to(end).and_then(|()| work(&table.primes)))
}

pub fn primes_below(end: u64) -> Result<Buffer<u32>> {
    with_primes(end, |primes| memory::copied(&primes[..place_in(primes, end)]))
}

fn place_in(primes: &[u32], number: u64) -> usize {
    primes.partition_point(|&prime| u64::from(prime) < number)
}

fn table_is_cheaper(end: u64, questions: usize) -> bool {
    end < 1 << 25 || (end < 1 << 32 && (!tuning::fast_paths() || questions as f64 > (end as f64).powf(0.25)))
}

/// A number above the prime with this index, by Rosser's theorem.
pub fn bound_on_prime(index: u64) -> u64 {
    let place = index.max(6) as f64 + 1.0;
    (place * (place.ln() + place.ln().ln())) as u64
}

/// The indices are not negative.
pub fn primes_at(indices: &[i64]) -> Result<Buffer<i64>> {
    let end = bound_on_prime(indices.iter().copied().max().unwrap_or(0) as u64);
    if table_is_cheaper(end, indices.len()) {
        return with_primes(end, |primes| memory::collect(indices.iter().map(|&index| primes[index as usize].into())));
    }
    memory::try_collect(indices.iter().map(|&index| match bound_on_prime(index as u64) {
        end if table_is_cheaper(end, 1) => with_primes(end, |primes| Ok(primes[index as usize].into())),
        _ => distant_prime(index as u64),
    }))
}

fn distant_prime(index: u64) -> Result<i64> {
    // Dusart's lower bound.
    let (place, log) = (index as f64, (index as f64).ln());
    let mut start = (place * (log + log.ln() - 1.0 + (log.ln() - 2.1) / log)) as u64;
    let mut ahead = (index - count_below(start)?) as usize;
    with_primes(2 * start.isqrt(), |divisors| {
        loop {
            interrupt::poll()?;
            let primes = sieve(divisors, start..start + 16 * SEGMENT);
            if let Some(&prime) = primes.get(ahead) {
                return Ok(prime as i64);
            }
            (start, ahead) = (start + 16 * SEGMENT, ahead - primes.len());
        }
    })
}

/// How many primes are below each number.
pub fn counts_below(numbers: &[i64]) -> Result<Buffer<i64>> {
    let numbers = numbers.iter().map(|&number| number.max(0) as u64);
    let end = numbers.clone().max().unwrap_or(0);
    if table_is_cheaper(end, numbers.len()) {
        return with_primes(end, |primes| memory::collect(numbers.map(|number| place_in(primes, number) as i64)));
    }
    memory::try_collect(numbers.map(|number| count_below(number).map(|count| count as i64)))
}

/// Legendre's recurrence, on the only values that it needs: those of `<. last % k`.
fn count_below(end: u64) -> Result<u64> {
    if end > HIGHEST {
        return Err(Class::Limit.because(format!("primes are counted up to 2^{}", HIGHEST.ilog2())));
    }
    let last = end.max(2) - 1;
    let root = last.isqrt() as usize;
    // The numbers from 2 that are not yet struck out: up to k, and up to `last / k`.
    let mut low = memory::collect((0..root + 1).map(|k| k.saturating_sub(1) as u64))?;
    let mut high = memory::collect((0..root + 1).map(|k| last / k.max(1) as u64 - 1))?;
    for (smaller, prime) in (0..).zip(primes_below(root as u64 + 1)?) {
        interrupt::poll()?;
        let (quotient, prime) = (last / u64::from(prime), prime as usize);
        for k in 1..=(quotient / prime as u64).min(root as u64) as usize {
            let multiples = high.get(k * prime).copied().unwrap_or_else(|| low[(quotient / k as u64) as usize]);
            high[k] -= multiples - smaller;
        }
        for k in (prime.saturating_mul(prime)..=root).rev() {
            low[k] -= low[k / prime] - smaller;
        }
    }
    Ok(high[1])
}
