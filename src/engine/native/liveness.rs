//! Which registers may still be read, at each point of a function.

use crate::engine::ir::{BasicBlock, Function, Reg, registers};

/// A set of registers, in increasing order.
pub type Live = Vec<Reg>;

fn insert(live: &mut Live, register: Reg) {
    if let Err(at) = live.binary_search(&register) {
        live.insert(at, register);
    }
}

/// The registers alive at the start of each block.
pub fn on_entry(function: &Function) -> Vec<Live> {
    let mut entries = vec![Live::new(); function.blocks.len()];
    loop {
        let mut changed = false;
        for (at, block) in function.blocks.iter().enumerate().rev() {
            let live = walk_back(block, &entries, |_| ());
            changed |= live != entries[at];
            entries[at] = live;
        }
        if !changed {
            return entries;
        }
    }
}

/// The registers whose values must outlast each instruction of a block, and lastly its end.
pub fn across(block: &BasicBlock, entries: &[Live]) -> Vec<Live> {
    let mut sets = Vec::new();
    walk_back(block, entries, |live| sets.push(live.clone()));
    sets.reverse();
    sets
}

fn walk_back(block: &BasicBlock, entries: &[Live], mut visit: impl FnMut(&Live)) -> Live {
    let mut live: Live =
        block.end.exit.targets().flat_map(|target| &entries[target as usize]).copied().collect();
    live.sort_unstable();
    live.dedup();
    visit(&live);
    registers(&block.end.operands).for_each(|register| insert(&mut live, register));
    for instruction in block.instructions.iter().rev() {
        live.retain(|&register| Some(register) != instruction.to);
        visit(&live);
        registers(&instruction.operands).for_each(|register| insert(&mut live, register));
    }
    live
}
