//! How far the program takes each variable's value apart, which says how far to pass it in pieces.

use rustc_hash::FxHashMap;

use crate::engine::Var;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Selector {
    /// A half of a pair.
    Position(u32),
    /// A field of a record.
    Name(u32),
}

/// A forest of demands, with a root for each variable and a child for each part that is selected.
pub struct Demands {
    of_variable: Vec<u32>,
    /// For each demand on a value that is taken apart, the demand that has its parts: itself as a rule.
    inspected: Vec<Option<u32>>,
    parts: FxHashMap<(u32, Selector), u32>,
}

impl Demands {
    pub fn new(variables: usize) -> Demands {
        let of_variable = (0..variables as u32).collect();
        Demands { of_variable, inspected: vec![None; variables], parts: FxHashMap::default() }
    }

    pub fn of(&self, variable: Var) -> u32 {
        self.of_variable[variable.0 as usize]
    }

    /// Makes a variable another name for a demand.
    pub fn bind(&mut self, variable: Var, demand: u32) {
        self.of_variable[variable.0 as usize] = demand;
    }

    pub fn add_part(&mut self, whole: u32, selector: Selector) -> u32 {
        *self.parts.entry((whole, selector)).or_insert_with(|| {
            self.inspected.push(None);
            self.inspected.len() as u32 - 1
        })
    }

    pub fn inspect(&mut self, demand: u32) {
        self.inspected[demand as usize] = Some(demand);
    }

    /// Gives a demand the parts of another, unless it has its own.
    pub fn imitate(&mut self, demand: u32, model: u32) {
        self.inspected[demand as usize] =
            self.inspected[demand as usize].or(self.inspected[model as usize]);
    }

    pub fn is_inspected(&self, demand: u32) -> bool {
        self.inspected[demand as usize].is_some()
    }

    pub fn part(&self, whole: u32, selector: Selector) -> Option<u32> {
        self.parts.get(&(self.inspected[whole as usize]?, selector)).copied()
    }
}
