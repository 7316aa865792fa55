//! Reading and writing the registers of one frame.

use crate::array::Noun;
use crate::eval::Value;
use crate::eval::code::Operand;

pub(super) struct Operands<'a> {
    pub constants: &'a [Option<Value>],
    pub registers: &'a mut [Option<Value>],
}

impl Operands<'_> {
    #[inline(always)]
    fn place(&self, operand: Operand) -> &Option<Value> {
        if operand.is_constant() { &self.constants[operand.index()] } else { &self.registers[operand.index()] }
    }

    #[inline(always)]
    pub fn get(&self, operand: Operand) -> Option<&Value> {
        self.place(operand).as_ref()
    }

    #[inline(always)]
    pub fn noun(&self, operand: Operand) -> Option<&Noun> {
        if let Some(Value::Noun(noun)) = self.place(operand) { Some(noun) } else { None }
    }

    /// The value itself at a register's last use, and otherwise a clone.
    #[inline(always)]
    pub fn take(&mut self, operand: Operand) -> Option<Value> {
        if operand.moves() { self.registers[operand.index()].take() } else { self.get(operand).cloned() }
    }

    /// As [`Self::take`]. Anything but a noun stays where it is.
    #[inline(always)]
    pub fn take_noun(&mut self, operand: Operand) -> Option<Noun> {
        if operand.moves() {
            Value::take_noun(&mut self.registers[operand.index()])
        } else {
            Some(self.noun(operand)?.clone())
        }
    }

    /// Drops a value that has been read for the last time.
    #[inline(always)]
    pub fn release(&mut self, operand: Operand) {
        if operand.moves() {
            Value::clear(&mut self.registers[operand.index()]);
        }
    }

    #[inline(always)]
    pub fn set(&mut self, register: u32, noun: Noun) {
        Value::store_noun(&mut self.registers[register as usize], noun);
    }
}
