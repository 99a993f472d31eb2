//! Finds the premises that are written, but whose indentation puts them under the wrong line.

use rustc_hash::{FxHashMap, FxHashSet};

use super::read::layout::indentation;
use super::trial::Slip;
use super::{Checker, Verdict, wrong};
use crate::rules::pattern::Premise;
use crate::source::Diagnostic;

impl Checker<'_> {
    /// Moves each such premise to the line that needs it, with one error, and judges both anew.
    pub(super) fn mend_indentation(
        &mut self,
        verdicts: &mut [Verdict],
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        let mut errors = Vec::new();
        if verdicts.iter().all(|verdict| needed(verdict).is_none()) {
            return Ok(errors);
        }

        let strays = self.strays(verdicts);
        let mut moved = FxHashSet::default();
        for at in 0..self.lines.len() {
            while let Some(stray) = needed(&verdicts[at])
                .and_then(|goal| self.first_after(at, strays.get(&goal)?))
                .filter(|stray| !moved.contains(stray))
            {
                self.budget.check()?;
                let holder = self.lines[stray].parent;
                if !self.adopt(at, stray, verdicts)? {
                    break;
                }

                // A line that is too far left takes the premises after it, through no fault of theirs.
                let was_taken = holder.is_some_and(|holder| {
                    moved.contains(&holder) && self.columns(holder) <= self.columns(at)
                });
                moved.insert(stray);
                if !was_taken {
                    errors.push(self.misplaced(at, stray, &verdicts[at]));
                }
            }
        }
        Ok(errors)
    }

    /// The roots and the premises of wrong lines, in order, by the digests of their goals.
    fn strays(&self, verdicts: &[Verdict]) -> FxHashMap<u128, Vec<usize>> {
        let mut strays: FxHashMap<u128, Vec<usize>> = FxHashMap::default();
        for (at, line) in self.lines.iter().enumerate() {
            let is_loose = line.parent.is_none_or(|parent| verdicts[parent].slip().is_some());
            if let Some(claim) = line.claim().filter(|_| is_loose && !line.is_plain_step) {
                strays.entry(claim.goal.digest()).or_default().push(at);
            }
        }
        strays
    }

    /// The first of some lines that another indentation alone would make a premise of `at`.
    fn first_after(&self, at: usize, lines: &[usize]) -> Option<usize> {
        let later = &lines[lines.partition_point(|&line| line <= at)..];
        let line = *later.iter().find(|&&line| self.lines[line].parent != Some(at))?;
        let mut above = std::iter::successors(Some(line - 1), |&line| self.lines[line].parent);
        (above.find(|&line| line <= at) == Some(at)).then_some(line)
    }

    /// Makes `stray` a premise of `at`, unless the line that has it needs it too.
    fn adopt(
        &mut self,
        at: usize,
        stray: usize,
        verdicts: &mut [Verdict],
    ) -> Result<bool, Diagnostic> {
        // A wrong line can need, by chance, a premise that is rightly another's.
        let surplus = |line: usize| self.lines[line].premises.len().cmp(&arity(&verdicts[line]));
        let holder = self.lines[stray].parent;
        if surplus(at).is_ge() || holder.is_some_and(|holder| surplus(holder).is_le()) {
            return Ok(false);
        }

        if let Some(holder) = holder {
            let premises = self.lines[holder].premises.clone();
            self.lines[holder].premises.retain(|&premise| premise != stray);
            let without = self.judge(holder)?;
            if reached(&without) < reached(&verdicts[holder]) {
                self.lines[holder].premises = premises;
                return Ok(false);
            }
            verdicts[holder] = without;
        }

        self.lines[stray].parent = Some(at);
        let premises = &mut self.lines[at].premises;
        premises.insert(premises.partition_point(|&premise| premise < stray), stray);
        verdicts[at] = self.judge(at)?;
        Ok(true)
    }

    fn columns(&self, at: usize) -> usize {
        indentation(self.source, self.lines[at].judgement)
    }

    fn misplaced(&self, at: usize, stray: usize, verdict: &Verdict) -> Diagnostic {
        let rule = verdict.trial.as_ref().map_or("", |trial| trial.rule.name());
        let before = self.lines[at].premises.iter().rfind(|&&premise| premise < stray);
        let hint = match before.map(|&premise| self.columns(premise)) {
            Some(columns) if columns > self.columns(at) => {
                msg!("outline-align-hint", columns = columns)
            }
            _ => msg!("outline-indent-hint"),
        };
        wrong(self.lines[stray].judgement, msg!("outline-misplaced", rule = rule))
            .labelled(msg!("outline-indented", columns = self.columns(stray)))
            .also(self.lines[at].span(), msg!("outline-needs-it"))
            .hint(hint)
    }
}

/// The digest of the premise that a line's rule looked for in vain.
fn needed(verdict: &Verdict) -> Option<u128> {
    match verdict.slip()? {
        Slip::Missing(needed) | Slip::Premise { needed, .. } => Some(needed.digest()),
        _ => None,
    }
}

fn reached(verdict: &Verdict) -> usize {
    verdict.trial.as_ref().map_or(0, |trial| trial.reached)
}

/// How many premises a line's rule has, besides its side conditions.
fn arity(verdict: &Verdict) -> usize {
    let premises = verdict.trial.iter().flat_map(|trial| &trial.rule.premises);
    premises.filter(|premise| matches!(premise, Premise::Judgement(_))).count()
}
