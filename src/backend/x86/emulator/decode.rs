//! From bytes back to instructions. The decoder sees nothing of the listing.

use crate::backend::x86::instruction::{
    Condition, Family, Instruction, Memory, Mnemonic, Operand, Pointer, Register, Size,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub instruction: Instruction,
    /// The offset of the instruction after it.
    pub next: u16,
}

/// The instruction at offset `at` of a code segment, if it is one that the emulator knows.
pub fn decode(code: &[u8], at: u16) -> Option<Decoded> {
    let mut reader = Reader { code, at };
    let instruction = reader.instruction()?;
    Some(Decoded { instruction, next: reader.at })
}

struct Reader<'a> {
    code: &'a [u8],
    at: u16,
}

impl Reader<'_> {
    fn instruction(&mut self) -> Option<Instruction> {
        use Mnemonic::*;
        let opcode = self.byte()?;
        let size = if opcode & 1 == 0 { Size::Byte } else { Size::Word };
        let accumulator = Register::Ax.low(size);
        let word_register = Register::general(Size::Word, opcode);
        Some(match opcode {
            0x00..=0x3F => match (member(Mnemonic::ARITHMETIC, opcode >> 3)?, opcode & 7) {
                (mnemonic, 0..=3) => self.two_operands(mnemonic, opcode, size)?,
                (mnemonic, 4 | 5) => mnemonic.with(accumulator, self.signed(size)?),
                _ => return None,
            },
            0x40..=0x47 => Inc.on(word_register),
            0x48..=0x4F => Dec.on(word_register),
            0x50..=0x57 => Push.on(word_register),
            0x58..=0x5F => Pop.on(word_register),
            0x70..=0x7F => JumpIf(Condition::numbered(opcode)).on(self.target(Size::Byte)?),
            0x80 | 0x81 | 0x83 => {
                let (which, operand) = self.addressing(size)?;
                let immediate = self.signed(if opcode == 0x83 { Size::Byte } else { size })?;
                member(Mnemonic::ARITHMETIC, which)?.with(operand, immediate)
            }
            0x88..=0x8B => self.two_operands(Mov, opcode, size)?,
            0x8C..=0x8E => match (opcode, self.addressing(Size::Word)?) {
                (0x8C, (reg, operand)) => Mov.with(operand, Register::segment(reg)),
                (0x8D, (reg, operand)) => Lea.with(Register::general(Size::Word, reg), operand),
                (_, (reg, operand)) => Mov.with(Register::segment(reg), operand),
            },
            0x98 => Cbw.alone(),
            0x99 => Cwd.alone(),
            0xA0 | 0xA1 => Mov.with(accumulator, self.direct(size)?),
            0xA2 | 0xA3 => Mov.with(self.direct(size)?, accumulator),
            0xB0..=0xB7 => Mov.with(Register::general(Size::Byte, opcode), self.signed(Size::Byte)?),
            0xB8..=0xBF => Mov.with(word_register, self.signed(Size::Word)?),
            0xC3 => Ret.alone(),
            0xC6 | 0xC7 => Mov.with(self.addressing(size)?.1, self.signed(size)?),
            0xCD => Int.on(i16::from(self.byte()?)),
            0xD0..=0xD3 => {
                let (which, operand) = self.addressing(size)?;
                let count = if opcode & 2 == 0 { Operand::from(1) } else { Register::Cl.into() };
                member(Mnemonic::SHIFTS, which)?.with(operand, count)
            }
            0xE2 => Loop.on(self.target(Size::Byte)?),
            0xE8 => Call.on(self.target(Size::Word)?),
            0xE9 => Jmp.on(self.target(Size::Word)?),
            0xEB => Jmp.on(self.target(Size::Byte)?),
            0xF8 => Clc.alone(),
            0xF9 => Stc.alone(),
            0xF6 | 0xF7 | 0xFE | 0xFF => match (opcode, self.addressing(size)?) {
                (0xF6 | 0xF7, (which, operand)) => member(Mnemonic::UNARY, which)?.on(operand),
                (0xFF, (6, operand)) => Push.on(operand),
                (_, (which, operand)) => member(Mnemonic::INC_DEC, which)?.on(operand),
            },
            _ => return None,
        })
    }

    /// A register and a register or memory operand, in the order that the opcode's `d` bit gives.
    fn two_operands(&mut self, mnemonic: Mnemonic, opcode: u8, size: Size) -> Option<Instruction> {
        let (reg, other) = self.addressing(size)?;
        let register = Register::general(size, reg);
        Some(if opcode & 2 == 0 { mnemonic.with(other, register) } else { mnemonic.with(register, other) })
    }

    /// Reads `mod reg r/m` and any displacement. Returns `reg` and the operand that the rest names.
    fn addressing(&mut self, size: Size) -> Option<(u8, Operand)> {
        let byte = self.byte()?;
        let pointer = Pointer::ALL[usize::from(byte & 7)];
        let operand = match byte >> 6 {
            0b00 if pointer == Pointer::Bp => self.direct(size)?.into(),
            0b00 => Memory::at(size, pointer, 0).into(),
            0b01 => Memory::at(size, pointer, self.signed(Size::Byte)?).into(),
            0b10 => Memory::at(size, pointer, self.signed(Size::Word)?).into(),
            _ => Register::general(size, byte).into(),
        };
        Some((byte >> 3 & 7, operand))
    }

    fn direct(&mut self, size: Size) -> Option<Memory> {
        Some(Memory { size, symbol: None, pointer: None, displacement: self.signed(Size::Word)? })
    }

    /// A jump's distance counts from the end of the jump.
    fn target(&mut self, size: Size) -> Option<i16> {
        let distance = self.signed(size)?;
        Some(self.at.wrapping_add_signed(distance) as i16)
    }

    fn signed(&mut self, size: Size) -> Option<i16> {
        Some(match size {
            Size::Byte => (self.byte()? as i8).into(),
            Size::Word => i16::from_le_bytes([self.byte()?, self.byte()?]),
        })
    }

    fn byte(&mut self) -> Option<u8> {
        let byte = *self.code.get(usize::from(self.at))?;
        self.at = self.at.wrapping_add(1);
        Some(byte)
    }
}

fn member(family: &Family, which: u8) -> Option<Mnemonic> {
    family.iter().find(|(_, bits)| *bits == which).map(|&(mnemonic, _)| mnemonic)
}
