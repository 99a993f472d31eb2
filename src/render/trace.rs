//! Steps as rows of a document.

use std::io;

use super::Halt;
use super::document::Document;
use super::figure::Splitter;
use super::fitting::Room;
use super::grammar::arrow;
use super::legend::Legend;
use super::line::{Line, SYMBOL, Style, spelled};
use super::steps::{Listing, rule_names};
use super::tree::{Tree, TreeNode};
use crate::rules::{Derivation, Goal, Neighbourhood, Outcome, Step};
use crate::source::{Budget, Diagnostic, Message};
use crate::syntax::Class;

/// The columns that a step's number has.
const NUMBER: usize = 4;
/// Where configurations start.
const MARGIN: usize = NUMBER + 1;
/// How many rules are listed for a step, once repeats are counted as one.
const LISTED_RULES: usize = 24;
/// How many rules a repeated group may have.
const LONGEST_GROUP: usize = 4;
/// How many nodes of a step's derivation a reader can unfold.
const FOLDED_NODES: usize = 100;
/// How deep folds nest. Browsers flatten elements past a few hundred levels.
const DEEPEST_FOLD: usize = 100;

pub struct StepRows<'d, 'a> {
    document: &'d mut Document<'a>,
    budget: &'d Budget,
    splitter: Option<Splitter<'a>>,
    /// Whether anything has been shown of the current program.
    has_begun: bool,
    /// The depths of the nodes whose folds are open.
    folds: Vec<usize>,
}

impl<'d, 'a> StepRows<'d, 'a> {
    pub fn new(document: &'d mut Document<'a>, budget: &'d Budget) -> StepRows<'d, 'a> {
        StepRows { document, budget, splitter: None, has_begun: false, folds: Vec::new() }
    }

    fn room(&self) -> Room {
        let options = self.document.options;
        let aim = options.room(options.columns() - MARGIN);
        Room { aim, most: 2 * aim }
    }

    fn configuration(
        &mut self,
        legend: &mut Legend,
        at: &Goal,
        step: Option<&Derivation>,
        is_marked: bool,
    ) -> io::Result<()> {
        let mut line = legend.configuration(at.judgement, &at.inputs, step, self.room());
        line.0.iter_mut().for_each(|token| token.marked &= is_marked);
        self.document.paragraph(Vec::new(), MARGIN, line)?;
        self.document.legend(MARGIN + 2, legend.take())
    }

    /// The rules of a step, root first, with a count for those that are used many times in a row.
    fn rules(&self, step: &Step) -> Line {
        let options = self.document.options;
        let (names, uses): (Vec<&str>, Vec<usize>) = counted_rules(step).unzip();
        let mut words: Vec<String> = Vec::new();
        let mut rest = &names[..];
        while !rest.is_empty() {
            let (group, turns) = repetition(rest);
            let length = group.len() * turns;
            let count =
                uses[names.len() - rest.len()..][..length].iter().sum::<usize>() / group.len();
            let mut said: Vec<String> = group.iter().map(|name| spelled(name, options)).collect();
            if count > 1 {
                let (opener, closer) = if group.len() > 1 { ("(", ")") } else { ("", "") };
                said[0].insert_str(0, opener);
                said[group.len() - 1] += &format!("{closer}{}{count}", options.spell("×", "*"));
            }
            words.append(&mut said);
            rest = &rest[length..];
        }
        if words.len() > LISTED_RULES {
            words.splice(
                LISTED_RULES / 2..words.len() - LISTED_RULES / 2,
                [options.spell("…", "...").to_string()],
            );
        }
        words.iter().fold(Line::default(), |line, word| line.with(word, Style::Rule))
    }

    /// A step's derivation, for a reader who unfolds it.
    fn derivation(&mut self, legend: &mut Legend, step: &Derivation) -> Result<(), Halt> {
        let mut tree = Tree::new(step, FOLDED_NODES, self.budget)?;
        let mut own = legend.branch();
        tree.print(&mut own, self.budget)?;
        let splitter = self
            .splitter
            .get_or_insert_with(|| Splitter::new(self.document.options, legend.names.stem("D")));
        self.document.parts(splitter.split(&tree, false))?;
        self.document.legend(MARGIN + 2, own.take())?;
        legend.names.follow(&own.names);
        Ok(())
    }

    fn close_folds(&mut self, depth: usize) -> io::Result<()> {
        while self.folds.pop_if(|open| *open >= depth).is_some() {
            self.document.end_fold()?;
        }
        Ok(())
    }
}

