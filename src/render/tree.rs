//! Derivations as flat lists of printed nodes.

use super::RenderOptions;
use super::fitting::Room;
use super::legend::Legend;
use super::line::{Line, spelled};
use super::names::FreshNames;
use crate::rules::{Derivation, Outcome, Semantics};
use crate::source::{Budget, Code, Diagnostic};
use crate::syntax::{Printer, Term};

/// About how much memory a node takes once it is printed and laid out.
const NODE_BYTES: usize = 4000;

/// How many times in a row a rule is used before it is folded. A shorter run is what an exercise asks to see.
const SHORTEST_FOLD: usize = 8;

pub struct TreeNode<'a> {
    pub derivation: &'a Derivation,
    pub depth: usize,
    /// The positions of its premises, which all come after its own.
    pub premises: Vec<usize>,
    /// Its premises are left out, since the limit was reached.
    pub is_elided: bool,
    /// How many uses of its rule in a row it stands for. Its premises are those of the last.
    pub uses: usize,
    pub conclusion: Line,
    pub conditions: Vec<Line>,
}

/// The nodes of a derivation: the root, then each premise's tree in order.
pub struct Tree<'a>(pub Vec<TreeNode<'a>>);

impl TreeNode<'_> {
    /// The name of the rule that fired, or that got furthest.
    pub fn rule(&self, options: &RenderOptions) -> Option<String> {
        Some(spelled(self.derivation.rule.as_ref()?.name(), options))
    }

    /// What stands beside its bar.
    pub fn label(&self, options: &RenderOptions) -> String {
        let dots = options.spell("…", "...");
        match (self.rule(options), &self.derivation.outcome) {
            (Some(rule), _) if self.is_elided => format!("{rule} {dots}"),
            (Some(rule), _) if self.uses > 1 => {
                format!("{rule}{}{}", options.spell("×", "*"), self.uses)
            }
            (Some(rule), Outcome::Stuck | Outcome::Unproved(..)) => format!("{rule}?"),
            (Some(rule), _) => rule,
            (None, Outcome::Cut) => dots.to_string(),
            (None, _) => "?".to_string(),
        }
    }
}

/// The error for output that stops at `--max-steps`.
pub fn too_many_nodes(options: &RenderOptions) -> Diagnostic {
    Diagnostic::error(Code::LIMIT, msg!("render-too-many-nodes", count = options.max_steps))
        .hint(msg!("render-more-hint").or_on_page(msg!("serve-command-line-hint")))
}

/// How many nodes from this one up only pass a result on by the same rule, and the last of them, if they are many.
fn long_run(first: &Derivation) -> Option<(usize, &Derivation)> {
    let name = first.rule.as_ref()?.name();
    let passes_on = |node: &&Derivation| {
        node.premises.len() == 1
            && node.rule.as_ref().is_some_and(|rule| rule.name() == name)
            && matches!(node.outcome, Outcome::Holds(_) | Outcome::Fails(_))
    };
    let spine =
        std::iter::successors(Some(first), |node| node.premises.first().map(|next| &**next));
    (1..).zip(spine.take_while(passes_on)).last().filter(|(uses, _)| *uses >= SHORTEST_FOLD)
}

impl<'a> Tree<'a> {
    /// About the first `most` nodes, not yet printed. Equal premises are shared, so there may be 2ⁿ in all.
    pub fn new(root: &'a Derivation, most: usize, budget: &Budget) -> Result<Tree<'a>, Diagnostic> {
        Tree::build(root, most, budget, false)
    }

    /// Like [`Tree::new`], with one node for each long run of one rule.
    pub fn folded(
        root: &'a Derivation,
        most: usize,
        budget: &Budget,
    ) -> Result<Tree<'a>, Diagnostic> {
        Tree::build(root, most, budget, true)
    }

