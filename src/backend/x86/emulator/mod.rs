//! An 8086 with just enough of DOS. It loads the `.EXE` file and runs its bytes, one instruction at a step.
//!
//! Where a real machine would crash or hang, this one stops with a [`Fault`].

mod decode;
mod dos;
mod execute;
mod flags;

use std::rc::Rc;

pub use decode::Decoded;
pub use dos::Console;
pub use flags::{Flags, signed};

use super::assembler::PARAGRAPH;
use super::exe::{Exe, Header};
use super::instruction::{Memory, Operand, Register, Size};

/// Where the image is loaded. DOS keeps the 256 bytes before it for the program segment prefix.
pub const LOAD_SEGMENT: u16 = 0x1010;
const PREFIX_SEGMENT: u16 = LOAD_SEGMENT - 0x10;

/// DOS and hardware interrupts borrow the program's stack, so a program must leave them this much of it.
pub const STACK_RESERVE: usize = 128;

/// Why the machine did not go on to another instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Exit(u8),
    /// It reads from a console on which nothing more has been typed.
    Waiting,
    Fault(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    DivisionByZero,
    /// The quotient does not fit in a word.
    DivisionOverflow,
    StackOverflow,
    /// A read or a write outside the program's data and stack.
    InvalidAddress,
    /// `RET` found something other than what `CALL` had pushed.
    ReturnAddressLost,
    UnknownInstruction,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

/// A call that has not yet returned. The 8086 keeps no such list; a debugger does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Activation {
    pub entry: u16,
    pub return_address: u16,
    /// SP just after the return address was pushed.
    pub stack_pointer: u16,
}

/// A byte of the data or the stack, counted from the start of the data.
pub type Address = usize;

#[derive(Clone)]
pub struct Machine {
    general: [u16; 8],
    segments: [u16; 4],
    pub ip: u16,
    pub flags: Flags,
    /// The instruction that starts at each offset of the code segment. Nothing may write there, so it stays true.
    code: Rc<[Option<Decoded>]>,
    /// The data, and then the stack.
    memory: Vec<u8>,
    /// The physical address of `memory`.
    memory_start: usize,
    stack_bottom: Address,
    pub calls: Vec<Activation>,
    pub console: Console,
    pub executed: usize,
}

impl Machine {
    /// Does what DOS does: copies the image, relocates it, and sets CS:IP and SS:SP from the header.
    /// The data starts `data_segment` paragraphs into the image.
    pub fn load(exe: &Exe, data_segment: u16, console: Console) -> Machine {
        let mut image = exe.bytes()[exe.image_start()..].to_vec();
        for at in exe.relocations() {
            let segment = u16::from_le_bytes([image[at], image[at + 1]]) + LOAD_SEGMENT;
            image[at..at + 2].copy_from_slice(&segment.to_le_bytes());
        }
        image.resize(image.len() + usize::from(exe.header(Header::MinAlloc)) * PARAGRAPH, 0);
        let memory = image.split_off(usize::from(data_segment) * PARAGRAPH);
        let mut machine = Machine {
            general: [0; 8],
            segments: [PREFIX_SEGMENT; 4],
            ip: exe.header(Header::EntryOffset),
            flags: Flags::default(),
            code: (0..image.len()).map(|at| decode::decode(&image, at as u16)).collect(),
            memory,
            memory_start: usize::from(LOAD_SEGMENT + data_segment) * PARAGRAPH,
            stack_bottom: usize::from(exe.header(Header::StackSegment) - data_segment) * PARAGRAPH,
            calls: Vec::new(),
            console,
            executed: 0,
        };
        machine.set(Register::Cs, LOAD_SEGMENT + exe.header(Header::EntrySegment));
        machine.set(Register::Ss, LOAD_SEGMENT + exe.header(Header::StackSegment));
        machine.set(Register::Sp, exe.header(Header::StackPointer));
        machine
    }

    /// The instruction at IP.
    pub fn next(&self) -> Option<Decoded> {
        *self.code.get(usize::from(self.ip))?
    }

    #[inline]
    pub fn get(&self, register: Register) -> u16 {
        let number = usize::from(register.number());
        match register as u8 / 4 {
            0 | 1 => self.general[number],
            2 => self.general[number & 3] & 0xFF,
            3 => self.general[number & 3] >> 8,
            _ => self.segments[number & 3],
        }
    }

