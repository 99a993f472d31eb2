//! Which of a language's judgements takes a configuration to the next, and what labels its arrow has.

use super::claim::ClaimReader;
use super::{Goal, JudgementKind, Role, Semantics};
use crate::source::{Budget, Code, Diagnostic, Source};
use crate::syntax::{Mode, Symbol, Term};

#[derive(Clone)]
pub struct Transition {
    pub judgement: usize,
    pub kind: TransitionKind,
    /// What stands between the shaft and the head of a labelled arrow. Its parts are the first outputs.
    pub label: Vec<Symbol>,
    /// The token that ends the arrow, or all of one with no label.
    pub head: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TransitionKind {
    /// `step`
    Small,
    /// `P —a→ P'`, under any name.
    Labelled,
    /// `eval`, which goes from a program to its result at once.
    Big,
}

impl Transition {
    pub fn label_parts(&self) -> usize {
        self.label.iter().filter(|symbol| symbol.is_child()).count()
    }
}

impl Semantics {
    /// What the graph of a program is made of: small steps, or else labelled ones, or else big ones.
    pub fn usual_transition(&self) -> Option<Transition> {
        let shapes = &self.signature().judgements;
        let of_programs = |at: &usize| shapes[*at].inputs.contains(&self.signature().program);
        let mut labelled = (0..shapes.len()).filter(of_programs).filter_map(|at| self.labelled(at));
        let of_role = |role| self.transition(self.judgement(role)?);
        of_role(Role::Step).or_else(|| labelled.next()).or_else(|| of_role(Role::Eval))
    }

    /// A judgement as the edges of a graph, if it can be that.
    pub fn transition(&self, judgement: usize) -> Option<Transition> {
        let plain = |role, kind| {
            let judgement = self.judgement(role)?;
            let head = self.signature().judgements[judgement].arrow.clone();
            Some(Transition { judgement, kind, label: Vec::new(), head })
        };
        let is = |role| self.judgement(role) == Some(judgement);
        match () {
            _ if is(Role::Step) || is(Role::Run) => plain(Role::Step, TransitionKind::Small),
            _ if is(Role::Eval) => plain(Role::Eval, TransitionKind::Big),
            _ => self.labelled(judgement),
        }
    }

    /// A judgement whose outputs are a label and then its inputs again, but for any before a `⊢`.
    fn labelled(&self, judgement: usize) -> Option<Transition> {
        let shape = &self.signature().judgements[judgement];
        let [shaft] = &shape.arrow[..] else { return None };
        if shape.kind != JudgementKind::Declared || !shape.has_arrow || shape.has_other_forms {
            return None;
        }

        let form = shape.forms.first()?;
        let mut children = (0..form.len()).filter(|&at| form[at].is_child());
        let last_input = children.nth(shape.inputs.len().checked_sub(1)?)?;
        let start = (last_input + 1..form.len()).find(|&at| form[at].text == shaft.text)? + 1;
        let is_head = |symbol: &Symbol| {
            let is_tip = |c| matches!(c, '>' | '←'..='⇿' | '⟰'..='⟿' | '⤀'..='⥿');
            !symbol.is_child() && symbol.glued && symbol.text.contains(is_tip)
        };
        let head = (start..form.len()).rfind(|&at| is_head(&form[at]))?;
        let transition = Transition {
            judgement,
            kind: TransitionKind::Labelled,
            label: form[start..head].to_vec(),
            head: vec![form[head].clone()],
        };

        let next = &shape.outputs[transition.label_parts()..];
        let goes_on = !next.is_empty() && shape.inputs.ends_with(next);
        (transition.label_parts() > 0 && goes_on).then_some(transition)
    }

    /// The error for asking for the one run of a program that has only labelled transitions.
    pub(super) fn no_single_run(&self) -> Option<Diagnostic> {
        self.usual_transition().filter(|it| it.kind == TransitionKind::Labelled)?;
        let error = Diagnostic::error(Code::USAGE, msg!("rules-only-labelled"));
        Some(error.hint(msg!("rules-only-labelled-hint").not_on_page()))
    }

    /// Reads where a graph starts: a configuration, or a question such as `P —?→ ?`.
    pub fn read_start(
        &self,
        usual: &Transition,
        source: &Source,
        budget: &Budget,
    ) -> Result<(Transition, Vec<Term>), Diagnostic> {
        let shape = &self.signature().judgements[usual.judgement];
        let all = source.trim(source.all());
        let side = self.grammar().parse_part(source, all, Mode::Judgement, shape.input_side, &());
        let (transition, inputs) = match side {
            Ok(side) => {
                (usual.clone(), ClaimReader::new(self, budget).side(&side, shape.inputs.len())?)
            }
            Err(error) => {
                let claim = self.read_question(source, budget).ok().filter(|it| it.is_open());
                let asked = |goal: Goal| Some((self.transition(goal.judgement)?, goal.inputs));
                claim.and_then(|claim| asked(claim.goal)).ok_or(error)?
            }
        };

        match inputs.iter().any(|input| self.has_hole(input)) {
            true => Err(Diagnostic::error(Code::USAGE, msg!("rules-open-input")).at(all)),
            false => Ok((transition, inputs)),
        }
    }
}
