//! The warning for La Plata's `* / %`, which group to the right.

use rustc_hash::FxHashSet;

use super::MAX_WARNINGS;
use crate::source::{Code, Diagnostic};
use crate::syntax::{Grammar, Term};

/// How many operands of a chain a warning spells out.
const MAX_OPERANDS: usize = 6;

/// One warning for each chain without parentheses that could mean something else read from the left.
pub fn warnings(grammar: &Grammar, program: &Term) -> Vec<Diagnostic> {
    let mut inner_links = FxHashSet::default();
    let mut warnings = Vec::new();
    for term in program.walk().filter(|term| operator(term).is_some()) {
        if warnings.len() == MAX_WARNINGS {
            break;
        } else if inner_links.remove(&term.span()) {
            continue;
        }
        let links: Vec<&Term> = std::iter::successors(Some(term), |link| next_link(link)).collect();
        inner_links.extend(links[1..].iter().map(|link| link.span()));
        if links.len() > 1 && links.iter().any(|link| link.constructor() != "Mul") {
            warnings.push(warning(grammar, &links));
        }
    }
    warnings
}

fn operator(term: &Term) -> Option<&'static str> {
    match term.constructor() {
        "Mul" => Some("*"),
        "Div" => Some("/"),
        "Mod" => Some("%"),
        _ => None,
    }
}

/// The right operand, if it goes on with the chain. A closing parenthesis would end after it.
fn next_link(link: &Term) -> Option<&Term> {
    link.args()
        .last()
        .filter(|right| operator(right).is_some() && right.span().end == link.span().end)
}

fn warning(grammar: &Grammar, links: &[&Term]) -> Diagnostic {
    let operand = |term: &Term| match term.constructor() {
        "NCte" | "Variable" | "UMinus" => grammar.print(term, 30),
        _ => format!("({})", grammar.print(term, 30)),
    };
    let shown = &links[..links.len().min(MAX_OPERANDS - 1)];
    let mut operands: Vec<String> = shown.iter().map(|link| operand(&link.args()[0])).collect();
    let last = &shown[shown.len() - 1].args()[1];
    operands.push(if shown.len() < links.len() { "…".to_string() } else { operand(last) });

    let mut right = operands[0].clone();
    let mut left = "(".repeat(shown.len() - 1) + &operands[0];
    for (at, (link, operand)) in shown.iter().zip(&operands[1..]).enumerate() {
        let (opener, closer) = if at + 1 < shown.len() { ("(", ")") } else { ("", "") };
        let operator = operator(link).unwrap_or_default();
        right += &format!(" {operator} {opener}{operand}");
        left += &format!(" {operator} {operand}{closer}");
    }
    right += &")".repeat(shown.len() - 1);
    Diagnostic::warning(Code::fixed("grouping"), msg!("languages-lis-grouping"))
        .at(links[0].span())
        .labelled(msg!("languages-lis-grouping-label", grouped = right))
        .hint(msg!("languages-lis-grouping-hint", grouped = left))
}
