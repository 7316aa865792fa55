//! Plans, and the loops that run them. The kernel sees slices and plans, never a verb or a name.
//!
//! | Job | Modules |
//! |---|---|
//! | What the loops work on | [`plan`], [`numbers`], [`tolerance`] |
//! | Arithmetic on one run of numbers | [`operation`], [`elementary`], [`sum`] |
//! | Arithmetic on a whole plan | [`elementwise`], which lays it out with [`spread`] and [`tile`]; [`complex`], [`overwrite`] |
//! | An operation between items | [`reduce`], [`scan`], [`windows`], [`grouped`], [`matrix`] |
//! | Several operations at once | [`fused`] |
//! | Moving, finding and ordering atoms | [`movement`], [`search`], [`sort`], [`all_pairs`], [`word`], [`regex`] |
//! | Writing a result | [`output`], [`stream`], [`blocks`] |
//! | The machine | [`memory`], [`stack`], [`threads`], [`placement`], [`simd`], [`tuning`] |
//! | The process | [`interrupt`], [`signal`], [`heartbeat`], [`fork`], [`progress`] |
//!
//! A loop may be in *doubt*: it met an overflow, a NaN or some special rule of J. An inner loop returns
//! `true` for doubt, a task returns `true` if it is sure, and a whole run in doubt gives `Ok(None)`.

#![expect(unsafe_code, reason = "SIMD, uninitialised results, threads and memory")]

mod all_pairs;
mod blocks;
pub mod complex;
pub mod elementary;
pub mod elementwise;
pub mod fork;
pub mod fused;
pub mod grouped;
pub mod heartbeat;
pub mod interrupt;
pub mod matrix;
pub mod memory;
pub mod movement;
pub mod numbers;
pub mod operation;
pub mod output;
pub mod overwrite;
mod placement;
pub mod plan;
pub mod progress;
pub mod reduce;
pub mod regex;
pub mod scan;
pub mod search;
pub mod signal;
pub mod simd;
pub mod sort;
mod spread;
pub mod stack;
mod stream;
pub mod sum;
pub mod threads;
mod tile;
pub mod tolerance;
pub mod tuning;
pub mod windows;
pub mod word;
