//! A language's grammar and rules, as a sheet to hand out.

use std::io::{self, Write};

use super::document::Document;
use super::figure::FigureLayout;
use super::grammar::{self, Category, categories, judgement_form, metavariables};
use super::line::{Line, SYMBOL, Style, spelled};

use super::{Format, RenderOptions, Written, json};
use crate::rules::{JudgementKind, RuleKind, Semantics, WrittenRule};
use crate::run::Language;
use crate::source::{Diagnostic, Message};
use crate::syntax::{Class, Printer, Production, SortId, Term, Usage};

/// Where a line of a definition is cut. Only an entry of a library can be this long.
const LINE_BYTES: usize = 1 << 16;
/// The column at which productions start.
const ALTERNATIVES: usize = 6;

fn printer<'a>(semantics: &'a Semantics, options: &RenderOptions) -> Printer<'a> {
    let spellings = Some(&semantics.book().spellings);
    Printer {
        ascii: options.ascii,
        quote_names: true,
        spellings,
        ..semantics.grammar().printer(LINE_BYTES)
    }
}

/// A line of a rule as its definition has it.
pub(super) fn written_line(semantics: &Semantics, line: &Term, options: &RenderOptions) -> Line {
    semantics.print_line(&printer(semantics, options), line).into()
}

pub(super) fn written_premises(
    semantics: &Semantics,
    rule: &WrittenRule,
    options: &RenderOptions,
) -> Vec<Line> {
    rule.premises.iter().map(|premise| written_line(semantics, premise, options)).collect()
}

/// Writes the sheet. The warnings about a definition that is not built in are what it gives.
pub fn write_rules(out: &mut dyn Write, language: &Language, options: &RenderOptions) -> Written {
    let sheet = match language.definition().semantics() {
        Ok(semantics) => Sheet { language, semantics, options },
        Err(error) => return Ok(vec![error]),
    };
    if options.format == Format::Json {
        json::write_json(out, &json::sheet(&sheet))?;
    } else {
        let mut document = Document::new(out, language.id(), options);
        sheet.write(&mut document)?;
        document.close()?;
    }
    Ok(if language.is_builtin() { Vec::new() } else { sheet.semantics.warnings() })
}

/// The sheet as data.
pub fn sheet_json(
    language: &Language,
    options: &RenderOptions,
) -> Result<json::SheetJson, Diagnostic> {
    let semantics = language.definition().semantics()?;
    Ok(json::sheet(&Sheet { language, semantics, options }))
}

pub struct Sheet<'a> {
    pub language: &'a Language,
    pub semantics: &'a Semantics,
    pub options: &'a RenderOptions,
}

