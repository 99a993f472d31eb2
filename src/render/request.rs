//! From what a user asks about a text to the goal to derive.

use std::io::Write;
use std::sync::Arc;

use dashu_int::IBig;

use super::titles::{case_title, quoted_assumptions, title};
use super::tree::too_many_nodes;
use super::{Format, Proof, RenderOptions, Written, write_derivations};
use crate::course::Item;
use crate::rules::claim::Claim;
use crate::rules::{AllCases, CaseAnswer, Derivation, Goal, Outcome, Role, Semantics, Wish};
use crate::run::{Language, Program};
use crate::source::{Budget, Code, Diagnostic, Message, Source};
use crate::syntax::{Grammar, Map, SortKind, Term};

/// When all derivations are asked for, each counts as this many of the nodes that may be shown.
const NODES_A_DERIVATION: usize = 10;

/// Which derivation of a program is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Question {
    /// The first that the language's definition declares.
    #[default]
    Usual,
    Typing,
    BigStep,
    /// One step, counted from 1.
    Step(u64),
    /// All the steps, joined by the closure rules.
    Run,
    Desugaring,
    /// One of the language's judgements, by its number, about a part of a program.
    Judgement(usize),
}

/// The state that a program starts in.
#[derive(Clone, Debug, Default)]
pub struct Start {
    /// A map as a judgement has it, such as `[σ|x:0]`.
    pub state: Option<Source>,
    /// Variables to add to it.
    pub set: Vec<(String, IBig)>,
}

fn usage(message: Message) -> Diagnostic {
    Diagnostic::error(Code::USAGE, message)
}

impl Start {
    fn map(
        &self,
        semantics: &Semantics,
        judgement: Option<usize>,
        budget: &Budget,
    ) -> Result<Map, Diagnostic> {
        let Some(judgement) = judgement else { return Ok(Map::default()) };
        let state = self
            .state
            .as_ref()
            .map(|text| semantics.read_state(judgement, text, budget))
            .transpose()?;
        let sorts = &semantics.signature().judgements[judgement].inputs;
        let kind =
            semantics.state_of(judgement).map(|at| semantics.grammar().sorts[sorts[at]].kind);
        let holds_numbers =
            kind == Some(SortKind::Map { key: Grammar::NAMES, value: Grammar::NUMBERS });
        if !self.set.is_empty() && !holds_numbers {
            return Err(
                usage(msg!("render-cannot-set")).hint(msg!("render-cannot-set-hint").not_on_page())
            );
        }
        let set = |map: Map, (name, value): &(String, IBig)| {
            map.with(&Term::name(name), &Term::int(value.clone()))
        };
        Ok(self.set.iter().fold(state.unwrap_or_default(), set))
    }

    /// The goal of a role for a program, which is first desugared and typed unless that is what is asked.
    pub fn goal(
        &self,
        semantics: &Semantics,
        role: Role,
        program: &Term,
        budget: &Budget,
    ) -> Result<Goal, Diagnostic> {
        let state = self.map(semantics, semantics.judgement(role), budget)?;
        let subject = match role {
            Role::Desugar => semantics.expand_sugar(program, budget)?,
            _ => semantics.desugar(program, budget)?.0,
        };
        let goal = semantics.goal(role, &subject, &state)?;
        if !matches!(role, Role::Desugar | Role::Typing) {
            semantics.type_of(&subject, budget)?;
        }
        Ok(goal)
    }

    /// Like [`Start::goal`], for any judgement that runs a program.
    pub fn goal_of(
        &self,
        semantics: &Semantics,
        judgement: usize,
        program: &Term,
        budget: &Budget,
    ) -> Result<Goal, Diagnostic> {
        let state = self.map(semantics, Some(judgement), budget)?;
        let (core, _) = semantics.desugar(program, budget)?;
        semantics.type_of(&core, budget)?;
        semantics.goal_of(judgement, &core, &state)
    }
}

/// Whether an error leaves no sense in going on to the next program.
pub(super) fn is_fatal(error: &Diagnostic, budget: &Budget) -> bool {
    error.code == Code::USAGE || budget.check().is_err()
}

/// Derives one of a file's programs, with a tree for each case. It is an error only if there is no tree to show.
pub fn prove(
    program: &Program,
    item: &Item,
    (question, start): (Question, &Start),
    options: &RenderOptions,
    budget: &Budget,
) -> Result<Vec<Proof>, Diagnostic> {
    let semantics = program.language.definition().semantics()?;
    let search = Deriver { semantics, source: &program.source, question, start, options, budget };
    let proofs = search.of_program(&item.term).map_err(|error| program.explain(item, error))?;
    let explained = |proof: Proof| Proof {
        fault: proof.fault.map(|fault| program.explain(item, fault)),
        ..proof
    };
    Ok(proofs.into_iter().map(explained).collect())
}

/// Derives what `source` asks, and writes the trees. It is a program, or a judgement with any parts left open.
pub fn derive(
    out: &mut dyn Write,
    language: &Language,
    source: &Source,
    asked: (Question, &Start),
    options: &RenderOptions,
    budget: &Budget,
) -> Written {
    derive_read(out, language, (source, language.parse(source)), asked, options, budget)
}

