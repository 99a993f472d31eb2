//! Clears up a function: no jumps to jumps, no unused values, and results computed where they are wanted.

use crate::engine::ir::{
    BasicBlock, BlockId, Function, Instruction, Op, Operand, Terminator, registers,
};

/// How far back from a move its value's computation is looked for.
const WINDOW: usize = 12;

pub fn tidy(function: &mut Function) {
    thread_jumps(&mut function.blocks);
    drop_unreachable(&mut function.blocks);
    let mut uses = vec![0u32; function.registers as usize];
    for block in &function.blocks {
        let operands = block
            .instructions
            .iter()
            .map(|instruction| &instruction.operands)
            .chain([&block.end.operands]);
        operands
            .flat_map(|operands| registers(operands))
            .for_each(|register| uses[register as usize] += 1);
    }
    for block in function.blocks.iter_mut().rev() {
        drop_unused(block, &mut uses);
        merge_moves(block, &uses);
    }
}

fn thread_jumps(blocks: &mut [BasicBlock]) {
    for at in (0..blocks.len()).rev() {
        let empty = |target: BlockId| {
            Some(&blocks[target as usize]).filter(|block| block.instructions.is_empty())
        };
        let mut end = blocks[at].end.clone();
        match end.exit {
            Terminator::Jump(target) => {
                let ends_at_once = |next: &&BasicBlock| {
                    matches!(
                        next.end.exit,
                        Terminator::Jump(_) | Terminator::Loop(_) | Terminator::Return
                    )
                };
                end = empty(target).filter(ends_at_once).map_or(end, |next| next.end.clone());
                // A loop with nothing in it must still be entered from before.
                if matches!(end.exit, Terminator::Loop(head) if head as usize > at) {
                    continue;
                }
            }
            Terminator::Branch(..) => {
                end.exit.retarget(|target| match empty(target).map(|next| next.end.exit) {
                    Some(Terminator::Jump(further)) => further,
                    _ => target,
                })
            }
            _ => {}
        }
        blocks[at].end = end;
    }
}

fn drop_unreachable(blocks: &mut Vec<BasicBlock>) {
    let mut reached = vec![false; blocks.len()];
    reached[0] = true;
    let mut numbers = Vec::with_capacity(blocks.len());
    let mut kept = 0;
    for at in 0..blocks.len() {
        numbers.push(kept as BlockId);
        if reached[at] {
            blocks[at].end.exit.targets().for_each(|target| reached[target as usize] = true);
            blocks.swap(kept, at);
            kept += 1;
        }
    }
    blocks.truncate(kept);
    blocks.iter_mut().for_each(|block| block.end.exit.retarget(|target| numbers[target as usize]));
}

fn drop_unused(block: &mut BasicBlock, uses: &mut [u32]) {
    block.instructions.reverse();
    block.instructions.retain(|instruction| {
        let is_pure = matches!(
            instruction.op,
            Op::Move | Op::Capture(_) | Op::Pair | Op::Object(..) | Op::GetGlobal(_)
        );
        let is_unused = is_pure && instruction.to.is_some_and(|to| uses[to as usize] == 0);
        if is_unused {
            registers(&instruction.operands).for_each(|register| uses[register as usize] -= 1);
        }
        !is_unused
    });
    block.instructions.reverse();
}

/// Turns `t = …; x = t` into `x = …`, if nothing else uses `t` and nothing between the two touches `x`.
fn merge_moves(block: &mut BasicBlock, uses: &[u32]) {
    let mut kept: Vec<Instruction> = Vec::with_capacity(block.instructions.len());
    for instruction in block.instructions.drain(..) {
        if let (Op::Move, Some(to), &[Operand::Reg(from)]) =
            (instruction.op, instruction.to, &*instruction.operands)
            && uses[from as usize] == 1
            && let Some(earlier) = kept.iter_mut().rev().take(WINDOW).find(|earlier| {
                earlier.to == Some(from)
                    || earlier.to == Some(to)
                    || earlier.operands.contains(&Operand::Reg(to))
            })
            && earlier.to == Some(from)
        {
            earlier.to = Some(to);
        } else {
            kept.push(instruction);
        }
    }
    block.instructions = kept;
}
