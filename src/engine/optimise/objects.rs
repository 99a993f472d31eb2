//! What the optimiser knows of a value, and the objects that it keeps in pieces.

use std::rc::Rc;

use super::Optimiser;
use super::body::Region;
use crate::engine::ir::{NO_SITE, Op, Operand, Reg};
use crate::engine::runtime::word::{CLOSURE, Layout, PAIR, RECORD, Word};
use crate::engine::{Expr, ValueKind};

/// An object with more pieces than this is made whole before it goes into another.
const MAX_WEIGHT: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Val {
    Word(Word),
    Reg(Reg),
    /// A global that never changes again.
    Global(u32),
    /// One of the optimiser's objects.
    Object(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Pair,
    /// With the layout of this number.
    Record(u32),
    /// Of this lambda, whose captures are the parts.
    Closure(Expr),
}

pub struct Object {
    form: Form,
    parts: Rc<[Val]>,
    weight: u32,
    /// Where it is whole: in the statics, or in a register for as long as a scope is open.
    whole: Option<(Operand, Region)>,
}

impl From<Operand> for Val {
    fn from(operand: Operand) -> Val {
        match operand {
            Operand::Reg(register) => Val::Reg(register),
            Operand::Word(word) => Val::Word(word),
        }
    }
}

impl Optimiser<'_> {
    fn weight(&self, value: Val) -> u32 {
        if let Val::Object(object) = value { self.objects[object as usize].weight } else { 1 }
    }

    /// An object of which nothing is allocated yet.
    pub(super) fn object(&mut self, form: Form, mut parts: Vec<Val>) -> Val {
        for part in &mut parts {
            if self.weight(*part) > MAX_WEIGHT {
                *part = self.operand(*part).into();
            }
        }
        self.object_as_given(form, parts)
    }

    /// Like `object`, but it emits no code, for parts that have been in an object before.
    pub(super) fn object_as_given(&mut self, form: Form, parts: Vec<Val>) -> Val {
        let weight = parts.iter().fold(1u32, |sum, &part| sum.saturating_add(self.weight(part)));
        self.objects.push(Object { form, parts: parts.into(), weight, whole: None });
        Val::Object(self.objects.len() as u32 - 1)
    }

    pub(super) fn record(&mut self, names: Box<[u32]>, fields: Vec<Val>) -> Val {
        let layouts = self.record_layouts.entry(names);
        let layout =
            *layouts.or_insert_with_key(|names| self.statics.add_layout(Layout::of_record(names)));
        self.object(Form::Record(layout), fields)
    }

    /// The form and the parts of a value that is in pieces.
    pub(super) fn pieces(&self, value: Val) -> Option<(Form, Rc<[Val]>)> {
        let Val::Object(object) = value else { return None };
        let object = &self.objects[object as usize];
        Some((object.form, object.parts.clone()))
    }

    pub(super) fn known_kind(&self, value: Val) -> Option<ValueKind> {
        match value {
            Val::Word(word) => Some(word.kind()),
            Val::Object(object) => Some(match self.objects[object as usize].form {
                Form::Pair => ValueKind::Pair,
                Form::Record(_) => ValueKind::Record,
                Form::Closure(_) => ValueKind::Function,
            }),
            Val::Reg(_) | Val::Global(_) => None,
        }
    }

    /// The value as one word, for which an object is allocated unless it has been.
    pub(super) fn operand(&mut self, value: Val) -> Operand {
        let object = match value {
            Val::Word(word) => return Operand::Word(word),
            Val::Reg(register) => return Operand::Reg(register),
            Val::Global(slot) => {
                return Operand::Reg(self.body.compute(Op::GetGlobal(slot), &[], NO_SITE));
            }
            Val::Object(object) => object as usize,
        };
        match self.objects[object].whole {
            Some((whole @ Operand::Word(_), _)) => whole,
            Some((whole, scope)) if self.body.is_open(scope) => whole,
            _ => {
                let whole =
                    self.make_whole(self.objects[object].form, &self.objects[object].parts.clone());
                self.objects[object].whole = Some((whole, self.body.scope()));
                whole
            }
        }
    }

    pub(super) fn operands(&mut self, values: &[Val]) -> Vec<Operand> {
        values.iter().map(|&value| self.operand(value)).collect()
    }

    fn make_whole(&mut self, form: Form, parts: &[Val]) -> Operand {
        let (tag, layout, parts) = match form {
            Form::Pair => (PAIR, None, parts.to_vec()),
            Form::Record(layout) => (RECORD, Some(layout), parts.to_vec()),
            Form::Closure(lambda) => {
                let (layout, leaves) = self.closure_layout(lambda, parts);
                (CLOSURE, Some(layout), leaves)
            }
        };
        let operands = self.operands(&parts);
        let header = layout.map(|layout| Operand::Word(self.statics.layout(layout).word()));
        let constant =
            |operand: &Operand| if let Operand::Word(word) = operand { Some(*word) } else { None };
        if let Some(words) =
            header.iter().chain(&operands).map(constant).collect::<Option<Vec<Word>>>()
        {
            return Operand::Word(self.statics.object(tag, &words));
        }
        let op = layout.map_or(Op::Pair, |layout| Op::Object(tag as u8, layout));
        Operand::Reg(self.body.compute(op, &operands, NO_SITE))
    }
}
