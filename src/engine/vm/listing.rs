//! The bytecode as text, under the source lines that it comes from.

use std::cmp::Ordering;
use std::fmt::Write;

use super::bytecode::{Address, Bytecode, Opcode, OpcodePart, Orders};
use super::compile::compile;
use crate::engine::CoreProgram;
use crate::engine::ir::{IrModule, Terminator};
use crate::engine::runtime::to_ibig;
use crate::engine::runtime::word::{BIG, CLOSURE, IMMEDIATE, PAIR, Word};
use crate::engine::slots::lay_out;
use crate::source::{Source, Span};

/// How many characters of a source line are shown.
const LINE_WIDTH: usize = 90;

struct Lister<'a> {
    program: &'a CoreProgram,
    module: &'a IrModule,
    bytecode: &'a Bytecode,
}

pub fn listing(program: &CoreProgram, module: &IrModule, source: &Source) -> String {
    let bytecode = compile(module);
    let lister = Lister { program, module, bytecode: &bytecode };
    let lines: Vec<Span> = source.lines().collect();
    let mut text = String::new();
    let mut shown = None;
    for (address, &code) in (0..).zip(&bytecode.code) {
        let function = bytecode.function_at(address);
        if bytecode.starts[function] == address {
            let parameters: Vec<String> =
                (0..module.functions[function].parameters).map(|at| format!("r{at}")).collect();
            let gap = if address == 0 { "" } else { "\n" };
            _ = writeln!(text, "{gap}{}({}):", lister.name(function), parameters.join(", "));
            shown = None;
            if address == 0 {
                lister.name_cells(&mut text);
            }
        }
        let span = module.sites[bytecode.sites[address as usize] as usize].span;
        let line = lines.partition_point(|line| line.start <= span.start);
        if !span.is_none() && shown.replace(line) != Some(line) {
            let mut characters = source.slice(lines[line - 1]).trim().chars();
            let start: String =
                characters.by_ref().take(LINE_WIDTH).filter(|c| !c.is_control()).collect();
            _ = writeln!(
                text,
                "  ; {line}: {start}{}",
                if characters.next().is_some() { "…" } else { "" }
            );
        }
        let (mnemonic, operands) = lister.instruction(code);
        _ = writeln!(text, "{address:6}  {mnemonic:<12}{operands}");
    }
    text
}

fn relation(orders: Orders) -> &'static str {
    match [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| orders.include(order)) {
        [true, false, false] => "<",
        [true, true, _] => "<=",
        [false, true, false] => "=",
        [true, false, true] => "!=",
        [false, true, true] => ">=",
        [false, false, _] => ">",
    }
}

