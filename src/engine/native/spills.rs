//! Where each register's value is, and the calls out of a function that move it.
//!
//! No value stays in a machine register across a call. What is alive is stored in the frame, where the
//! collector finds it, and read again when next wanted. A slow path does this on its own, so the usual path
//! pays nothing for it, as it would with Cranelift's stack maps.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    self as clif, InstBuilder, StackSlot, StackSlotData, StackSlotKind, TrapCode, Value,
};
use cranelift_frontend::{FunctionBuilder, Variable};

use super::context::help_address;
use super::facts::{BOOL, NIL, SMALL};
use super::frames::{Point, Service};
use super::translate::Translator;
use crate::engine::ir::{BlockId, Function, Operand, Reg};
use crate::engine::slots::lay_out;

/// A value may be in both places, and one that is a known constant in neither.
#[derive(Clone, Copy, Default)]
struct Residence {
    in_variable: bool,
    in_frame: bool,
}

/// What holds on every way into a block.
struct Arrival {
    /// For each register alive there.
    places: Vec<Residence>,
    is_stack_checked: bool,
}

pub struct Spills {
    /// One for each slot: Cranelift's work grows with its variables times its blocks.
    variables: Vec<Variable>,
    places: Vec<Residence>,
    /// Each register's slot, which it shares with registers that are never alive at the same time.
    slots: Vec<u32>,
    /// The slots that are ever stored, in the order of their words in the frame.
    stored: Vec<u32>,
    area: StackSlot,
    ways_in: Vec<u32>,
    arrivals: Vec<Option<Arrival>>,
    pub is_stack_checked: bool,
}

impl Spills {
    pub fn new(function: &Function, builder: &mut FunctionBuilder) -> Spills {
        let mut ways_in = vec![0; function.blocks.len()];
        let targets = function.blocks.iter().flat_map(|block| block.end.exit.targets());
        targets.chain([0]).for_each(|target| ways_in[target as usize] += 1);
        let frame = lay_out(function);
        Spills {
            variables: (0..frame.scratch).map(|_| builder.declare_var(I64)).collect(),
            places: vec![Residence::default(); function.registers as usize],
            slots: frame.slots,
            stored: Vec::new(),
            area: builder.create_sized_stack_slot(StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                0,
                3,
            )),
            ways_in,
            arrivals: function.blocks.iter().map(|_| None).collect(),
            is_stack_checked: false,
        }
    }

    fn variable(&self, register: Reg) -> Variable {
        self.variables[self.slots[register as usize] as usize]
    }

    /// The position of a register's word in the frame.
    fn position(&mut self, register: Reg) -> i32 {
        let slot = self.slots[register as usize];
        self.stored.iter().position(|&stored| stored == slot).unwrap_or_else(|| {
            self.stored.push(slot);
            self.stored.len() - 1
        }) as i32
    }

    pub fn finish(&self, function: &mut clif::Function) -> StackSlot {
        function.sized_stack_slots[self.area].size = 8 * self.stored.len() as u32;
        self.area
    }
}

