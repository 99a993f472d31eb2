//! From one optimised function to Cranelift's form: its blocks, its calls and its globals.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    self as clif, AbiParam, InstBuilder, MemFlagsData, Signature, SourceLoc, StackSlot, Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module as _};
use rustc_hash::FxHashMap;

use super::analysis::{Analysis, Known, Summary};
use super::facts::{CLOSURE, INT, Tags};
use super::frames::{Point, Service};
use super::liveness::{self, Live};
use super::spills::Spills;
use crate::engine::ValueKind;
use crate::engine::ir::{
    BasicBlock, Callee, End, Instruction, IrModule, NO_SITE, Op, Operand, SiteId, Terminator,
};
use crate::engine::runtime::word::{self, Layout};

pub const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// What the translation of every function reads.
pub struct Unit<'m> {
    pub module: &'m IrModule,
    analysis: Analysis,
    ids: &'m [FuncId],
    /// The address of the globals.
    globals: u64,
    /// For each field name, the layouts that have it.
    pub holders: FxHashMap<u32, Vec<&'m Layout>>,
    pub record_layouts: usize,
}

impl<'m> Unit<'m> {
    pub fn new(
        module: &'m IrModule,
        analysis: Analysis,
        ids: &'m [FuncId],
        globals: u64,
    ) -> Unit<'m> {
        let mut holders = FxHashMap::<u32, Vec<_>>::default();
        let mut record_layouts = 0;
        for layout in module.statics.layouts().filter(|layout| layout.function == 0) {
            record_layouts += 1;
            layout
                .positions
                .iter()
                .for_each(|&(name, _)| holders.entry(name).or_default().push(layout));
        }
        Unit { module, analysis, ids, globals, holders, record_layouts }
    }
}

pub struct Translator<'a> {
    pub unit: &'a Unit<'a>,
    pub summary: &'a Summary,
    pub builder: FunctionBuilder<'a>,
    pub points: &'a mut Vec<Point>,
    pub spills: Spills,
    pub blocks: Vec<clif::Block>,
    pub help_signature: clif::SigRef,
    /// The block that ends an optimistic attempt, once there is a jump to it.
    pub overflow: Option<clif::Block>,
    /// For each quotient by a power of two, its dividend and that power.
    pub quotients: FxHashMap<Value, (Value, i64)>,
    jit: &'a mut JITModule,
    is_main: bool,

    // Of the instruction being translated:
    pub known: Known,
    /// The registers whose values must outlast it.
    pub live: Live,
    /// The tags that pass for an integer.
    pub integers: Tags,
    pub site: SiteId,
}

/// The signature of native functions, whose convention allows tail calls.
pub fn signature(parameters: u32) -> Signature {
    let word = AbiParam::new(I64);
    Signature {
        params: vec![word; parameters as usize],
        returns: vec![word],
        call_conv: CallConv::Tail,
    }
}

/// Writes a function, adds its points, and gives the stack slot that their roots are in.
pub fn translate(
    unit: &Unit,
    id: usize,
    jit: &mut JITModule,
    target: &mut clif::Function,
    scratch: &mut FunctionBuilderContext,
    points: &mut Vec<Point>,
) -> StackSlot {
    let function = &unit.module.functions[id];
    let summary = &unit.analysis.functions[id];
    let config = jit.target_config();
    target.signature = signature(function.parameters);
    let mut builder = FunctionBuilder::new(target, scratch);
    let entry = builder.create_block();
    let mut translator = Translator {
        unit,
        summary,
        points,
        spills: Spills::new(function, &mut builder),
        blocks: function.blocks.iter().map(|_| builder.create_block()).collect(),
        help_signature: builder
            .import_signature(Signature { call_conv: config.default_call_conv, ..signature(5) }),
        overflow: None,
        quotients: FxHashMap::default(),
        builder,
        jit,
        is_main: id == 0,
        known: Known::new(function),
        live: Live::new(),
        integers: INT,
        site: NO_SITE,
    };
    translator.prologue(entry);
    for (at, block) in function.blocks.iter().enumerate() {
        if translator.enter_block(at) {
            translator.block(id, at, block);
        }
    }
    if let Some(overflow) = translator.overflow {
        translator.builder.switch_to_block(overflow);
        translator.give_up(Service::Overflow, &[]);
    }
    let slot = translator.spills.finish(translator.builder.func);
    translator.builder.seal_all_blocks();
    translator.builder.finalize(config);
    slot
}