impl Lister<'_> {
    fn name(&self, function: usize) -> String {
        let name = self.module.functions[function]
            .name
            .map(|name| &*self.program.variables[name.0 as usize]);
        match name.filter(|name| !name.is_empty()) {
            _ if function == 0 => "main".to_string(),
            name => format!("{}#{function}", name.unwrap_or("lambda")),
        }
    }

    /// Says which cell each of the main program's registers holds. Those of one that never ends are reused.
    fn name_cells(&self, text: &mut String) {
        let main = &self.module.functions[0];
        if !self.module.register_cells.is_empty()
            && main.blocks.iter().any(|block| block.end.exit == Terminator::Return)
        {
            let name = |(slot, &cell): (u32, &u32)| {
                format!("r{slot} = {}", self.program.cells[cell as usize].0)
            };
            let names: Vec<String> = lay_out(main)
                .slots
                .into_iter()
                .zip(&self.module.register_cells)
                .map(name)
                .collect();
            _ = writeln!(text, "  ; {}", names.join(", "));
        }
    }

    fn callee(&self, target: Address) -> String {
        self.name(self.bytecode.function_at(target))
    }

    /// # Safety
    /// The word is one of the module's constants.
    unsafe fn constant(&self, word: Word) -> String {
        // SAFETY: constants live in the module's statics, and each arm reads what its tag has.
        unsafe {
            match word.tag() {
                IMMEDIATE if word == Word::NIL => "[]".to_string(),
                IMMEDIATE => (word == Word::TRUE).to_string(),
                CLOSURE => self.name(word.layout().function as usize),
                _ if word.is_small() || (word.tag() == BIG && word.big().1.len() <= 4) => {
                    to_ibig(word).to_string()
                }
                _ => format!("<{:?}>", word.kind()).to_lowercase(),
            }
        }
    }

    fn global(&self, global: u32) -> String {
        let cell = (global / 2).checked_sub(1).filter(|&cell| IrModule::value_slot(cell) == global);
        let named = cell.and_then(|cell| self.program.cells.get(cell as usize));
        named.map_or_else(|| format!("g{global}"), |(name, _)| name.to_string())
    }

    fn object(&self, tag: u8, parts: &[OpcodePart]) -> (&'static str, String) {
        let part = |part: &OpcodePart| match *part {
            OpcodePart::Slot(slot) => format!("r{slot}"),
            // SAFETY: the word comes from the module's bytecode.
            OpcodePart::Word(word) | OpcodePart::Layout(_, word) => unsafe { self.constant(word) },
        };
        let OpcodePart::Layout(layout, _) = parts[0] else {
            unreachable!("an object starts with its layout")
        };
        let layout = self.module.statics.layout(layout);
        let values = parts[1..].iter().map(part);
        if u64::from(tag) == CLOSURE {
            let values = values.collect::<Vec<_>>().join(", ");
            return ("closure", format!("{} [{values}]", self.name(layout.function as usize)));
        }
        let field = |(&name, value): (&u32, String)| {
            format!("{} = {value}", self.program.fields[name as usize])
        };
        (
            "record",
            format!(
                "{{{}}}",
                layout.names.iter().zip(values).map(field).collect::<Vec<_>>().join(", ")
            ),
        )
    }

    fn instruction(&self, code: Opcode) -> (&'static str, String) {
        let three = |to, left, right| format!("r{to}, r{left}, r{right}");
        let cell_name = |cell: u32| self.program.cells[cell as usize].0.to_string();
        // SAFETY: a constant inside an instruction is a small integer or an immediate.
        let word = |constant: i32| unsafe { self.constant(Word(i64::from(constant) as u64)) };
        let jump = |when: bool| if when { "jump-if" } else { "jump-unless" };
        match code {
            Opcode::Move { to, from } => ("move", format!("r{to}, r{from}")),
            Opcode::Constant { to, word } => {
                // SAFETY: the word comes from the module's bytecode.
                let constant = unsafe { self.constant(word) };
                ("constant", format!("r{to}, {constant}"))
            }
            Opcode::GetGlobal { to, global } => ("load", format!("r{to}, {}", self.global(global))),
            Opcode::SetGlobal { global, from } => {
                ("store", format!("{}, r{from}", self.global(global)))
            }
            Opcode::Require { cell } => ("require-set", cell_name(cell)),
            Opcode::Mark { cell } => ("mark-set", cell_name(cell)),
            Opcode::Trace { cell, from } => ("trace", format!("{}, r{from}", cell_name(cell))),
            Opcode::Add { to, left, right } => ("add", three(to, left, right)),
            Opcode::Subtract { to, left, right } => ("subtract", three(to, left, right)),
            Opcode::Multiply { to, left, right } => ("multiply", three(to, left, right)),
            Opcode::Divide { to, left, right } => ("divide", three(to, left, right)),
            Opcode::Remainder { to, left, right } => ("remainder", three(to, left, right)),
            Opcode::Power { to, left, right } => ("power", three(to, left, right)),
            Opcode::AddConstant { to, left, constant } => {
                ("add", format!("r{to}, r{left}, {}", word(constant)))
            }
            Opcode::MultiplyConstant { to, left, constant } => {
                ("multiply", format!("r{to}, r{left}, {}", word(constant)))
            }
            Opcode::Shift { to, left, bits } => ("shift-right", format!("r{to}, r{left}, {bits}")),
            Opcode::SquareRoot { to, from } => ("sqrt", format!("r{to}, r{from}")),
            Opcode::Select { to, from, tag, index } => {
                let names =
                    if u64::from(tag) == PAIR { ["first", "second"] } else { ["head", "tail"] };
                (names[index as usize], format!("r{to}, r{from}"))
            }
            Opcode::Field { to, from, name } => {
                ("field", format!("r{to}, r{from}.{}", self.program.fields[name as usize]))
            }
            Opcode::Capture { to, from, index } => {
                ("capture", format!("r{to}, r{from}[{}]", index - 1))
            }
            Opcode::Pair { to, left, right } => ("pair", three(to, left, right)),
            Opcode::Cons { to, left, right } => ("cons", three(to, left, right)),
            Opcode::Object { to, tag, first, count } => {
                let (mnemonic, parts) =
                    self.object(tag, &self.bytecode.parts[first as usize..][..count as usize]);
                (mnemonic, format!("r{to}, {parts}"))
            }
            Opcode::Jump { target } => ("jump", format!("@{target}")),
            Opcode::Loop { target } => ("loop", format!("@{target}")),
            Opcode::JumpIfOrder { orders, left, right, target, .. } => {
                ("jump-if", format!("r{left} {} r{right}, @{target}", relation(orders)))
            }
            Opcode::JumpIfOrderConstant { orders, left, constant, target, .. } => {
                ("jump-if", format!("r{left} {} {}, @{target}", relation(orders), word(constant)))
            }
            Opcode::JumpIfSame { when, from, constant, target } => {
                (jump(when), format!("r{from} is {}, @{target}", word(constant)))
            }
            Opcode::JumpIfEmpty { when, from, target } => {
                (jump(when), format!("r{from} = [], @{target}"))
            }
            Opcode::JumpIfTrue { when, from, target } => {
                (jump(when), format!("r{from}, @{target}"))
            }
            Opcode::JumpIfKind { when, kind, from, target } => {
                (jump(when), format!("r{from} is {kind:?}, @{target}").to_lowercase())
            }
            Opcode::JumpIfCurried { when, from, target } => {
                (jump(when), format!("r{from} is curried, @{target}"))
            }
            Opcode::CallCurried { to, frame } => {
                ("call", format!("r{to}, r{frame}(r{}, r{})", frame + 1, frame + 2))
            }
            Opcode::TailCallCurried { frame } => {
                ("tail-call", format!("r{frame}(r{}, r{})", frame + 1, frame + 2))
            }
            Opcode::Call { to, frame, target } => {
                ("call", format!("r{to}, {}(r{frame}…)", self.callee(target)))
            }
            Opcode::CallClosure { to, frame, closure } => {
                ("call", format!("r{to}, r{closure}(r{})", frame + 1))
            }
            Opcode::TailCall { frame, target, .. } => {
                ("tail-call", format!("{}(r{frame}…)", self.callee(target)))
            }
            Opcode::TailCallClosure { closure, argument } => {
                ("tail-call", format!("r{closure}(r{argument})"))
            }
            Opcode::Return { from } | Opcode::Finish { from } => ("return", format!("r{from}")),
            Opcode::Fail { failure, .. } => {
                ("fail", self.program.failures[failure as usize].code.as_str().to_string())
            }
        }
    }
}
