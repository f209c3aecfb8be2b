//! Long branches. A short jump reaches from 128 bytes back to 127 ahead, and on the 8086 every conditional jump is
//! short. One that cannot reach becomes its opposite, hopping over a `JMP` that can:
//!
//! ```text
//! JL L9        JGE near1
//!              JMP L9
//!          near1:
//! ```
//!
//! Lengthening one jump may put another out of reach, so the search repeats until none grows.

use super::CODE_SIZE;
use crate::backend::x86::instruction::{JumpSize, Mnemonic, Operand};
use crate::backend::x86::listing::{Line, Listing, Statement};
use crate::backend::x86::names::Symbol;
use crate::base::Diagnostic;

const SHORT_JUMP: usize = 2;
const NEAR_JUMP: usize = 3;

/// Rewrites the jumps that cannot reach, keeps `lengths` in step, and counts the conditional ones among them.
pub fn lengthen(listing: &mut Listing, lengths: &mut Vec<usize>) -> Result<usize, Diagnostic> {
    while grow(listing, lengths)? {}
    let mut rewritten = 0;
    for (line, length) in std::mem::take(&mut listing.lines).into_iter().zip(std::mem::take(lengths)) {
        let origin = line.origin;
        let long = short_jump(&line).filter(|_| length > SHORT_JUMP);
        let near = |target| Statement::Instruction(Mnemonic::Jmp.on(Operand::Target(target, JumpSize::Near)));
        match long {
            Some((Mnemonic::JumpIf(condition), target)) => {
                rewritten += 1;
                let next = listing.names.fresh(&format!("near{rewritten}"));
                let (jump, name) = (Mnemonic::JumpIf(condition).name(), listing.names.text(target));
                let comment = format!("{name} is out of reach for {jump}");
                let hop = Statement::Instruction(Mnemonic::JumpIf(condition.opposite()).to(next));
                listing.lines.push(Line { statement: hop, comment, origin });
                listing.lines.push(Line { statement: near(target), ..line });
                listing.lines.push(Line::new(Statement::Label(next), origin));
                lengths.extend([SHORT_JUMP, NEAR_JUMP, 0]);
            }
            _ => {
                listing.lines.push(match long {
                    Some((_, target)) => Line { statement: near(target), ..line },
                    None => line,
                });
                lengths.push(length);
            }
        }
    }
    Ok(rewritten)
}

/// Gives each short jump that cannot reach the length of its long form. Returns whether there was one.
fn grow(listing: &Listing, lengths: &mut [usize]) -> Result<bool, Diagnostic> {
    let mut addresses = vec![0; listing.names.count()];
    let mut offset = 0;
    for (line, length) in listing.lines.iter().zip(&*lengths) {
        if let Statement::Label(name) | Statement::Procedure(name) = line.statement {
            addresses[name.index()] = offset;
        }
        offset += length;
    }
    CODE_SIZE.check(offset)?;

    let (mut end, mut grew) = (0, false);
    for (line, length) in listing.lines.iter().zip(lengths) {
        end += *length;
        if let Some((mnemonic, target)) = short_jump(line)
            && *length == SHORT_JUMP
            && i8::try_from(addresses[target.index()] as isize - end as isize).is_err()
        {
            *length = if mnemonic == Mnemonic::Jmp { NEAR_JUMP } else { SHORT_JUMP + NEAR_JUMP };
            grew = true;
        }
    }
    Ok(grew)
}

/// `LOOP` has no long form; only the run-time routines use it, over a few bytes.
fn short_jump(line: &Line) -> Option<(Mnemonic, Symbol)> {
    let Statement::Instruction(instruction) = &line.statement else { return None };
    match (instruction.mnemonic, instruction.first?) {
        (jump @ (Mnemonic::Jmp | Mnemonic::JumpIf(_)), Operand::Target(target, JumpSize::Short)) => {
            Some((jump, target))
        }
        _ => None,
    }
}
