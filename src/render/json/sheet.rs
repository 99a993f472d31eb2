//! A language's grammar and rules.

use serde::Serialize;

use super::{LineJson, NamedTermJson, RuleJson, lines};
use crate::render::RenderOptions;
use crate::render::grammar::{self, Category, categories};
use crate::render::sheet::Sheet;
use crate::rules::{RuleKind, WrittenRule};
use crate::syntax::{Production, Usage};

#[derive(Debug, Serialize)]
pub struct SheetJson {
    pub language: String,
    pub title: String,
    pub grammar: Vec<CategoryJson>,
    pub values: Vec<SubsetJson>,
    pub finals: Vec<LineJson>,
    pub sugar: Vec<RuleJson>,
    pub judgements: Vec<JudgementJson>,
    pub functions: Vec<RuleJson>,
    pub library: Vec<NamedTermJson>,
}

#[derive(Debug, Serialize)]
pub struct CategoryJson {
    pub metavariables: LineJson,
    pub description: String,
    pub productions: Vec<ProductionJson>,
}

#[derive(Debug, Serialize)]
pub struct ProductionJson {
    pub form: LineJson,
    pub means: String,
    pub precedence: Option<u8>,
    pub groups: Option<&'static str>,
    pub open: bool,
    pub runtime: bool,
}

#[derive(Debug, Serialize)]
pub struct SubsetJson {
    pub metavariables: LineJson,
    pub forms: Vec<LineJson>,
}

#[derive(Debug, Serialize)]
pub struct JudgementJson {
    pub name: String,
    pub form: LineJson,
    pub rules: Vec<RuleJson>,
}

pub fn sheet(sheet: &Sheet) -> SheetJson {
    let Sheet { language, semantics, options } = *sheet;
    let rules = |rules: Vec<&WrittenRule>| -> Vec<RuleJson> {
        rules.into_iter().map(|rule| RuleJson::new(semantics, rule, options)).collect()
    };

    let values = sheet.values().into_iter().map(|(names, forms)| SubsetJson {
        metavariables: LineJson::from(&names),
        forms: lines(&forms),
    });
    let judgements = sheet.judgements().map(|(name, form, own)| JudgementJson {
        name: name.to_string(),
        form: LineJson::from(&form),
        rules: rules(own),
    });
    let library = sheet
        .library()
        .into_iter()
        .map(|(name, term)| NamedTermJson { name: name.to_string(), term: LineJson::from(&term) });

    SheetJson {
        language: language.id().to_string(),
        title: language.definition().title().say(options.locale),
        grammar: categories(semantics, options).iter().map(|own| category(own, options)).collect(),
        values: values.collect(),
        finals: lines(&sheet.finals()),
        sugar: rules(sheet.of_kind(RuleKind::Sugar)),
        judgements: judgements.collect(),
        functions: rules(sheet.of_kind(RuleKind::Clause)),
        library: library.collect(),
    }
}

fn category(category: &Category, options: &RenderOptions) -> CategoryJson {
    CategoryJson {
        metavariables: LineJson::from(&category.metavariables),
        description: category.description.say(options.locale),
        productions: category.productions.iter().map(|own| production(own, options)).collect(),
    }
}

fn production(production: &Production, options: &RenderOptions) -> ProductionJson {
    ProductionJson {
        form: LineJson::from(&grammar::symbols(&production.symbols, options)),
        means: grammar::meaning(production, options),
        precedence: grammar::precedence(production),
        groups: grammar::grouping(production),
        open: production.open,
        runtime: production.scope != Usage::Everywhere,
    }
}
