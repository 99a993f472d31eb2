//! Says where a slip is and which rule to look at, and keeps the answer back.

use super::{DERIVATION, Marking};

impl Marking {
    /// Takes out of each slip's error all that tells what the line should say.
    ///
    /// Those errors are the ones that are about a rule, whose name is empty if no rule is involved.
    pub fn keep_answers_back(&mut self) {
        for error in self.diagnostics.iter_mut().filter(|it| it.code == DERIVATION) {
            let Some(rule) = error.name.clone() else { continue };
            error.message = msg!("check-slip");
            error.label = None;
            error.related.clear();
            error.notes.clear();
            error.hints.clear();
            error.hints.extend((!rule.is_empty()).then(|| msg!("check-slip-hint", rule = rule)));
        }
    }
}