    fn build(
        root: &'a Derivation,
        most: usize,
        budget: &Budget,
        folds: bool,
    ) -> Result<Tree<'a>, Diagnostic> {
        let mut nodes: Vec<TreeNode> = Vec::new();
        let mut pending = vec![(root, None::<usize>)];
        while let Some((derivation, parent)) = pending.pop() {
            let at = nodes.len();
            if at > budget.limits.max_memory / NODE_BYTES {
                return Err(budget.out_of_memory());
            }
            let depth = parent.map_or(0, |parent| nodes[parent].depth + 1);
            parent.into_iter().for_each(|parent| nodes[parent].premises.push(at));
            let is_elided = at >= most && !derivation.premises.is_empty();
            let run = (folds && !is_elided).then(|| long_run(derivation)).flatten();
            let (uses, last) = run.unwrap_or((1, derivation));
            if !is_elided {
                pending.extend(last.premises.iter().rev().map(|premise| (&**premise, Some(at))));
            }
            let (premises, conclusion, conditions) = Default::default();
            nodes.push(TreeNode {
                derivation,
                depth,
                premises,
                is_elided,
                uses,
                conclusion,
                conditions,
            });
        }
        Ok(Tree(nodes))
    }

    pub fn is_elided(&self) -> bool {
        self.0.iter().any(|node| node.is_elided)
    }

    pub fn terms(&self) -> impl Iterator<Item = &'a Term> {
        let terms = |node: &'a Derivation| {
            node.goal.inputs.iter().chain(node.outputs().into_iter().flatten())
        };
        self.0.iter().flat_map(move |node| terms(node.derivation))
    }

    /// The positions of the nodes, each after its premises.
    pub fn bottom_up(&self) -> Vec<usize> {
        let mut order = Vec::new();
        let mut pending = vec![0];
        while let Some(at) = pending.pop() {
            order.push(at);
            pending.extend(&self.0[at].premises);
        }
        order.reverse();
        order
    }

    /// Prints each node, and abbreviates only if some line is too long without.
    pub fn print(&mut self, legend: &mut Legend, budget: &Budget) -> Result<(), Diagnostic> {
        // Premises go first, so that larger terms are defined by the names of their parts.
        self.print_only(&self.bottom_up(), legend, budget)
    }

    pub fn print_only(
        &mut self,
        order: &[usize],
        legend: &mut Legend,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        let semantics = legend.semantics;
        let options = legend.options;
        let aim = options.room(options.columns() * 4 / 5);
        let room = Room { aim, most: (aim * 3 / 2).max(60) };
        let conditions = |legend: &Legend, node: &TreeNode| {
            let shown = !legend.is_outline() && !node.is_elided;
            if shown { node.derivation.conditions() } else { Vec::new() }
        };
        let whole = |line: &Term| {
            legend.whole(&|printer: &Printer| semantics.print_line(printer, line), aim)
        };
        let all_fit = order.iter().try_for_each(|&at| {
            budget.check().ok()?;
            let node = &mut self.0[at];
            node.conclusion =
                whole(&semantics.line(&node.derivation.goal, &node.derivation.outcome))?;
            node.conditions = conditions(legend, node).iter().map(whole).collect::<Option<_>>()?;
            Some(())
        });
        for &at in order.iter().filter(|_| all_fit.is_none()) {
            budget.check()?;
            let node = &mut self.0[at];
            node.conclusion = legend.conclusion(node.derivation, room);
            node.conditions =
                conditions(legend, node).iter().map(|line| legend.condition(line, room)).collect();
        }
        Ok(())
    }
}

/// Prints several trees with one legend.
pub fn print_all<'a>(
    trees: &mut [Tree],
    semantics: &'a Semantics,
    options: &'a RenderOptions,
    budget: &Budget,
) -> Result<Legend<'a>, Diagnostic> {
    let names = FreshNames::avoiding(semantics, trees.iter().flat_map(Tree::terms));
    let mut legend = Legend::new(semantics, options, names);
    trees.iter_mut().try_for_each(|tree| tree.print(&mut legend, budget))?;
    Ok(legend)
}
