//! The versions of a function: one for each shape that its captures and its argument come in.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Optimiser;
use super::demand::Selector;
use super::objects::{Form, Val};
use crate::engine::core::CoreNode;
use crate::engine::ir::{Function, FunctionId};
use crate::engine::runtime::word::Layout;
use crate::engine::{Expr, Var};

/// After this many versions of a lambda, further calls share one that knows nothing.
const MAX_VERSIONS: u32 = 24;
/// A value with more leaves than this is passed whole.
const MAX_LEAVES: usize = 8;

/// One node of a shape. A shape is its nodes in prefix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ShapeNode {
    /// A value of which nothing is known, passed as it is.
    Leaf,
    /// An object with so many parts, whose shapes follow.
    Object(Form, u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Version {
    pub lambda: Expr,
    /// The shape of each capture and then, unless this is an entry, of the argument.
    pub pieces: Rc<[ShapeNode]>,
    pub kind: Calling,
}

/// How a version is called. An entry is for callers that know nothing, and finds its leaves in a closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Calling {
    /// With its leaves.
    Direct,
    /// With a closure and an argument.
    Entry,
    /// With a closure and two arguments.
    CurriedEntry,
}

#[derive(Default)]
pub struct Versions {
    functions: FxHashMap<Version, FunctionId>,
    counts: FxHashMap<Expr, u32>,
    closure_layouts: FxHashMap<FunctionId, u32>,
    /// The layouts of curried closures that have no curried entry yet, with their entry.
    curried: Vec<(u32, Version)>,
    /// Whether any call would use such an entry.
    pub has_curried_calls: bool,
}

/// Values split into what is known of them and the rest.
#[derive(Default)]
struct Split {
    pieces: Vec<ShapeNode>,
    leaves: Vec<Val>,
    /// The lambdas of the closures around the value being split.
    around: Vec<Expr>,
}

impl Optimiser<'_> {
    /// The version for a call, and the values to pass to it.
    pub(super) fn version_for_call(
        &mut self,
        lambda: Expr,
        captures: &[Val],
        argument: Val,
    ) -> (Version, Vec<Val>) {
        let mut variables = self.facts.captures(lambda).to_vec();
        variables.push(self.facts.lambda(lambda).parameter);
        self.version(lambda, &variables, &[captures, &[argument]].concat(), Calling::Direct)
    }

    /// The number of the layout for a closure, and the values that it holds.
    pub(super) fn closure_layout(&mut self, lambda: Expr, captures: &[Val]) -> (u32, Vec<Val>) {
        let label = match self.program.node(lambda) {
            CoreNode::Lambda { label: Some((label, kept)), .. } => {
                Some((*label, kept.len() as u32))
            }
            _ => None,
        };
        let variables = self.facts.captures(lambda);
        let (version, leaves) = match label {
            Some(_) => unspecialised(lambda, captures, Calling::Entry),
            None => self.version(lambda, &variables, captures, Calling::Entry),
        };
        let function = self.function_for(version.clone());
        let parts = leaves.len() as u32;
        let is_curried = self.is_curried(lambda);
        let layout = *self.versions.closure_layouts.entry(function).or_insert_with(|| {
            let layout =
                self.statics.add_layout(Layout { parts, function, label, ..Layout::default() });
            self.versions.curried.extend(is_curried.then_some((layout, version)));
            layout
        });
        (layout, leaves)
    }

    /// Gives each curried closure so far an entry for two arguments, if any call would use one.
    pub(super) fn add_curried_entries(&mut self) {
        while self.versions.has_curried_calls
            && let Some((layout, entry)) = self.versions.curried.pop()
        {
            self.statics.layout_mut(layout).curried =
                self.function_for(Version { kind: Calling::CurriedEntry, ..entry });
        }
    }

    fn version(
        &mut self,
        lambda: Expr,
        variables: &[Var],
        values: &[Val],
        kind: Calling,
    ) -> (Version, Vec<Val>) {
        let mut split = Split {
            around: if kind == Calling::Direct { Vec::new() } else { vec![lambda] },
            ..Split::default()
        };
        for (&variable, &value) in variables.iter().zip(values) {
            self.split(value, Some(self.facts.demands.of(variable)), &mut split);
        }
        let version = Version { lambda, pieces: split.pieces.into(), kind };
        let count = self.versions.counts.get(&lambda).copied().unwrap_or(0);
        let affordable = count == 0 || (count < MAX_VERSIONS && self.fuel > 0);
        if affordable || self.versions.functions.contains_key(&version) {
            (version, split.leaves)
        } else {
            unspecialised(lambda, values, kind)
        }
    }

    /// The function that is, or will be, written for a version.
    pub(super) fn function_for(&mut self, version: Version) -> FunctionId {
        *self.versions.functions.entry(version).or_insert_with_key(|version| {
            let function = self.functions.len() as FunctionId;
            self.functions.push(Function::default());
            self.pending.push_back((function, version.clone()));
            *self.versions.counts.entry(version.lambda).or_default() += 1;
            self.fuel -= i64::from(self.facts.lambda(version.lambda).size);
            function
        })
    }

    /// Splits pairs and records as far as they are taken apart, and closures until they start to repeat:
    /// a recursion that wraps a closure at each step would never run out of shapes.
    fn split(&mut self, value: Val, demand: Option<u32>, split: &mut Split) {
        let pieces = split.pieces.len();
        let leaves = split.leaves.len();
        let inspected = demand.filter(|&demand| self.facts.demands.is_inspected(demand));
        match (self.pieces(value), inspected) {
            (Some((form @ Form::Closure(lambda), parts)), _) if !split.around.contains(&lambda) => {
                split.pieces.push(ShapeNode::Object(form, parts.len() as u32));
                split.around.push(lambda);
                for (&variable, &part) in self.facts.captures(lambda).iter().zip(&*parts) {
                    self.split(part, Some(self.facts.demands.of(variable)), split);
                }
                split.around.pop();
            }
            (Some((form @ (Form::Pair | Form::Record(_)), parts)), Some(demand))
                if parts.len() <= MAX_LEAVES =>
            {
                split.pieces.push(ShapeNode::Object(form, parts.len() as u32));
                for (position, &part) in parts.iter().enumerate() {
                    let selector = match form {
                        Form::Record(layout) => {
                            Selector::Name(self.statics.layout(layout).names[position])
                        }
                        _ => Selector::Position(position as u32),
                    };
                    self.split(part, self.facts.demands.part(demand, selector), split);
                }
            }
            _ => {}
        }
        if split.pieces.len() == pieces || split.leaves.len() - leaves > MAX_LEAVES {
            split.pieces.truncate(pieces);
            split.leaves.truncate(leaves);
            split.pieces.push(ShapeNode::Leaf);
            split.leaves.push(value);
        }
    }

    /// The values that have these shapes and these leaves.
    pub(super) fn reassemble(&mut self, pieces: &[ShapeNode], mut leaves: Vec<Val>) -> Vec<Val> {
        let mut values = Vec::new();
        for &piece in pieces.iter().rev() {
            let value = match piece {
                ShapeNode::Leaf => leaves.pop().expect("a leaf for each in the shape"),
                ShapeNode::Object(form, count) => {
                    let parts = values.drain(values.len() - count as usize..).rev().collect();
                    self.object_as_given(form, parts)
                }
            };
            values.push(value);
        }
        values.reverse();
        values
    }
}

fn unspecialised(lambda: Expr, values: &[Val], kind: Calling) -> (Version, Vec<Val>) {
    (Version { lambda, pieces: vec![ShapeNode::Leaf; values.len()].into(), kind }, values.to_vec())
}
