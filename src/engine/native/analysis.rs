//! Finds a [`ValueFact`] for each register at each block, across the whole program, by abstract interpretation.

use std::collections::BTreeSet;

use super::facts::{self, CLOSURE, CONS, INT, LIST, PAIR, RECORD, SMALL, Tags, ValueFact};
use super::liveness::{self, Live};
use crate::engine::ir::{
    BlockId, Callee, End, Function, Instruction, IrModule, Op, Operand, Terminator,
};
use crate::engine::runtime::word;
use crate::engine::{Binary, Unary};

/// A position in a function: a block, and an instruction of it or its end.
pub type Position = (usize, usize);

pub struct Analysis {
    pub functions: Vec<Summary>,
    globals: Vec<ValueFact>,
    /// Whether integers are taken to be small, at the price of starting again if one is not.
    optimistic: bool,
    /// The main program's last call or loop. What follows runs once, so optimism would gain nothing.
    finale: Position,
}

pub struct Summary {
    pub live: Vec<Live>,
    /// For each block that can be reached, a fact for each register alive on entering it.
    pub entries: Vec<Option<Vec<ValueFact>>>,
    pub is_loop_head: Vec<bool>,
    parameters: Option<Vec<ValueFact>>,
    result: ValueFact,
}

/// The facts at one point of a function, by register.
pub struct Known(Vec<ValueFact>);

impl Known {
    pub fn new(function: &Function) -> Known {
        Known(vec![ValueFact::NONE; function.registers as usize])
    }

    pub fn of(&self, operand: Operand) -> ValueFact {
        match operand {
            Operand::Reg(register) => self.0[register as usize],
            Operand::Word(word) => ValueFact::of(word),
        }
    }

    pub fn enter(&mut self, live: &Live, facts: &[ValueFact]) {
        live.iter().zip(facts).for_each(|(&register, &fact)| self.0[register as usize] = fact);
    }

    /// Learns that an operand has passed a check for these tags. `None` if it can't have.
    fn require(&mut self, operand: Operand, tags: Tags) -> Option<ValueFact> {
        let fact = self.of(operand).only(tags);
        self.learn(operand, fact);
        (fact.tags != 0).then_some(fact)
    }

    fn learn(&mut self, operand: Operand, fact: ValueFact) {
        if let Operand::Reg(register) = operand {
            self.0[register as usize] = fact;
        }
    }

    /// The facts of a test's operands. If there is only one, the second means nothing.
    pub fn tested(&self, end: &End) -> [ValueFact; 2] {
        [
            self.of(end.operands[0]),
            end.operands.get(1).map_or(ValueFact::ANY, |&operand| self.of(operand)),
        ]
    }
}

/// The tag set of an object's tag.
fn object_tags(tag: u8) -> Tags {
    if u64::from(tag) == word::CLOSURE { CLOSURE } else { RECORD }
}

/// Widens facts to cover others, and says whether they changed.
fn cover(facts: &mut Option<Vec<ValueFact>>, others: Vec<ValueFact>, widens: bool) -> bool {
    let merge = |(&fact, other): (&ValueFact, ValueFact)| {
        if widens { fact.widen(other) } else { fact.join(other) }
    };
    let merged = match facts {
        Some(facts) => facts.iter().zip(others).map(merge).collect(),
        None => others,
    };
    facts.replace(merged) != *facts
}

impl Summary {
    fn new(function: &Function) -> Summary {
        let mut is_loop_head = vec![false; function.blocks.len()];
        for block in &function.blocks {
            if let Terminator::Loop(head) = block.end.exit {
                is_loop_head[head as usize] = true;
            }
        }
        let live = liveness::on_entry(function);
        let entries = vec![None; function.blocks.len()];
        Summary { live, entries, is_loop_head, parameters: None, result: ValueFact::NONE }
    }
}

/// The functions to look at again, and who must be when a result or a global changes.
struct Worklist {
    pending: BTreeSet<usize>,
    callers: Vec<BTreeSet<usize>>,
    readers: Vec<BTreeSet<usize>>,
}