    #[inline]
    fn set(&mut self, register: Register, value: u16) {
        let number = usize::from(register.number());
        let whole = self.general[number & 3];
        match register as u8 / 4 {
            0 | 1 => self.general[number] = value,
            2 => self.general[number & 3] = whole & 0xFF00 | value & 0xFF,
            3 => self.general[number & 3] = whole & 0xFF | value << 8,
            _ => self.segments[number & 3] = value,
        }
    }

    /// The segment register and the offset that a decoded memory operand names now.
    #[inline]
    pub fn effective(&self, memory: &Memory) -> (Register, u16) {
        let start = memory.displacement as u16;
        let Some(pointer) = memory.pointer else { return (Register::Ds, start) };
        let offset = pointer.registers().iter().fold(start, |sum, &register| sum.wrapping_add(self.get(register)));
        (pointer.segment(), offset)
    }

    /// The physical address is the segment times 16, plus the offset. It may lie outside the program's memory.
    #[inline]
    pub fn address(&self, (segment, offset): (Register, u16)) -> Address {
        (usize::from(self.get(segment)) * PARAGRAPH + usize::from(offset)).wrapping_sub(self.memory_start)
    }

    /// Just past the first word that was pushed.
    pub fn stack_top(&self) -> Address {
        self.memory.len()
    }

    #[inline]
    pub fn peek(&self, size: Size, at: Address) -> Option<u16> {
        match (size, self.memory.get(at..)?) {
            (Size::Byte, &[byte, ..]) => Some(byte.into()),
            (Size::Word, &[low, high, ..]) => Some(u16::from_le_bytes([low, high])),
            _ => None,
        }
    }

    #[inline]
    fn poke(&mut self, size: Size, at: Address, value: u16) -> Result<(), Fault> {
        match (size, self.memory.get_mut(at..)) {
            (Size::Byte, Some([byte, ..])) => *byte = value as u8,
            (Size::Word, Some([low, high, ..])) => [*low, *high] = value.to_le_bytes(),
            _ => return Err(Fault::InvalidAddress),
        }
        Ok(())
    }

    /// The value of a decoded operand. An immediate comes sign-extended to a word.
    #[inline(always)]
    pub fn read(&self, operand: &Option<Operand>) -> Result<u16, Fault> {
        match operand {
            Some(Operand::Register(register)) => Ok(self.get(*register)),
            Some(Operand::Memory(memory)) => {
                self.peek(memory.size, self.address(self.effective(memory))).ok_or(Fault::InvalidAddress)
            }
            Some(Operand::Number(number, _)) => Ok(*number as u16),
            _ => Err(Fault::UnknownInstruction),
        }
    }

    #[inline(always)]
    fn write(&mut self, operand: &Option<Operand>, value: u16) -> Result<(), Fault> {
        match operand {
            Some(Operand::Register(register)) => self.set(*register, value),
            Some(Operand::Memory(memory)) => self.poke(memory.size, self.address(self.effective(memory)), value)?,
            _ => return Err(Fault::UnknownInstruction),
        }
        Ok(())
    }

    /// Takes `bytes` more of the stack, and returns their address.
    fn reserve(&mut self, bytes: u16) -> Result<Address, Fault> {
        let pointer = self.get(Register::Sp).checked_sub(bytes).ok_or(Fault::StackOverflow)?;
        let at = self.address((Register::Ss, pointer));
        if at < self.stack_bottom + STACK_RESERVE {
            return Err(Fault::StackOverflow);
        }
        self.set(Register::Sp, pointer);
        Ok(at)
    }

    fn push(&mut self, value: u16) -> Result<(), Fault> {
        let at = self.reserve(2)?;
        self.poke(Size::Word, at, value)
    }

    fn pop(&mut self) -> Result<u16, Fault> {
        let pointer = self.get(Register::Sp);
        let value = self.peek(Size::Word, self.address((Register::Ss, pointer))).ok_or(Fault::InvalidAddress)?;
        self.set(Register::Sp, pointer.wrapping_add(2));
        Ok(value)
    }
}
