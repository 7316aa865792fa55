//! Plans, and the loops that run them. The kernel sees slices and plans, never a verb or a name.

mod blocks;
pub mod elementary;
pub mod elementwise;
pub mod fused;
pub mod grouped;
pub mod interrupt;
pub mod matrix;
pub mod memory;
pub mod movement;
pub mod numbers;
pub mod operation;
pub mod output;
pub mod plan;
pub mod progress;
pub mod reduce;
pub mod scan;
pub mod search;
pub mod simd;
pub mod sort;
pub mod stack;
pub mod sum;
pub mod threads;
mod tile;
pub mod tolerance;
pub mod tuning;
pub mod word;