impl Analysis {
    pub fn new(module: &IrModule, optimistic: bool) -> Analysis {
        let mut analysis = Analysis {
            functions: module.functions.iter().map(Summary::new).collect(),
            globals: vec![ValueFact::NONE; module.globals as usize],
            optimistic,
            finale: last_call_or_loop(&module.functions[0]),
        };
        let mut agenda = Worklist {
            pending: BTreeSet::from([0]),
            callers: vec![BTreeSet::new(); module.functions.len()],
            readers: vec![BTreeSet::new(); module.globals as usize],
        };
        analysis.functions[0].parameters = Some(Vec::new());
        let entries = module.statics.layouts().flat_map(|layout| [layout.function, layout.curried]);
        for entry in entries.filter(|&entry| entry != 0).map(|entry| entry as usize) {
            let arguments = (1..module.functions[entry].parameters).map(|_| ValueFact::ANY);
            analysis.functions[entry].parameters =
                Some([ValueFact::tagged(CLOSURE)].into_iter().chain(arguments).collect());
            agenda.pending.insert(entry);
        }
        while let Some(id) = agenda.pending.pop_last() {
            analysis.analyse(id, &module.functions[id], &mut agenda);
        }
        analysis
    }

    /// The tags that pass for an integer at a position.
    pub fn integers(&self, function: usize, position: Position) -> Tags {
        if self.optimistic && (function != 0 || position <= self.finale) { SMALL } else { INT }
    }

    /// Moves past an instruction. `None` if nothing ever does.
    pub fn step(&self, instruction: &Instruction, known: &mut Known, integers: Tags) -> Option<()> {
        let operands = &instruction.operands;
        let result = match instruction.op {
            Op::Move => known.of(operands[0]),
            Op::Arithmetic(Binary::Power) => {
                known.require(operands[0], INT).map(|_| ValueFact::tagged(INT))?
            }
            Op::Arithmetic(operator) => {
                let left = known.require(operands[0], integers)?;
                let right = known.require(operands[1], integers)?;
                ValueFact::arithmetic(operator, left, right).only(integers)
            }
            Op::SquareRoot => known.require(operands[0], INT)?.square_root(),
            Op::Select(Unary::First | Unary::Second) => {
                known.require(operands[0], PAIR).map(|_| ValueFact::ANY)?
            }
            Op::Select(Unary::Head) => known.require(operands[0], CONS).map(|_| ValueFact::ANY)?,
            Op::Select(_) => known.require(operands[0], CONS).map(|_| ValueFact::tagged(LIST))?,
            Op::Field(_) => known.require(operands[0], RECORD).map(|_| ValueFact::ANY)?,
            Op::Capture(_) => ValueFact::ANY,
            Op::Pair => ValueFact::tagged(PAIR),
            Op::Cons => known.require(operands[1], LIST).map(|_| ValueFact::tagged(CONS))?,
            Op::Object(tag, _) => ValueFact::tagged(object_tags(tag)),
            Op::Call(Callee::Known(callee)) => self.functions[callee as usize].result,
            Op::Call(_) => known.require(operands[0], CLOSURE).map(|_| ValueFact::ANY)?,
            Op::GetGlobal(global) => self.globals[global as usize],
            Op::SetGlobal(_) | Op::Require(_) | Op::Mark(_) | Op::Trace(_) => return Some(()),
        };
        known.learn(Operand::Reg(instruction.to?), result);
        (result.tags != 0).then_some(())
    }