/// Like [`derive`], for a source that has been read as a program, or has failed to be.
pub fn derive_read(
    out: &mut dyn Write,
    language: &Language,
    (source, read): (&Source, Result<Program, Diagnostic>),
    (question, start): (Question, &Start),
    options: &RenderOptions,
    budget: &Budget,
) -> Written {
    let semantics = match language.definition().semantics() {
        Ok(semantics) => semantics,
        Err(error) => return Ok(vec![error]),
    };
    let search = Deriver { semantics, source, question, start, options, budget };
    let mut proofs = Vec::new();
    let mut said = Vec::new();
    // The words of a judgement such as `e evalto v` may be names in a program.
    let has_words = semantics.signature().judgements.iter().any(|it| !it.has_arrow);
    let is_judgement = || has_words && semantics.read_question(source, budget).is_ok();
    match read {
        Ok(program) if !is_judgement() => {
            said.clone_from(&program.warnings);
            for (at, item) in program.items.iter().enumerate() {
                match prove(&program, item, (question, start), options, budget) {
                    Ok(found) => {
                        proofs.extend(found.into_iter().map(|it| it.under(title(&program, at))))
                    }
                    Err(error) => said.push(error),
                }
                if said.last().is_some_and(|error| is_fatal(error, budget)) {
                    break;
                }
            }
        }
        other => {
            // A judgement may be asked of rules that a run would refuse, so the slip is told here.
            if !language.is_builtin() {
                said = semantics.slip_warnings();
            }
            match search.of_judgement(other.err()) {
                Ok(found) => proofs = found,
                Err(error) if error.code == Code::LIMIT && error.span.is_none() => {
                    said.push(error.at(source.trim(source.all())).within(source))
                }
                Err(error) => said.push(error.within(source)),
            }
        }
    }
    if !proofs.is_empty() && budget.check().is_ok() {
        said.extend(write_derivations(out, language, source, &proofs, options, budget)?);
    } else if said.iter().all(|said| !is_fatal(said, budget)) {
        said.extend(budget.check().err());
    }
    Ok(said)
}

struct Deriver<'a> {
    semantics: &'a Semantics,
    source: &'a Source,
    question: Question,
    start: &'a Start,
    options: &'a RenderOptions,
    budget: &'a Budget,
}