impl Translator<'_> {
    fn prologue(&mut self, entry: clif::Block) {
        self.builder.append_block_params_for_function_params(entry);
        self.builder.switch_to_block(entry);
        self.builder.seal_block(entry);
        let Some(facts) = &self.summary.entries[0] else { return self.unreachable() };
        self.known.enter(&self.summary.live[0], facts);
        for (parameter, value) in (0..).zip(self.builder.block_params(entry).to_vec()) {
            self.assign(parameter, value);
        }
        self.jump(0);
    }

    fn block(&mut self, id: usize, at: usize, block: &BasicBlock) {
        let analysis = &self.unit.analysis;
        let mut lives = liveness::across(block, &self.summary.live).into_iter();
        for (index, instruction) in block.instructions.iter().enumerate() {
            (self.live, self.site) = (lives.next().unwrap_or_default(), instruction.site);
            self.integers = analysis.integers(id, (at, index));
            let result = self.instruction(instruction);
            if analysis.step(instruction, &mut self.known, self.integers).is_none() {
                return self.unreachable();
            }
            if let Some((to, result)) = instruction.to.zip(result) {
                self.assign(to, result);
            }
        }
        (self.live, self.site) = (lives.next().unwrap_or_default(), block.end.site);
        self.integers = analysis.integers(id, (at, block.instructions.len()));
        self.end(&block.end);
    }

    fn instruction(&mut self, instruction: &Instruction) -> Option<Value> {
        let operands = &*instruction.operands;
        Some(match instruction.op {
            Op::Move => self.read(operands[0]),
            Op::Arithmetic(operator) => self.arithmetic(operator, [operands[0], operands[1]]),
            Op::SquareRoot => self.square_root(operands[0]),
            Op::Select(operator) => self.select(operator, operands[0]),
            Op::Field(name) => self.field(operands[0], name),
            Op::Capture(index) => {
                let closure = self.read(operands[0]);
                self.load_word(closure, word::CLOSURE, 1 + index as usize)
            }
            Op::Pair => self.allocate(word::PAIR, operands),
            Op::Cons => self.cons(operands),
            Op::Object(tag, layout) => {
                let layout = Operand::Word(self.unit.module.statics.layout(layout).word());
                self.allocate(tag.into(), &[&[layout], operands].concat())
            }
            Op::Call(callee) => self.call(callee, operands, false)?,
            Op::GetGlobal(global) => self.load_global(global),
            Op::SetGlobal(global) => {
                let value = self.read(operands[0]);
                self.store_global(global, value);
                return None;
            }
            Op::Require(cell) => {
                let stamp = self.load_global(IrModule::stamp_slot(cell));
                self.give_up_unless(stamp, Service::Unset(cell), &[]);
                return None;
            }
            Op::Mark(cell) => {
                self.mark(cell);
                return None;
            }
            Op::Trace(cell) => {
                let value = self.read(operands[0]);
                self.ask(Service::Trace(cell), &[value])
            }
        })
    }

    fn end(&mut self, end: &End) {
        match end.exit {
            Terminator::Jump(target) => self.jump(target),
            Terminator::Loop(head) => {
                self.check_stack();
                self.jump(head);
            }
            Terminator::Branch(test, yes, no) => self.branch(test, end, [yes, no]),
            Terminator::Return => {
                let result = self.read(end.operands[0]);
                if self.is_main {
                    return self.give_up(Service::Finish, &[result]);
                }
                self.builder.ins().return_(&[result]);
            }
            Terminator::TailCall(callee) => _ = self.call(callee, &end.operands, true),
            Terminator::Fail(failure) => {
                let culprits = self.read_all(&end.operands);
                self.give_up(
                    Service::Fail { failure, has_culprit: !culprits.is_empty() },
                    &culprits,
                );
            }
        }
    }

    /// Stops the run if the stack is past its limit, unless that was checked since the function or loop began.
    fn check_stack(&mut self) {
        if std::mem::replace(&mut self.spills.is_stack_checked, true) {
            return;
        }
        let context = self.context();
        let pointer = self.builder.ins().get_stack_pointer(I64);
        let limit = self.builder.ins().atomic_load(I64, TRUSTED, context);
        let is_within = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, pointer, limit);
        self.give_up_unless(is_within, Service::Stop, &[]);
    }

    /// A call, which has no result if it is a tail call.
    fn call(&mut self, callee: Callee, operands: &[Operand], is_tail: bool) -> Option<Value> {
        if callee == Callee::Closure {
            self.expect(operands[0], CLOSURE, ValueKind::Function);
        }
        self.check_stack();
        let arguments = self.read_all(operands);
        let point = if is_tail { None } else { Some(self.leave_registers(Service::Call)) };
        let call = match callee {
            Callee::Known(function) => {
                let function = self
                    .jit
                    .declare_func_in_func(self.unit.ids[function as usize], self.builder.func);
                self.builder.set_srcloc(point.map_or_else(SourceLoc::default, SourceLoc::new));
                if is_tail {
                    self.builder.ins().return_call(function, &arguments)
                } else {
                    self.builder.ins().call(function, &arguments)
                }
            }
            Callee::Closure | Callee::Curried => {
                let offset = std::mem::offset_of!(Layout, native)
                    + 8 * usize::from(callee == Callee::Curried);
                let layout = self.load_word(arguments[0], word::CLOSURE, 0);
                let code = self.builder.ins().load(I64, TRUSTED, layout, offset as i32);
                let signature = self.builder.import_signature(signature(arguments.len() as u32));
                self.builder.set_srcloc(point.map_or_else(SourceLoc::default, SourceLoc::new));
                match is_tail {
                    true => self.builder.ins().return_call_indirect(signature, code, &arguments),
                    false => self.builder.ins().call_indirect(signature, code, &arguments),
                }
            }
        };
        self.builder.set_srcloc(SourceLoc::default());
        self.builder.inst_results(call).first().copied()
    }

    pub fn context(&mut self) -> Value {
        self.builder.ins().get_pinned_reg(I64)
    }

    fn load_global(&mut self, global: u32) -> Value {
        let globals = self.constant(self.unit.globals);
        self.builder.ins().load(I64, TRUSTED, globals, 8 * global as i32)
    }

    fn store_global(&mut self, global: u32, value: Value) {
        let globals = self.constant(self.unit.globals);
        self.builder.ins().store(TRUSTED, value, globals, 8 * global as i32);
    }

    /// Does what `Runtime::mark` does.
    fn mark(&mut self, cell: u32) {
        let stamp = self.load_global(IrModule::stamp_slot(cell));
        let done = self.unless(stamp);
        let count = self.load_global(IrModule::STAMP_COUNTER);
        let count = self.builder.ins().iadd_imm_s(count, 2);
        self.store_global(IrModule::STAMP_COUNTER, count);
        self.store_global(IrModule::stamp_slot(cell), count);
        self.builder.ins().jump(done, &[]);
        self.go_on_at(done);
    }
}
