//! From a fault and the stack under it to a diagnostic.

use super::ir::{IrModule, NO_SITE, Site, SiteId};
use super::runtime::word::Word;
use super::runtime::{Fault, Runtime};
use super::{Consumer, CoreProgram, Failure, FailureCause, Value, ValueKind};
use crate::source::{Code, Diagnostic, Label, Message, Span};

/// How many different calls a diagnostic lists.
const MAX_CALLS: usize = 8;

/// A fault, with where it happened.
pub struct Crash {
    fault: Fault,
    operation: Consumer,
    span: Span,
    /// The calls that led there, innermost first, each with how many times it was made in a row.
    calls: Vec<(Site, u64)>,
}

impl Crash {
    /// Takes the fault's site and then the site of each call on the stack, innermost first.
    pub fn new(fault: Fault, module: &IrModule, sites: impl Iterator<Item = SiteId>) -> Crash {
        let site = |id: SiteId| Some(module.sites[id as usize]).filter(|_| id != NO_SITE);
        let mut sites = sites.peekable();
        let operation = module.sites[sites.peek().copied().unwrap_or(NO_SITE) as usize].operation;
        let mut placed = sites
            .flat_map(|id| std::iter::successors(site(id), move |inner| site(inner.caller)))
            .filter(|site| !site.span.is_none());
        let span = placed.next().map_or(Span::NONE, |site| site.span);
        let mut calls: Vec<(Site, u64)> = Vec::new();
        // A recursion through several calls lists each once, so the walk is bounded by a count too.
        for call in placed.take(1 << 24) {
            let is_full = calls.len() == MAX_CALLS;
            match calls.iter_mut().find(|(listed, _)| listed.span == call.span) {
                Some((_, times)) => *times += 1,
                None if is_full => break,
                None => calls.push((call, 1)),
            }
        }
        Crash { fault, operation, span, calls }
    }

    /// Ends the run, and says why.
    ///
    /// # Safety
    /// The fault's words are live in this runtime.
    pub unsafe fn explain(self, runtime: Runtime) -> Failure {
        let program = runtime.setting.program;
        // SAFETY: the caller vouches for the fault's words.
        let mut diagnostic =
            unsafe { describe(&self.fault, self.operation, &runtime) }.at(self.span);
        // How deep the stack was when a limit was reached says nothing.
        let counts = !matches!(self.fault, Fault::Memory | Fault::Stopped(_));
        let label = |&(site, times): &(Site, u64)| describe_call(program, site, times, counts);
        diagnostic.calls = self.calls.iter().map(label).collect();

        // SAFETY: it is given only the fault's words.
        let keep = |word| unsafe { Value::keep(word, runtime) };
        let cause = match self.fault {
            Fault::Mismatch { found, .. } => {
                FailureCause::Mismatch { operation: self.operation, found: keep(found) }
            }
            Fault::NoField { name, record } => FailureCause::NoField {
                name: program.fields[name as usize].to_string(),
                record: keep(record),
            },
            Fault::Raised { culprit, .. } => FailureCause::Raised(culprit.map(keep)),
            _ => FailureCause::Other,
        };
        Failure { diagnostic, cause }
    }
}

/// # Safety
/// The fault's words are live.
unsafe fn describe(fault: &Fault, operation: Consumer, runtime: &Runtime) -> Diagnostic {
    let program = runtime.setting.program;
    match *fault {
        Fault::Mismatch { expected, found } => {
            Diagnostic::error(Code::TYPE, mismatch(operation, expected, found))
        }
        Fault::DivisionByZero => Diagnostic::error(Code::DIV_BY_ZERO, msg!("engine-div-by-zero"))
            .hint(msg!("engine-div-by-zero-hint")),
        Fault::NegativeRoot => Diagnostic::error(Code::DOMAIN, msg!("engine-negative-root")),
        Fault::NegativeExponent => {
            Diagnostic::error(Code::DOMAIN, msg!("engine-negative-exponent"))
        }
        Fault::NoField { name, record } => {
            let name = &*program.fields[name as usize];
            // SAFETY: it is live, and this fault is only ever about a record.
            let fields = unsafe { record.layout() }
                .names
                .iter()
                .map(|&field| &*program.fields[field as usize]);
            Diagnostic::error(Code::NO_FIELD, msg!("engine-no-field", name = name))
                .about(name)
                .suggest(name, fields)
        }
        Fault::Unset { cell } => {
            let name = |cell: u32| &*program.cells[cell as usize].0;
            Diagnostic::unbound(name(cell))
                .suggest(name(cell), runtime.assigned_cells().into_iter().map(name))
        }
        Fault::Raised { failure, .. } => program.failures[failure as usize].clone(),
        Fault::TooManyDigits => {
            let mut diagnostic =
                runtime.setting.budget.out_of_memory().labelled(msg!("engine-too-many-digits"));
            diagnostic.hints =
                vec![msg!("engine-too-many-digits-hint").or_on_page(msg!("serve-memory-hint"))];
            diagnostic
        }
        Fault::Memory => runtime.setting.budget.out_of_memory(),
        Fault::Stopped(ref diagnostic) => diagnostic.clone().labelled(msg!("engine-was-here")),
    }
}

fn mismatch(operation: Consumer, expected: ValueKind, found: Word) -> Message {
    if found == Word::NIL && expected == ValueKind::List {
        return msg!("engine-empty-list");
    }
    let expected = expected.described();
    let found = found.kind().described();
    match operation {
        Consumer::Call => msg!("engine-not-a-function", found = found),
        Consumer::Test => msg!("engine-not-a-test", found = found),
        _ => msg!("engine-mismatch", expected = expected, found = found),
    }
}

fn describe_call(program: &CoreProgram, site: Site, times: u64, counts: bool) -> Label {
    let name = site
        .callee
        .map(|callee| &*program.variables[callee.0 as usize])
        .filter(|name| !name.is_empty());
    let callee = name.map_or_else(|| ValueKind::Function.described(), Message::code);
    let message = match times {
        1 => msg!("engine-call", callee = callee),
        _ if counts && times < 1 << 20 => msg!("engine-calls", times = times, callee = callee),
        _ => msg!("engine-many-calls", callee = callee),
    };
    Label { span: site.span, message }
}

impl ValueKind {
    /// "An integer", and so on.
    pub fn described(self) -> Message {
        match self {
            ValueKind::Int => msg!("engine-an-integer"),
            ValueKind::Bool => msg!("engine-a-boolean"),
            ValueKind::List => msg!("engine-a-list"),
            ValueKind::Pair => msg!("engine-a-pair"),
            ValueKind::Record => msg!("engine-a-record"),
            ValueKind::Function => msg!("engine-a-function"),
        }
    }
}