impl Deriver<'_> {
    fn proof(&self, root: Arc<Derivation>) -> Proof {
        let mut faults = self.semantics.obligations(&root);
        let fault = match root.outcome {
            Outcome::Cut => Some(too_many_nodes(self.options)),
            _ => self.semantics.fault(&root).map(|fault| fault.within(self.source)),
        };
        let fault = fault.or_else(|| (!faults.is_empty()).then(|| faults.remove(0)));
        Proof { fault, other_faults: faults, is_written: false, ..Proof::from(root) }
    }

    /// A tree for each case, and for each derivation in it, with a title that tells them apart.
    fn proofs(&self, answered: AllCases) -> Vec<Proof> {
        let mut proofs = Vec::new();
        for CaseAnswer { assumptions, roots } in answered.cases {
            let quoted = quoted_assumptions(self.semantics, &assumptions, self.options);
            let case = case_title(&quoted);
            let count = roots.len();
            for (number, root) in (1usize..).zip(roots) {
                let title =
                    (count > 1).then(|| msg!("render-derivation", number = number.to_string()));
                let mut proof = Proof { title, assumptions: quoted.clone(), ..self.proof(root) };
                let note =
                    case.as_ref().map(|_| msg!("render-in-case", assumptions = quoted.join(", ")));
                proof.fault =
                    proof.fault.map(|fault| note.into_iter().fold(fault, Diagnostic::note));
                proofs.push(proof.under(case.clone()));
            }
        }
        proofs
            .last_mut()
            .into_iter()
            .for_each(|last| last.other_faults.extend(answered.limit.clone()));
        proofs
    }

    fn role(&self) -> Option<Role> {
        match self.question {
            Question::Usual => self.semantics.usual_role(),
            Question::Typing => Some(Role::Typing),
            Question::BigStep => Some(Role::Eval),
            Question::Step(_) => Some(Role::Step),
            Question::Run => Some(Role::Run),
            Question::Desugaring => Some(Role::Desugar),
            Question::Judgement(_) => None,
        }
    }

    fn of_program(&self, program: &Term) -> Result<Vec<Proof>, Diagnostic> {
        if let Question::Judgement(judgement) = self.question {
            let state = self.start.map(self.semantics, Some(judgement), self.budget)?;
            let subject = self.semantics.expand_sugar(program, self.budget)?;
            return self.of_goal(self.semantics.goal_of(judgement, &subject, &state)?);
        }
        let role = self.role().ok_or_else(|| {
            usage(msg!("render-nothing-to-derive")).hint(msg!("render-give-judgement"))
        })?;
        if self.semantics.judgement(role).is_none() {
            return Err(self.no_such(role));
        }
        self.of_goal(self.start.goal(self.semantics, role, program, self.budget)?)
    }

    fn no_such(&self, role: Role) -> Diagnostic {
        let flags = [
            (Role::Typing, "--typing"),
            (Role::Eval, "--big-step"),
            (Role::Step, "--step N"),
            (Role::Run, "--run"),
            (Role::Desugar, "--desugaring"),
        ];
        let flags = flags.iter().filter(|(role, _)| self.semantics.judgement(*role).is_some());
        let flags: Vec<Message> = flags.map(|(_, flag)| Message::code(flag)).collect();
        let hint = match flags.is_empty() {
            true => msg!("render-give-judgement"),
            false => msg!("render-try-flags", flags = Message::OneOf(flags)),
        };
        usage(msg!("rules-no-such-judgement", name = role.name())).hint(hint)
    }

    fn of_judgement(&self, as_program: Option<Diagnostic>) -> Result<Vec<Proof>, Diagnostic> {
        let semantics = self.semantics;
        if let Some(error) = as_program.as_ref().filter(|error| error.code != Code::SYNTAX) {
            return Err(error.clone());
        }
        let mut claim =
            semantics.read_question(self.source, self.budget).map_err(|as_judgement| {
                let is_likelier = |as_program: &Diagnostic| {
                    let is_further = as_judgement.span.is_none()
                        || as_judgement.span.start >= as_program.span.start;
                    !(is_further && looks_like_judgement(semantics, self.source.text()))
                };
                as_program.filter(is_likelier).unwrap_or(as_judgement)
            })?;
        let goal = &mut claim.goal;
        if self.start.state.is_some() || !self.start.set.is_empty() {
            return Err(usage(msg!("render-state-in-judgement")));
        }
        let steps = [Role::Step, Role::Run].map(|role| semantics.judgement(role));
        match self
            .role()
            .filter(|_| self.question != Question::Usual)
            .map(|role| semantics.judgement(role))
        {
            Some(Some(asked))
                if steps.contains(&Some(asked)) && steps.contains(&Some(goal.judgement)) =>
            {
                goal.judgement = asked
            }
            Some(asked) if asked != Some(goal.judgement) => {
                return Err(usage(msg!("render-flag-and-judgement")));
            }
            _ => {}
        }
        self.of_claim(claim, false)
    }

    fn of_goal(&self, goal: Goal) -> Result<Vec<Proof>, Diagnostic> {
        self.of_claim(Claim::open(self.semantics, goal), true)
    }

    fn of_claim(&self, claim: Claim, is_program: bool) -> Result<Vec<Proof>, Diagnostic> {
        let options = self.options;
        let claim = match self.question {
            Question::Step(1) if options.all || !claim.is_open() => claim,
            Question::Step(number) if !options.all => {
                return Ok(vec![self.proof(self.step(claim.goal, number)?)]);
            }
            Question::Step(number) => {
                Claim::open(self.semantics, self.step(claim.goal, number)?.goal.clone())
            }
            _ => claim,
        };
        // A run that is cut short shows its first steps, and one that is elided would show only its last.
        let is_run = self.semantics.judgement(Role::Run) == Some(claim.goal.judgement);
        if is_run && options.all {
            return Err(
                usage(msg!("render-all-runs")).hint(msg!("render-all-runs-hint").not_on_page())
            );
        }
        let wish = Wish {
            max_nodes: if is_run { options.most_shown() } else { options.most_searched() },
            all: options.all.then(|| options.most_shown().div_ceil(NODES_A_DERIVATION)),
            is_program,
            closes: options.format == Format::Braces,
        };
        Ok(self.proofs(self.semantics.answer(&claim, wish, self.budget)?))
    }

    /// The derivation of one step of a run, counted from 1.
    fn step(&self, goal: Goal, number: u64) -> Result<Arc<Derivation>, Diagnostic> {
        if let Some(hole) = goal.inputs.iter().find(|input| self.semantics.has_hole(input)) {
            return Err(Diagnostic::error(Code::SYNTAX, msg!("rules-open-input")).at(hole.span()));
        }
        let mut stepper = self.semantics.steps(goal, self.budget);
        let bad = stepper.skip(number.saturating_sub(1))?;
        let taken = stepper.taken();
        let missing = || msg!("render-no-such-step", number = number.to_string(), count = taken);
        if let Some(fault) = bad.and_then(|bad| self.semantics.fault(&bad)) {
            return Err(fault.note(missing()));
        }
        Ok(stepper.step(self.options.most_searched())?.ok_or_else(|| usage(missing()))?.derivation)
    }
}

/// Whether a text that can't be read has a sign that programs lack.
fn looks_like_judgement(semantics: &Semantics, text: &str) -> bool {
    let text = text.trim();
    let worded = semantics.signature().judgements.iter().filter(|it| !it.has_arrow);
    let mut signs = worded.flat_map(|it| it.forms.iter().flatten()).filter(|it| !it.is_child());
    signs.any(|sign| text.contains(&sign.text))
        || text.starts_with(['<', '⟨'])
        || text.ends_with('?')
        || ["⊢", "|-", "⇓", "==>", "⇝", "~>"].iter().any(|sign| text.contains(sign))
}
