//! Finds the rules that a run can stay inside of.
//!
//! A congruence such as SEQ2 fires again and again until its part is final. A run that needs no
//! derivations keeps it on a stack meanwhile, so that a step doesn't cost the depth of the program.

use super::Semantics;
use super::pattern::{Element, Ending, Needed, Pattern, Premise, Range, Rule, Variable};

pub fn mark(semantics: &Semantics, rules: &mut [Rule]) {
    let Some(step) = semantics.step.filter(|_| !semantics.finals.is_empty()) else { return };
    let analysis = CongruenceFinder {
        semantics,
        step,
        subject: semantics.signature().judgements[step].subject,
    };
    let holes: Vec<Option<Variable>> = rules.iter().map(|rule| analysis.hole(rule)).collect();
    for at in 0..rules.len() {
        let Some(hole) = holes[at] else { continue };
        let own = &rules[at].inputs[analysis.subject];
        // No earlier rule may become ready while the part is still stepping.
        let stays_out = |(earlier, its_hole): (&Rule, &Option<Variable>)| {
            let other = &earlier.inputs[analysis.subject];
            analysis.excludes(own, hole, other)
                || its_hole.is_some_and(|its_hole| analysis.excludes(other, its_hole, own))
        };
        rules[at].is_congruence = rules[..at]
            .iter()
            .zip(&holes)
            .filter(|(earlier, _)| earlier.judgement == step)
            .all(stays_out);
    }
}

struct CongruenceFinder<'a> {
    semantics: &'a Semantics,
    step: usize,
    subject: usize,
}

impl CongruenceFinder<'_> {
    /// The part that a rule lets step, if putting the stepped part back is all that the rule does.
    fn hole(&self, rule: &Rule) -> Option<Variable> {
        let (
            [
                Premise::Judgement(Needed {
                    judgement,
                    inputs,
                    ending: Ending::Outputs(outputs),
                    ..
                }),
            ],
            Ending::Outputs(results),
        ) = (&rule.premises[..], &rule.ending)
        else {
            return None;
        };
        let plain = |pattern: &Pattern| match pattern {
            Pattern::Variable(variable) if !matches!(variable.range, Range::Subset(_)) => {
                Some(*variable)
            }
            _ => None,
        };
        let renaming: Vec<_> = inputs
            .iter()
            .zip(outputs)
            .map(|(old, new)| plain(old).zip(plain(new)))
            .collect::<Option<_>>()?;
        let restores = rule
            .inputs
            .iter()
            .zip(results)
            .all(|(before, after)| renamed(before, &renaming).as_ref() == Some(after));
        (rule.judgement == self.step && *judgement == self.step && restores)
            .then(|| renaming[self.subject].0)
    }

    /// Whether `other` can't match a term of the shape `own` while the part at `hole` is not final.
    fn excludes(&self, own: &Pattern, hole: Variable, other: &Pattern) -> bool {
        match (own, other) {
            (Pattern::Variable(variable), _) => *variable == hole && self.is_final(other),
            (Pattern::Node(name, parts), Pattern::Node(other_name, others))
                if name == other_name =>
            {
                parts.iter().zip(others).any(|(part, other)| self.excludes(part, hole, other))
            }
            (Pattern::Node(name, _), Pattern::Node(other_name, _)) => {
                !(self.semantics.is_numeric(name) && self.semantics.is_numeric(other_name))
            }
            (Pattern::List(parts), Pattern::List(others)) => {
                let fixed = |elements| {
                    <[Element]>::iter(elements).map_while(|element| {
                        if let Element::One(one) = element { Some(one) } else { None }
                    })
                };
                let too_short =
                    fixed(others).count() == others.len() && others.len() < fixed(parts).count();
                too_short
                    || fixed(parts)
                        .zip(fixed(others))
                        .any(|(part, other)| self.excludes(part, hole, other))
            }
            _ => false,
        }
    }

    fn is_final(&self, pattern: &Pattern) -> bool {
        self.semantics
            .finals
            .iter()
            .any(|form| self.is_within(pattern, &form.patterns[self.subject]))
    }

    /// Whether all that `pattern` matches is also matched by `wider`.
    fn is_within(&self, pattern: &Pattern, wider: &Pattern) -> bool {
        let numerals = self.semantics.grammar().numerals.as_ref();
        match (pattern, wider) {
            (Pattern::Variable(narrow), Pattern::Variable(wide)) if narrow.range == wide.range => {
                true
            }
            (_, Pattern::Variable(Variable { range: Range::Subset(subset), .. })) => {
                self.semantics.values[*subset]
                    .iter()
                    .any(|form| self.is_within(pattern, &form.patterns[0]))
            }
            (_, Pattern::Variable(_)) => true,
            (Pattern::Node(name, parts), Pattern::Node(wide_name, wides)) if name == wide_name => {
                parts.len() == wides.len()
                    && parts.iter().zip(wides).all(|(part, wide)| self.is_within(part, wide))
            }
            (Pattern::Node(name, parts), Pattern::Node(wide_name, wides))
                if numerals == Some(&(wide_name.clone(), name.clone())) =>
            {
                !wides[0].is_constant() && self.is_within(&parts[0], wider)
            }
            _ => pattern.is_constant() && pattern == wider,
        }
    }
}

/// A pattern with some metavariables changed for others, or none if it computes anything.
fn renamed(pattern: &Pattern, renaming: &[(Variable, Variable)]) -> Option<Pattern> {
    Some(match pattern {
        Pattern::Variable(variable) => Pattern::Variable(
            renaming.iter().find(|(old, _)| old == variable).map_or(*variable, |(_, new)| *new),
        ),
        Pattern::Node(name, parts) => Pattern::Node(
            name.clone(),
            parts.iter().map(|part| renamed(part, renaming)).collect::<Option<_>>()?,
        ),
        Pattern::List(elements) => {
            let element = |element: &Element| match element {
                Element::One(one) => renamed(one, renaming).map(Element::One),
                many => Some(many.clone()),
            };
            Pattern::List(elements.iter().map(element).collect::<Option<_>>()?)
        }
        Pattern::Leaf(_) => pattern.clone(),
        Pattern::Computed(..) | Pattern::Holds(_) => return None,
    })
}
