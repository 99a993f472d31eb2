//! Rounds of the search that guess only what is already a part of the goal.
//!
//! A normal proof in logic mentions nothing but parts of what it proves, and such goals are few. So these
//! rounds reach depths that free guessing never does. That they find nothing proves nothing.

use super::Search;
use crate::rules::relation::Subgoal;
use crate::rules::solver::Stop;

/// The work of a full round from which they are worth trying, and how many times as much they may then do.
const WORTH_TRYING: usize = 5_000;
const SHARE: usize = 8;

#[derive(Default)]
pub(super) struct AnalyticRounds {
    depth: u32,
    spent: usize,
    is_exhausted: bool,
}

impl AnalyticRounds {
    /// Takes their turn after a full round that did so much work. True if they answer the question.
    pub(super) fn catch_up(
        &mut self,
        search: &mut Search,
        work: usize,
        question: &Subgoal,
        variables: usize,
        table: usize,
    ) -> Result<bool, Stop> {
        let wants_any = search.wanted == 1 && !search.tells_proofs_apart;
        if !wants_any || !search.has_guessed || work < WORTH_TRYING {
            return Ok(false);
        }

        while !self.is_exhausted && self.spent < work.saturating_mul(SHARE) {
            let before = search.solver.spent();
            search.is_analytic = true;
            let end = search.one_round(question, variables, table, self.depth)?;
            search.is_analytic = false;
            if end.is_enough {
                return Ok(true);
            }
            self.spent += search.solver.spent() - before;
            self.is_exhausted = end.is_last;
            self.depth += 1;
        }
        Ok(false)
    }
}
