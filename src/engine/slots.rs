//! Gives each register of a function a slot of its frame, by a linear scan.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::ir::{Callee, Function, Op, Operand, Reg, Terminator, registers};

/// A position in a frame.
pub type FrameSlot = u32;

/// Where a function keeps things.
pub struct Frame {
    pub slots: Vec<FrameSlot>,
    /// The slot of the first argument of a call.
    pub outgoing: FrameSlot,
    /// The first of two slots for constants, which are the frame's last.
    pub scratch: FrameSlot,
}

/// The stretch of a function, counted in instructions, where a register is mentioned.
#[derive(Clone, Copy, Default)]
struct Life {
    first: u32,
    last: u32,
    mentions: u32,
    /// Which argument it is, if it is made only to be one, with no other call in between.
    argument: Option<u32>,
}

pub fn lay_out(function: &Function) -> Frame {
    let (lives, arguments) = lives(function);
    let mut order: Vec<Reg> = (0..function.registers).collect();
    order.retain(|&register| {
        lives[register as usize].mentions > 0 && lives[register as usize].argument.is_none()
    });
    order.sort_by_key(|&register| lives[register as usize].first);

    let mut slots = vec![0; lives.len()];
    let mut taken = BinaryHeap::new();
    let mut free = Vec::new();
    let mut count = 0;
    for register in order {
        let life = lives[register as usize];
        // An instruction reads its operands first, so its result may take the slot of one.
        while let Some(&Reverse((last, slot))) = taken.peek()
            && last <= life.first
            && register >= function.parameters
        {
            taken.pop();
            free.push(slot);
        }
        let slot = free.pop().unwrap_or(count);
        count = count.max(slot + 1);
        slots[register as usize] = slot;
        taken.push(Reverse((life.last, slot)));
    }
    let outgoing = count + 1;
    for (slot, life) in slots.iter_mut().zip(&lives) {
        *slot = life.argument.map_or(*slot, |position| outgoing + position);
    }
    Frame { slots, outgoing, scratch: outgoing + arguments }
}

/// Each register's life, and the most arguments that a call has.
fn lives(function: &Function) -> (Vec<Life>, u32) {
    let mut lives = vec![Life::default(); function.registers as usize];
    lives[..function.parameters as usize].fill(Life { mentions: 2, ..Life::default() });
    let mut now = 0;
    let mut starts = Vec::new();
    let mut heads = Vec::new();
    let mut calls = Vec::new();
    let mut mention = |register: Reg, now: u32| {
        let life = &mut lives[register as usize];
        let first = if life.mentions == 0 { now } else { life.first };
        *life = Life { first, last: now, mentions: life.mentions + 1, argument: None };
    };
    for block in &function.blocks {
        starts.push(now + 1);
        let mut since = now + 1;
        for instruction in &block.instructions {
            now += 1;
            registers(&instruction.operands)
                .chain(instruction.to)
                .for_each(|register| mention(register, now));
            if let Op::Call(_) = instruction.op {
                calls.push((since, now, &instruction.operands));
                since = now;
            }
        }
        now += 1;
        registers(&block.end.operands).for_each(|register| mention(register, now));
        match block.end.exit {
            Terminator::Loop(head) => heads.push(starts[head as usize]),
            Terminator::TailCall(Callee::Known(_) | Callee::Curried) => {
                calls.push((since, now, &block.end.operands))
            }
            _ => {}
        }
    }
    // What is alive on entering a loop may be wanted in any later round.
    heads.sort_unstable();
    let heads_until = |time: u32| heads.partition_point(|&head| head <= time);
    for life in lives.iter_mut().filter(|life| heads_until(life.first) != heads_until(life.last)) {
        life.last = u32::MAX;
    }
    for &(since, now, operands) in &calls {
        for (position, operand) in (0..).zip(operands) {
            if let Operand::Reg(register) = operand {
                let life = &mut lives[*register as usize];
                life.argument = (life.mentions == 2 && life.first >= since && life.last == now)
                    .then_some(position);
            }
        }
    }
    (lives, calls.iter().map(|(.., operands)| operands.len() as u32).fold(2, u32::max))
}
