//! One thread's registers. Each holds one atom of every cell in a block, or just one if all the cells have the same.

use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{Lane, Numbers};
use crate::kernel::output::Output;
use crate::kernel::simd::LINE;
use std::mem::MaybeUninit;

pub struct Registers<'a> {
    /// Numbers that were lent, or else that lie in the register's own room and are never handed out for `'a`.
    contents: Vec<Numbers<'a>>,
    first_room: *mut u64,
    /// The atoms that a room holds.
    block: usize,
    _memory: Buffer<u64>,
}

impl<'a> Registers<'a> {
    pub fn new(count: usize, block: usize) -> Self {
        let mut memory = Buffer::<u64>::with_capacity(count * Self::spacing(block) + LINE / 8);
        let start = memory.spare_capacity_mut().as_mut_ptr().cast::<u64>();
        let first_room = start.map_addr(|address| address.next_multiple_of(LINE));
        Self { contents: vec![Numbers::Booleans(&[]); count], first_room, block, _memory: memory }
    }

    /// Rooms a whole number of pages apart would look alike to the processor, and its loads would wait for its stores.
    #[inline(always)]
    fn spacing(block: usize) -> usize {
        block + 3 * LINE / 8
    }

    #[inline(always)]
    pub fn read(&self, register: usize) -> Numbers<'_> {
        self.contents[register]
    }

    #[inline(always)]
    pub fn lend(&mut self, register: usize, numbers: Numbers<'a>) {
        self.contents[register] = numbers;
    }

    /// Lets a loop fill a register from the others, and returns whether it was in doubt.
    #[inline(always)]
    pub fn fill<Z: Lane>(&mut self, register: usize, write: impl FnOnce(&Self, &mut Output<Z>) -> bool) -> bool {
        const { assert!(size_of::<Z>() <= 8) };
        self.contents[register] = Numbers::Booleans(&[]);
        // SAFETY: the register exists, so its room lies within the memory. Only its contents could refer to the room,
        // and they have just been emptied.
        let (first, slots) = unsafe {
            let first = self.first_room.add(register * Self::spacing(self.block)).cast::<Z>();
            (first, std::slice::from_raw_parts_mut(first.cast::<MaybeUninit<Z>>(), self.block))
        };
        let mut out = Output::new(slots);
        let doubt = write(self, &mut out);
        // SAFETY: the output has initialised these values, and `read` lends them no longer than until the next fill.
        self.contents[register] = Z::lend(unsafe { std::slice::from_raw_parts(first, out.written()) });
        doubt
    }
}