impl Sheet<'_> {
    fn print(&self, term: &Term, sort: SortId) -> Line {
        printer(self.semantics, self.options).print(term, sort).into()
    }

    /// Each subset's metavariables and forms.
    pub(super) fn values(&self) -> Vec<(Line, Vec<Line>)> {
        let subset = |(at, subset): (usize, &crate::syntax::Subset)| {
            let forms = self.semantics.book().values.iter().filter(|(own, ..)| *own == at);
            let forms = forms.map(|(_, form, _)| self.print(form, subset.sort));
            (metavariables(&subset.metavariables, self.options), forms.collect())
        };
        self.semantics.grammar().subsets.iter().enumerate().map(subset).collect()
    }

    pub(super) fn finals(&self) -> Vec<Line> {
        let signature = self.semantics.signature();
        let side = signature.named("step").map(|step| signature.judgements[step].input_side);
        self.semantics
            .book()
            .finals
            .iter()
            .filter_map(|(form, _)| Some(self.print(form, side?)))
            .collect()
    }

    /// The configuration that a run starts from, if the definition gives one.
    fn initial(&self) -> Option<Line> {
        let signature = self.semantics.signature();
        let judgement = signature.named("step").or(signature.named("eval"))?;
        let (inputs, _) = self.semantics.book().initial.as_ref()?;
        Some(self.print(inputs, signature.judgements[judgement].input_side))
    }

    /// The judgements that derivations show, each with its rules.
    pub(super) fn judgements(&self) -> impl Iterator<Item = (&str, Line, Vec<&WrittenRule>)> {
        let all = self.semantics.signature().judgements.iter().enumerate();
        all.filter(|(_, shape)| {
            matches!(shape.kind, JudgementKind::Declared | JudgementKind::Closure)
        })
        .map(|(at, shape)| {
            let rules = self
                .semantics
                .rules()
                .iter()
                .filter(|rule| rule.judgement == at)
                .map(|rule| &rule.written);
            (shape.name.as_str(), judgement_form(self.semantics, at, self.options), rules.collect())
        })
    }

    pub(super) fn of_kind(&self, kind: RuleKind) -> Vec<&WrittenRule> {
        self.semantics.book().rules.iter().filter(|rule| rule.kind == kind).collect()
    }

    pub(super) fn library(&self) -> Vec<(&str, Line)> {
        let printer = Printer { quote_names: false, ..printer(self.semantics, self.options) };
        let entries = self.semantics.book().library.entries().into_iter();
        let program = self.semantics.signature().program;
        entries
            .filter_map(|(name, term)| {
                Some((name.as_name()?.as_str(), printer.print(term, program).into()))
            })
            .collect()
    }

    fn write(&self, document: &mut Document) -> io::Result<()> {
        let title = self
            .language
            .definition()
            .title()
            .rewritten(|title| grammar::prose(title, self.options));
        document.heading(&msg!("render-grammar", language = title))?;
        let categories = categories(self.semantics, self.options);
        categories.iter().try_for_each(|category| self.category(document, category))?;
        document.gap();
        document.note(0, &msg!("render-grammar-key", dots = self.options.spell("…", "...")))?;
        self.write_values(document)?;
        let sugar = self.of_kind(RuleKind::Sugar);
        if !sugar.is_empty() {
            document.heading(&msg!("render-sugar"))?;
            self.gallery(document, &sugar)?;
        }
        for (name, form, rules) in self.judgements() {
            document.heading(&msg!("render-judgement", name = name))?;
            document.paragraph(Vec::new(), 0, form)?;
            self.gallery(document, &rules)?;
        }
        self.write_functions(document)?;
        self.write_library(document)
    }

    /// A sort, and under it a row for each production: how it is written, what it means, and how it binds.
    fn category(&self, document: &mut Document, category: &Category) -> io::Result<()> {
        let measure = self.options.measure();
        let width = self.options.columns();
        document.gap();
        let description = document.words(&category.description);
        document.paragraph(
            Vec::new(),
            0,
            category.metavariables.clone().with("", SYMBOL).then(description),
        )?;
        let forms: Vec<Line> = category
            .productions
            .iter()
            .map(|own| grammar::symbols(&own.symbols, self.options))
            .collect();
        let remarks = (ALTERNATIVES + measure.widest(&forms).max(20) + 3).min(width / 2);
        for (at, (production, form)) in category.productions.iter().zip(forms).enumerate() {
            let sign = if at == 0 { "::=" } else { "|" };
            let mut lead = vec![(ALTERNATIVES - 1 - sign.len(), Line::of(sign, Style::Note))];
            let remark = Line::words(&grammar::meaning(production, self.options), Style::Rule)
                .then(self.remarks(document, production));
            if ALTERNATIVES + measure.line(&form) < remarks {
                lead.push((ALTERNATIVES, form));
            } else {
                document.paragraph(std::mem::take(&mut lead), ALTERNATIVES, form)?;
            }
            document.paragraph(lead, remarks, remark)?;
        }
        Ok(())
    }

    fn remarks(&self, document: &Document, production: &Production) -> Line {
        let level =
            grammar::precedence(production).map(|level| match grammar::grouping(production) {
                Some("left") => msg!("render-left", level = level.to_string()),
                Some(_) => msg!("render-right", level = level.to_string()),
                None => msg!("render-level", level = level.to_string()),
            });
        let open = production.open.then(|| msg!("render-open"));
        let runtime = (production.scope != Usage::Everywhere).then(|| msg!("render-runtime"));
        let said: Vec<String> = [level, open, runtime]
            .iter()
            .flatten()
            .map(|one| one.say(self.options.locale))
            .collect();
        document.words(&Message::plain(&if said.is_empty() {
            String::new()
        } else {
            format!("({})", said.join("; "))
        }))
    }

    fn write_values(&self, document: &mut Document) -> io::Result<()> {
        let alternatives = |forms: Vec<Line>| {
            let bar = |line: Line, mut form: Line| {
                form.0.iter_mut().for_each(|token| token.depth += 1);
                line.with("|", Style::Note).then(form)
            };
            forms.into_iter().reduce(bar).unwrap_or_default()
        };
        let values = self.values();
        let finals = self.finals();
        let initial = self.initial();
        if !values.is_empty() || !finals.is_empty() || initial.is_some() {
            document.heading(&msg!("render-values"))?;
        }
        for (names, forms) in values {
            document.paragraph(
                Vec::new(),
                0,
                names.with("::=", Style::Note).then(alternatives(forms)),
            )?;
        }
        if let Some(initial) = initial {
            document.paragraph(
                Vec::new(),
                0,
                document.words(&msg!("render-initial")).then(initial),
            )?;
        }
        match finals.is_empty() {
            true => Ok(()),
            false => document.paragraph(
                Vec::new(),
                0,
                document.words(&msg!("render-finals")).then(alternatives(finals)),
            ),
        }
    }

    fn gallery(&self, document: &mut Document, rules: &[&WrittenRule]) -> io::Result<()> {
        let semantics = self.semantics;
        let options = self.options;
        let figure = |rule: &&WrittenRule| {
            let conclusion = written_line(semantics, &rule.last_line(), options);
            FigureLayout::new(options).rule(
                &spelled(&rule.name, options),
                written_premises(semantics, rule, options),
                conclusion,
            )
        };
        document.gallery(rules.iter().map(figure).collect())
    }

    fn write_functions(&self, document: &mut Document) -> io::Result<()> {
        for (at, function) in
            self.of_kind(RuleKind::Clause).chunk_by(|a, b| a.name == b.name).enumerate()
        {
            if at == 0 {
                document.heading(&msg!("render-functions"))?
            } else {
                document.gap()
            }
            for clause in function {
                document.paragraph(
                    Vec::new(),
                    0,
                    written_line(self.semantics, &clause.conclusion, self.options),
                )?;
                for premise in written_premises(self.semantics, clause, self.options) {
                    document.paragraph(
                        Vec::new(),
                        4,
                        document.words(&msg!("render-when")).then(premise),
                    )?;
                }
            }
        }
        Ok(())
    }

    fn write_library(&self, document: &mut Document) -> io::Result<()> {
        for (at, (name, term)) in self.library().into_iter().enumerate() {
            if at == 0 {
                document.heading(&msg!("render-library"))?;
            }
            document.paragraph(
                Vec::new(),
                0,
                Line::of(name, Style::Code(Class::Name)).with("=", SYMBOL).then(term),
            )?;
        }
        Ok(())
    }
}
