//! The function being written: its blocks, its registers, and what is known at the point reached.

use rustc_hash::FxHashMap;

use crate::engine::ir::{
    BasicBlock, BlockId, End, Instruction, NO_SITE, Op, Operand, Reg, SiteId, Terminator,
};

/// A block that jumps can name before it is started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockLabel(pub BlockId);

/// A stretch of code. What was done in a scope that is still open was done on every path to here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region(u32);

type Computation = (Op, [Option<Operand>; 2]);

#[derive(Clone, Copy, Default)]
struct Target {
    block: BlockId,
    jumps: u32,
}

#[derive(Default)]
pub struct Body {
    blocks: Vec<BasicBlock>,
    labels: Vec<Target>,
    /// The block being written, or none where no path leads.
    current: Option<usize>,
    pub registers: u32,
    /// Whether each scope so far, in any function, is open.
    scopes: Vec<bool>,
    scope: u32,
    /// Where each computation that need not be repeated has left its result.
    computed: FxHashMap<Computation, (Reg, Region)>,
}

impl Body {
    /// The label of each function's first block.
    pub const START: BlockLabel = BlockLabel(0);

    /// Starts a function, whose parameters are the first registers to be asked for.
    pub fn begin(&mut self) {
        self.labels = vec![Target::default()];
        self.registers = 0;
        self.computed = FxHashMap::default();
        self.open_scope();
        self.push_block();
    }

    pub fn finish(&mut self) -> Vec<BasicBlock> {
        self.close_scope(Region(0));
        let mut blocks = std::mem::take(&mut self.blocks);
        for block in &mut blocks {
            block.end.exit.retarget(|label| self.labels[label as usize].block);
        }
        blocks
    }

    pub fn register(&mut self) -> Reg {
        self.registers += 1;
        self.registers - 1
    }

    pub fn label(&mut self) -> BlockLabel {
        self.labels.push(Target::default());
        BlockLabel(self.labels.len() as BlockId - 1)
    }

    fn push_block(&mut self) {
        let end = End { exit: Terminator::Return, operands: Box::default(), site: NO_SITE };
        self.current = Some(self.blocks.len());
        self.blocks.push(BasicBlock { instructions: Vec::new(), end });
    }

    /// Goes on at a label, if anything jumps to it.
    pub fn start(&mut self, label: BlockLabel) -> Option<()> {
        let last = self.blocks.len() - 1;
        match self.labels[label.0 as usize].jumps {
            0 => return None,
            1 if self.blocks[last].end.exit == Terminator::Jump(label.0) => {
                self.current = Some(last)
            }
            _ => self.start_block(label),
        }
        Some(())
    }

    /// Goes on in a new block, which later code can jump back to.
    pub fn start_block(&mut self, label: BlockLabel) {
        self.labels[label.0 as usize].block = self.blocks.len() as BlockId;
        self.push_block();
    }

    /// Leaves the current block without an end, to be resumed.
    pub fn suspend(&mut self) -> usize {
        let block = self.current.take().expect("a block is being written");
        self.blocks[block].end.exit = Terminator::Return;
        block
    }

    pub fn resume(&mut self, block: usize) {
        self.current = Some(block);
    }

    pub fn end(&mut self, exit: Terminator, operands: &[Operand], site: SiteId) {
        exit.targets().for_each(|label| self.labels[label as usize].jumps += 1);
        let block = self.suspend();
        self.blocks[block].end = End { exit, operands: operands.into(), site };
    }

    pub fn jump(&mut self, label: BlockLabel) {
        self.end(Terminator::Jump(label.0), &[], NO_SITE);
    }

    pub fn emit(&mut self, op: Op, to: Option<Reg>, operands: &[Operand], site: SiteId) {
        let block = self.current.expect("a block is being written");
        self.blocks[block].instructions.push(Instruction {
            op,
            to,
            operands: operands.into(),
            site,
        });
    }

    /// Emits a computation into a new register.
    pub fn compute(&mut self, op: Op, operands: &[Operand], site: SiteId) -> Reg {
        let to = self.register();
        self.emit(op, Some(to), operands, site);
        to
    }

    /// Like `compute`, for one or two operands that never change: the same computation is done only once.
    pub fn compute_once(&mut self, op: Op, operands: &[Operand], site: SiteId) -> Reg {
        let key = (op, [operands.first().copied(), operands.get(1).copied()]);
        match self.computed.get(&key) {
            Some(&(register, scope)) if self.is_open(scope) => register,
            _ => {
                let register = self.compute(op, operands, site);
                self.computed.insert(key, (register, self.scope()));
                register
            }
        }
    }

    pub fn scope(&self) -> Region {
        Region(self.scope)
    }

    pub fn is_open(&self, scope: Region) -> bool {
        self.scopes[scope.0 as usize]
    }

    /// Opens a scope, and gives the one to go back to.
    pub fn open_scope(&mut self) -> Region {
        self.scopes.push(true);
        Region(std::mem::replace(&mut self.scope, self.scopes.len() as u32 - 1))
    }

    pub fn close_scope(&mut self, outer: Region) {
        self.scopes[self.scope as usize] = false;
        self.scope = outer.0;
    }
}
