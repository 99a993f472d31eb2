//! The steps of a language with only big-step rules: the nodes of its derivation, in the order they are begun.

use super::Halt;
use super::legend::Legend;
use super::steps::{Count, Listing, SteppedRun, too_many_steps};
use super::tree::Tree;
use crate::rules::{Goal, Outcome};

pub fn list(
    run: &SteppedRun,
    goal: Goal,
    listing: &mut dyn Listing,
    legend: &mut Legend,
) -> Result<Count, Halt> {
    let skipped = run.selection.from.saturating_sub(1) as usize;
    let most = run.options.most_shown();
    let searched = skipped.saturating_add(run.options.most_searched());
    let root = run.semantics.derive(goal, run.budget, searched)?;
    // With no filter, the nodes past those that are shown were searched only for their results.
    let shown = skipped.saturating_add(most).saturating_add(1);
    let listed = if run.selection.rules.is_empty() { shown.min(searched) } else { searched };
    let mut tree = Tree::new(&root, listed, run.budget)?;
    let all = tree.0.len();
    let is_whole = !tree.is_elided() && !matches!(root.outcome, Outcome::Cut);
    let wanted = (skipped..all.min(searched))
        .filter(|&at| run.wants(tree.0[at].derivation.rule.iter().map(|rule| rule.name())));
    let mut wanted: Vec<usize> = wanted.take(most.saturating_add(1)).collect();
    let next =
        if wanted.len() > most { wanted.pop() } else { (!is_whole).then_some(searched.min(all)) };
    tree.print_only(&wanted, legend, run.budget)?;
    for &at in &wanted {
        listing.node(legend, at + 1, &tree.0[at])?;
    }
    match (run.semantics.fault(&root), next) {
        (Some(fault), None) => Err(fault.into()),
        (Some(fault), Some(next)) => Err(fault
            .hint(msg!("render-from-hint", number = (next + 1).to_string()).not_on_page())
            .into()),
        (None, Some(next)) => Err(too_many_steps(next as u64 + 1).into()),
        (None, None) => Ok(Count { shown: wanted.len(), all: all as u64 }),
    }
}
