//! Which of the functions that are bound together do call each other, by Tarjan's algorithm.

use rustc_hash::FxHashMap;

use crate::engine::Var;
use crate::source::deep;

/// Functions that all lead to each other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cycle {
    /// One of them, which stands for all.
    leader: Var,
    /// How many times they name each other.
    pub mentions: u32,
}

/// Finds the cycle of each function that is in one, given the functions that each names.
pub fn find(mentions: &FxHashMap<Var, Vec<Var>>) -> FxHashMap<Var, Cycle> {
    let mut search = CycleSearch {
        mentions,
        ranks: FxHashMap::default(),
        path: Vec::new(),
        cycles: FxHashMap::default(),
    };
    mentions.keys().for_each(|&function| _ = search.visit(function));
    search.cycles
}

struct CycleSearch<'m> {
    mentions: &'m FxHashMap<Var, Vec<Var>>,
    /// Each visited function's position in `path`, or the maximum once its cycle is settled.
    ranks: FxHashMap<Var, usize>,
    path: Vec<Var>,
    cycles: FxHashMap<Var, Cycle>,
}

impl CycleSearch<'_> {
    /// The lowest rank that a function leads to.
    fn visit(&mut self, function: Var) -> usize {
        if let Some(&rank) = self.ranks.get(&function) {
            return rank;
        }
        let rank = self.path.len();
        let mentions = self.mentions;
        let named = |function: &Var| mentions.get(function).into_iter().flatten();
        self.ranks.insert(function, rank);
        self.path.push(function);
        let lowest =
            named(&function).map(|&other| deep(|| self.visit(other))).fold(rank, usize::min);
        if lowest == rank {
            let members = self.path.split_off(rank);
            let inner = members
                .iter()
                .flat_map(named)
                .filter(|other| self.ranks[other] != usize::MAX)
                .count();
            let cycle = Cycle { leader: function, mentions: inner as u32 };
            self.ranks.extend(members.iter().map(|&member| (member, usize::MAX)));
            self.cycles
                .extend(members.into_iter().filter(|_| inner > 0).map(|member| (member, cycle)));
        }
        lowest
    }
}