impl Translator<'_> {
    pub fn constant(&mut self, word: u64) -> Value {
        self.builder.ins().iconst(I64, word as i64)
    }

    pub fn assign(&mut self, register: Reg, value: Value) {
        self.builder.def_var(self.spills.variable(register), value);
        self.spills.places[register as usize] = Residence { in_variable: true, in_frame: false };
    }

    pub fn read(&mut self, operand: Operand) -> Value {
        match (operand, self.known.of(operand).constant()) {
            (Operand::Word(word), _) => self.constant(word.0),
            (_, Some(value)) => self.constant((value << 1) as u64),
            (Operand::Reg(register), None) => {
                self.fetch(register);
                self.builder.use_var(self.spills.variable(register))
            }
        }
    }

    pub fn read_all(&mut self, operands: &[Operand]) -> Vec<Value> {
        operands.iter().map(|&operand| self.read(operand)).collect()
    }

    /// Makes sure that a register's variable has its value.
    fn fetch(&mut self, register: Reg) {
        if !std::mem::replace(&mut self.spills.places[register as usize].in_variable, true) {
            let value = match self.known.of(Operand::Reg(register)).constant() {
                Some(value) => self.constant((value << 1) as u64),
                None => {
                    let offset = 8 * self.spills.position(register);
                    self.builder.ins().stack_load(I64, I64, self.spills.area, offset)
                }
            };
            self.builder.def_var(self.spills.variable(register), value);
        }
    }

    fn point(&mut self, task: Service, roots: Vec<i32>) -> u32 {
        self.points.push(Point { task, site: self.site, roots: roots.into() });
        self.points.len() as u32 - 1
    }

    /// Stores what is alive, ahead of a call, and gives the call's point.
    pub fn leave_registers(&mut self, task: Service) -> u32 {
        let mut roots = Vec::new();
        for register in self.live.clone() {
            let fact = self.known.of(Operand::Reg(register));
            let mut place = self.spills.places[register as usize];
            if fact.constant().is_none() {
                let position = self.spills.position(register);
                if !std::mem::replace(&mut place.in_frame, true) {
                    let value = self.read(Operand::Reg(register));
                    self.builder.ins().stack_store(I64, value, self.spills.area, 8 * position);
                }
                roots.extend((!fact.is_within(SMALL | BOOL | NIL)).then_some(position));
            }
            self.spills.places[register as usize] = Residence { in_variable: false, ..place };
        }
        self.point(task, roots)
    }

    fn call_help(&mut self, point: u32, operands: &[Value]) -> Value {
        let context = self.context();
        let frame = self.builder.ins().get_frame_pointer(I64);
        let address = self.constant(help_address() as u64);
        let point = self.constant(point.into());
        let [first, second] = [0, 1].map(|at| operands.get(at).copied().unwrap_or(frame));
        let call = self.builder.ins().call_indirect(
            self.help_signature,
            address,
            &[context, frame, point, first, second],
        );
        self.builder.inst_results(call)[0]
    }

    /// Has the runtime do a task.
    pub fn ask(&mut self, task: Service, operands: &[Value]) -> Value {
        let point = self.leave_registers(task);
        self.call_help(point, operands)
    }

    /// Like `ask`, on a side path, at whose end each value is again where it is on the usual path.
    pub fn ask_aside(&mut self, task: Service, operands: &[Value]) -> Value {
        let before: Vec<(Reg, Residence)> = self
            .live
            .iter()
            .map(|&register| (register, self.spills.places[register as usize]))
            .collect();
        let result = self.ask(task, operands);
        for (register, place) in before {
            if place.in_variable {
                self.fetch(register);
            }
            self.spills.places[register as usize] = place;
        }
        result
    }

    /// Ends the block with a task that ends the attempt.
    pub fn give_up(&mut self, task: Service, operands: &[Value]) {
        let point = self.point(task, Vec::new());
        self.call_help(point, operands);
        self.unreachable();
    }

    pub fn unreachable(&mut self) {
        self.builder.ins().trap(TrapCode::unwrap_user(1));
    }

    /// Fetches what must be in variables on entering a block: constants, which it may not know to be so,
    /// and everything if there are other ways in.
    pub fn prepare_for(&mut self, target: BlockId) {
        for &register in &self.summary.live[target as usize] {
            if self.spills.ways_in[target as usize] > 1
                || !self.spills.places[register as usize].in_frame
            {
                self.fetch(register);
            }
        }
    }

    /// Notes that the code here, which is prepared for it, jumps to a block. Gives that block.
    pub fn arrive(&mut self, target: BlockId) -> clif::Block {
        let spills = &mut self.spills;
        let target = target as usize;
        // A loop's head is translated before the jump back to it, so it can count on nothing.
        let is_plain = !self.summary.is_loop_head[target];
        let places =
            self.summary.live[target].iter().map(|&register| spills.places[register as usize]);
        let arrival = spills.arrivals[target].get_or_insert_with(|| Arrival {
            places: places.clone().collect(),
            is_stack_checked: true,
        });
        arrival
            .places
            .iter_mut()
            .zip(places)
            .for_each(|(place, here)| place.in_frame &= here.in_frame && is_plain);
        arrival.is_stack_checked &= spills.is_stack_checked && is_plain;
        self.blocks[target]
    }

    pub fn jump(&mut self, target: BlockId) {
        self.prepare_for(target);
        let block = self.arrive(target);
        self.builder.ins().jump(block, &[]);
    }

    /// Starts a block, if anything jumps to it.
    pub fn enter_block(&mut self, at: usize) -> bool {
        let Some(arrival) = self.spills.arrivals[at].take() else { return false };
        self.builder.switch_to_block(self.blocks[at]);
        if !self.summary.is_loop_head[at] {
            self.builder.seal_block(self.blocks[at]);
        }
        let Some(facts) = &self.summary.entries[at] else {
            self.unreachable();
            return false;
        };
        self.known.enter(&self.summary.live[at], facts);
        self.spills.is_stack_checked = arrival.is_stack_checked;
        for (&register, place) in self.summary.live[at].iter().zip(arrival.places) {
            self.spills.places[register as usize] = place;
        }
        true
    }
}