/// A step's rules, root first, each with how many uses it stands for.
///
/// A long run keeps enough of its names that [`repetition`] finds it, and the last stands for the rest.
fn counted_rules(step: &Step) -> impl Iterator<Item = (&str, usize)> {
    let outer = step.outer.iter().flat_map(|(rule, uses)| {
        let singles = (uses - 1).min(2 * LONGEST_GROUP);
        std::iter::repeat_n((rule.name(), 1), singles).chain([(rule.name(), uses - singles)])
    });
    outer.chain(rule_names(&step.derivation).map(|name| (name, 1)))
}

/// The few rules that `names` starts by repeating and how many times, or else its first rule, once.
fn repetition<'n>(names: &'n [&'n str]) -> (&'n [&'n str], usize) {
    let groups = (1..=LONGEST_GROUP.min(names.len())).map(|length| &names[..length]);
    let mut counted = groups
        .map(|group| (group, names.chunks(group.len()).take_while(|next| *next == group).count()));
    counted.find(|(_, count)| *count > 2).unwrap_or((&names[..1], 1))
}

/// A number at the right of its columns, and the column after it.
fn numbered(number: u64) -> ((usize, Line), usize) {
    let text = number.to_string();
    ((NUMBER.saturating_sub(text.len()), Line::of(&text, Style::Note)), NUMBER.max(text.len()) + 1)
}

impl Listing for StepRows<'_, '_> {
    fn neighbourhood(&self) -> Option<Neighbourhood> {
        (!self.document.can_fold()).then(|| self.room().neighbourhood())
    }

    fn begin(&mut self, _: usize, title: Option<Message>) -> Result<(), Halt> {
        self.has_begun = false;
        Ok(title.iter().try_for_each(|title| self.document.heading(title))?)
    }

    fn step(&mut self, legend: &mut Legend, step: &Step, follows: bool) -> Result<(), Halt> {
        let derivation = &*step.derivation;
        let options = self.document.options;
        if std::mem::replace(&mut self.has_begun, true) && !follows {
            self.document.gap();
        }
        self.configuration(legend, &derivation.goal, Some(derivation), true)?;
        let why = match derivation.outcome {
            Outcome::Stuck | Outcome::Unproved(..) => self.document.words(&msg!("render-stuck")),
            _ => self.document.words(&msg!("render-by")).then(self.rules(step)),
        };
        let line = arrow(legend.semantics, derivation.goal.judgement, options).then(why);
        let (number, column) = numbered(step.number);
        self.document.fold(false, |document| document.paragraph(vec![number], column, line))?;
        let drawn =
            if self.document.can_fold() { self.derivation(legend, derivation) } else { Ok(()) };
        self.document.end_fold()?;
        if let Outcome::Fails(error) = &derivation.outcome {
            let line =
                Line::words(&format!("error {}", error.code.as_str()), Style::Code(Class::Error));
            self.document.paragraph(Vec::new(), MARGIN, line)?;
        }
        drawn
    }

    fn pause(
        &mut self,
        legend: &mut Legend,
        at: &Goal,
        next: Option<&Derivation>,
    ) -> Result<(), Halt> {
        Ok(self.configuration(legend, at, next, false)?)
    }

    fn node(&mut self, _: &mut Legend, number: usize, node: &TreeNode) -> Result<(), Halt> {
        let options = self.document.options;
        self.close_folds(node.depth)?;
        // Indentation starts over every so many levels, after a count of those that it leaves out.
        let levels = (options.columns() / 8).min(16);
        let left_out = node.depth / levels * levels;
        let indented = node.depth % levels;
        let (number, column) = numbered(number as u64);
        let count = if left_out > 0 {
            Line::of(&format!("+{left_out}"), Style::Note)
        } else {
            Line::default()
        };
        let by = self.document.words(&msg!("render-by")).with(&node.label(options), Style::Rule);
        let mut line = count.then(node.conclusion.clone()).with("", SYMBOL).then(by);
        line.0.iter_mut().rev().take(1).for_each(|rule| rule.depth = usize::MAX);
        let row = |document: &mut Document| {
            document.paragraph(vec![number], column + 1 + 2 * indented, line)
        };
        if node.premises.is_empty() || self.folds.len() == DEEPEST_FOLD {
            return Ok(row(self.document)?);
        }
        self.folds.push(node.depth);
        Ok(self.document.fold(true, row)?)
    }

    fn end(&mut self, legend: &mut Legend, error: Option<&Diagnostic>) -> io::Result<()> {
        self.close_folds(0)?;
        self.document.gap();
        self.document.legend(0, legend.take())?;
        error.into_iter().try_for_each(|error| self.document.remark(error))
    }
}
