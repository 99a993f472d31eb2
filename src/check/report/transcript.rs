//! An outline that is made from a report, and the way back from it to the report's own places.

use crate::check::Marking;
use crate::check::read::formula::{self, Formula, Sign, spelled};
use crate::rules::Semantics;
use crate::source::{Budget, Code, Diagnostic, MAX_SOURCE_BYTES, Source, Span};

#[derive(Default)]
pub struct MadeOutline {
    text: String,
    /// Each sign, and its offset in the text.
    signs: Formula,
    offsets: Vec<u32>,
    /// Where the formula of each line is in the text.
    formulas: Vec<Span>,
    /// The language gives `·` no meaning of its own, so it is a product.
    has_products: bool,
}

impl MadeOutline {
    pub fn new(semantics: &Semantics) -> MadeOutline {
        MadeOutline { has_products: !semantics.grammar().has_token("·"), ..MadeOutline::default() }
    }

    fn push(&mut self, signs: &[Sign]) {
        for &(c, place) in signs {
            let c = if self.has_products && matches!(c, '·' | '⋅') { '*' } else { c };
            self.offsets.push(self.text.len() as u32);
            self.signs.push((c, place));
            self.text.push(c);
        }
    }

    fn formula(&mut self, signs: &[Sign]) {
        let start = self.text.len();
        self.push(signs);
        self.formulas.push(Span::new(start, self.text.len()));
    }

    pub fn define(&mut self, name: &[Sign], term: &[Sign]) {
        self.text += "let ";
        self.formula(&[name, &spelled(" = ", Span::NONE), term].concat());
        self.text += "\n";
    }

    pub fn assume(&mut self, condition: &[Sign]) {
        self.text += "assume ";
        self.formula(condition);
        self.text += "\n";
    }

    pub fn line(
        &mut self,
        depth: usize,
        judgement: &[Sign],
        name: &[Sign],
    ) -> Result<(), Diagnostic> {
        if self.text.len() > MAX_SOURCE_BYTES {
            let error = Diagnostic::error(Code::LIMIT, msg!("report-endless"));
            return Err(error.at(formula::place(judgement)));
        }

        self.text += &" ".repeat(depth);
        match judgement {
            [] => self.formula(&spelled("?", formula::place(name))),
            _ => self.formula(judgement),
        }
        if !name.is_empty() {
            self.text += " by ";
            self.push(name);
        }
        self.text += "\n";
        Ok(())
    }

    fn signs_in(&self, span: Span) -> &[Sign] {
        let index = |offset| self.offsets.partition_point(|&own| own < offset);
        &self.signs[index(span.start)..index(span.end.max(span.start))]
    }

    /// The formula of the line that a span starts in.
    fn formula_at(&self, span: Span) -> &[Sign] {
        let after = self.formulas.partition_point(|formula| formula.start <= span.start);
        self.formulas.get(after.saturating_sub(1)).map_or(&[], |&formula| self.signs_in(formula))
    }

    fn place(&self, span: Span) -> Span {
        if span.is_none() {
            return span;
        }
        formula::place(self.signs_in(span)).or(formula::place(self.formula_at(span)))
    }

    fn in_report(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let span = diagnostic.span;
        diagnostic.related.iter_mut().for_each(|label| label.span = self.place(label.span));
        diagnostic.calls.clear();
        // A report has no `by` and no indentation to give advice about.
        diagnostic.hints.retain(|hint| *hint != msg!("check-missing-hint"));
        if diagnostic.code == Code::SYNTAX && !span.is_none() {
            let is_written = |sign: &&Sign| !sign.1.is_none() || !sign.0.is_ascii_digit();
            let text: String =
                self.formula_at(span).iter().filter(is_written).map(|it| it.0).collect();
            diagnostic = diagnostic.note(msg!("report-read-as", text = text));
        }
        diagnostic.source = None;
        diagnostic.at(self.place(span))
    }

    /// Marks it. The places in what it gives are the report's.
    pub fn mark(
        &self,
        semantics: &Semantics,
        against: Option<&Source>,
        budget: &Budget,
    ) -> Result<Marking, Diagnostic> {
        let source = Source::new("", "").respelled(self.text.clone());
        let is_own =
            |error: &Diagnostic| error.source.as_ref().is_none_or(|it| it.name().is_empty());
        let mut marking = semantics
            .check(&source, against, budget)
            .map_err(|error| if is_own(&error) { self.in_report(error) } else { error })?;

        marking.diagnostics =
            marking.diagnostics.into_iter().map(|it| self.in_report(it)).collect();
        for (span, _) in &mut marking.lines {
            *span = formula::place(self.formula_at(*span));
        }
        Ok(marking)
    }
}