    fn analyse(&mut self, id: usize, function: &Function, agenda: &mut Worklist) {
        let mut known = Known::new(function);
        for (parameter, &fact) in self.functions[id].parameters.iter().flatten().enumerate() {
            known.0[parameter] = fact;
        }
        self.reach(id, 0, &known);
        // Each block is looked at again, since a callee or a global may have changed.
        let mut blocks: BTreeSet<usize> = (0..function.blocks.len()).collect();
        while let Some(at) = blocks.pop_first() {
            let summary = &self.functions[id];
            let Some(facts) = &summary.entries[at] else { continue };
            known.enter(&summary.live[at], facts);
            let block = &function.blocks[at];
            let is_passed = block.instructions.iter().enumerate().all(|(index, instruction)| {
                self.publish(id, instruction.op, &instruction.operands, &known, agenda);
                self.step(instruction, &mut known, self.integers(id, (at, index))).is_some()
            });
            if is_passed {
                let integers = self.integers(id, (at, block.instructions.len()));
                self.leave(id, &block.end, &mut known, integers, &mut blocks, agenda);
            }
        }
    }

    /// Tells a callee of its arguments, or a global of its value, and notes what this function depends on.
    fn publish(
        &mut self,
        id: usize,
        op: Op,
        operands: &[Operand],
        known: &Known,
        agenda: &mut Worklist,
    ) {
        match op {
            Op::Call(Callee::Known(callee)) => {
                let arguments = operands.iter().map(|&operand| known.of(operand)).collect();
                agenda.callers[callee as usize].insert(id);
                if cover(&mut self.functions[callee as usize].parameters, arguments, true) {
                    agenda.pending.insert(callee as usize);
                }
            }
            Op::GetGlobal(global) => _ = agenda.readers[global as usize].insert(id),
            Op::SetGlobal(global) => {
                let fact = &mut self.globals[global as usize];
                if std::mem::replace(fact, fact.widen(known.of(operands[0]))) != *fact {
                    agenda.pending.extend(&agenda.readers[global as usize]);
                }
            }
            _ => {}
        }
    }

    fn leave(
        &mut self,
        id: usize,
        end: &End,
        known: &mut Known,
        integers: Tags,
        blocks: &mut BTreeSet<usize>,
        agenda: &mut Worklist,
    ) {
        let result = match end.exit {
            Terminator::Jump(target) | Terminator::Loop(target) => {
                return blocks.extend(self.reach(id, target, known));
            }
            Terminator::Branch(test, yes, no) => {
                let tested = known.tested(end);
                for (target, holds) in [(yes, true), (no, false)] {
                    if let Some(refined) = facts::assume(test, holds, tested, integers) {
                        end.operands
                            .iter()
                            .zip(refined)
                            .for_each(|(&operand, fact)| known.learn(operand, fact));
                        blocks.extend(self.reach(id, target, known));
                    }
                }
                return;
            }
            Terminator::Return => known.of(end.operands[0]),
            Terminator::TailCall(callee @ Callee::Known(function)) => {
                self.publish(id, Op::Call(callee), &end.operands, known, agenda);
                self.functions[function as usize].result
            }
            Terminator::TailCall(_) => ValueFact::ANY,
            Terminator::Fail(_) => return,
        };
        let fact = &mut self.functions[id].result;
        if std::mem::replace(fact, fact.widen(result)) != *fact {
            agenda.pending.extend(&agenda.callers[id]);
        }
    }

    /// Brings what is known to a block, and gives the block if that changes anything.
    fn reach(&mut self, id: usize, block: BlockId, known: &Known) -> Option<usize> {
        let summary = &mut self.functions[id];
        let block = block as usize;
        let facts =
            summary.live[block].iter().map(|&register| known.0[register as usize]).collect();
        cover(&mut summary.entries[block], facts, summary.is_loop_head[block]).then_some(block)
    }
}

fn last_call_or_loop(main: &Function) -> Position {
    let in_block = |(at, block): (usize, &crate::engine::ir::BasicBlock)| {
        let call = block
            .instructions
            .iter()
            .rposition(|instruction| matches!(instruction.op, Op::Call(_)));
        matches!(block.end.exit, Terminator::Loop(_))
            .then_some(block.instructions.len())
            .or(call)
            .map(|index| (at, index))
    };
    main.blocks.iter().enumerate().rev().find_map(in_block).unwrap_or((0, 0))
}
