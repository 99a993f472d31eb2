//! Reads one line of a `syntax` block: its kind, its symbols, its meaning and its attributes.

use super::blocks::{Cursor, mistake};
use super::symbols::{self, WrittenSymbol, read_level};
use crate::source::{Diagnostic, Message, Span};
use crate::syntax::{
    Binder, Grammar, Name, Part, Production, SortId, Template, Usage, cost, level,
};

pub const ATTRIBUTES: [&str; 7] =
    ["@left", "@right", "@level", "@open", "@binds", "@runtime", "@avoid"];
const MAX_TEMPLATE_DEPTH: usize = 50;

pub fn read(grammar: &Grammar, sort: SortId, mut cursor: Cursor) -> Result<Production, Diagnostic> {
    let first = cursor.need(msg!("definition-a-constructor"))?;
    let kind = cursor.source.slice(first);
    let is_notation = matches!(kind, "also" | "write" | "read");
    let is_constructor = kind.starts_with(char::is_uppercase)
        && kind.chars().all(|c| c.is_alphanumeric() || c == '_');
    if !(is_notation || is_constructor || kind == "group") {
        return Err(mistake(
            first,
            msg!("definition-expected", what = msg!("definition-a-constructor")),
        )
        .hint(msg!("definition-production-hint")));
    }
    let written = symbols::read(grammar, &mut cursor)?;
    let mut production = Production::new(
        sort,
        written.iter().map(|w| w.symbol.clone()).collect(),
        Template::Child(0),
    );
    if is_notation {
        cursor.need_keyword("means")?;
        production.template = template(&production, &mut cursor, 0)?;
        production.printed = kind == "write";
    } else if is_constructor {
        production.template = Template::applying(kind, production.children().count());
        production.constructs = true;
    } else {
        let inside: Vec<_> = production.children().collect();
        if !matches!(inside[..], [only] if matches!(only.part, Part::Child(slot) if slot.sort == sort))
        {
            return Err(mistake(first, msg!("definition-bad-group")));
        }
        production.groups = true;
    }
    let precedence = attributes(&mut production, &mut cursor)?;
    set_levels(&mut production, &written, precedence);
    if kind == "read" {
        production.scope = Usage::Judgements;
        production.cost = cost::FALLBACK;
    }
    Ok(production)
}

#[derive(Clone, Copy)]
enum Precedence {
    Left(u8),
    Right(u8),
    Level(u8),
    Open(u8),
}

fn attributes(
    production: &mut Production,
    cursor: &mut Cursor,
) -> Result<Option<Precedence>, Diagnostic> {
    let mut precedence = None;
    while let Some(word) = cursor.word() {
        match cursor.source.slice(word) {
            "@left" => precedence = Some(Precedence::Left(read_level(cursor)?)),
            "@right" => precedence = Some(Precedence::Right(read_level(cursor)?)),
            "@level" => precedence = Some(Precedence::Level(read_level(cursor)?)),
            "@open" if cursor.text().starts_with(char::is_numeric) => {
                precedence = Some(Precedence::Open(read_level(cursor)?))
            }
            "@open" => precedence = Some(Precedence::Open(level::ATOM)),
            "@runtime" => production.scope = Usage::Runtime,
            "@avoid" => production.avoided = true,
            "@binds" if production.constructs => {
                let binder = binder(production, cursor)?;
                production.binders.push(binder);
            }
            other => {
                let known = Message::OneOf(ATTRIBUTES.map(Message::code).into());
                return Err(mistake(word, msg!("definition-expected", what = known))
                    .suggest(other, ATTRIBUTES));
            }
        }
    }
    Ok(precedence)
}

/// `x in M N`
fn binder(production: &Production, cursor: &mut Cursor) -> Result<Binder, Diagnostic> {
    let word = cursor.need(msg!("definition-a-metavariable"))?;
    let names = child(production, cursor, word)?;
    cursor.need_keyword("in")?;
    let mut bodies = Vec::new();
    while bodies.is_empty() || !(cursor.is_done() || cursor.text().starts_with('@')) {
        let word = cursor.need(msg!("definition-a-metavariable"))?;
        bodies.push(child(production, cursor, word)?);
    }
    Ok(Binder { names, bodies })
}

/// The position of the one child that a word names.
fn child(production: &Production, cursor: &Cursor, word: Span) -> Result<usize, Diagnostic> {
    let name = cursor.source.slice(word);
    let mut named = production.children().enumerate().filter(|(_, symbol)| symbol.text == name);
    match (named.next(), named.next()) {
        (Some((at, _)), None) => Ok(at),
        (None, _) => Err(mistake(word, msg!("definition-not-a-child", word = name))),
        _ => Err(mistake(word, msg!("definition-child-twice", word = name))
            .hint(msg!("definition-child-twice-hint", word = name))),
    }
}

/// Gives the production its level, and a level to each operand at its edges that has its own sort.
fn set_levels(
    production: &mut Production,
    written: &[WrittenSymbol],
    precedence: Option<Precedence>,
) {
    let Some(last) = written.len().checked_sub(1) else { return };
    let is_operand = |at: usize| matches!(written[at].symbol.part, Part::Child(slot) if slot.sort == production.sort);
    let (own, left, right) = match precedence {
        Some(Precedence::Left(own)) => (own, own, own + 1),
        Some(Precedence::Right(own)) => (own, own + 1, own),
        Some(Precedence::Level(own)) => (own, own + 1, own + 1),
        Some(Precedence::Open(own)) => (own, own, 0),
        // With no precedence an infix form is ambiguous, which the parser shows when it matters.
        None if is_operand(0) && is_operand(last) => (0, 0, 0),
        None if is_operand(0) => (level::TIGHT, level::TIGHT, 0),
        None => (level::ATOM, 0, 0),
    };
    production.level = own;
    production.open = match precedence {
        Some(precedence) => matches!(precedence, Precedence::Open(_)),
        None => is_operand(last) && !is_operand(0),
    };
    for (at, level) in [(0, left), (last, right)] {
        if let Part::Child(slot) = &mut production.symbols[at].part
            && slot.sort == production.sort
            && !written[at].has_level
        {
            slot.level = level;
        }
    }
}

/// `Cond(b, c, Skip)`, `(x, e)`, `[c]`, `"+"`, `0` or `pair.1`
fn template(
    production: &Production,
    cursor: &mut Cursor,
    depth: usize,
) -> Result<Template, Diagnostic> {
    let error = cursor.expected(msg!("definition-a-tree"));
    if depth > MAX_TEMPLATE_DEPTH {
        return Err(error);
    }
    let parts = |cursor: &mut Cursor, closer: &str| {
        let mut parts = Vec::new();
        while !cursor.eat(closer) {
            if !parts.is_empty() && !cursor.eat(",") {
                return Err(cursor
                    .expected(Message::OneOf(vec![Message::code(","), Message::code(closer)])));
            }
            parts.push(template(production, cursor, depth + 1)?);
        }
        Ok(parts)
    };
    if let Some(name) = cursor.string()? {
        return Ok(Template::Name(Name::new(&name)));
    } else if cursor.eat("[") {
        return Ok(Template::List(parts(cursor, "]")?));
    } else if cursor.eat("(") {
        return Ok(Template::Node(Name::new("()"), parts(cursor, ")")?));
    }
    let span = cursor.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '\''));
    let word = cursor.source.slice(span);
    if word.starts_with(|c: char| c.is_ascii_digit()) || word.is_empty() {
        return word.parse().map(Template::Int).map_err(|_| error);
    }
    let is_child = production.children().any(|symbol| symbol.text == word);
    if !is_child && (word.starts_with(char::is_uppercase) || matches!(word, "true" | "false")) {
        let args = if cursor.eat("(") { parts(cursor, ")")? } else { Vec::new() };
        return Ok(Template::Node(Name::new(word), args));
    }
    let at = child(production, cursor, span)?;
    if cursor.eat(".") {
        Ok(Template::Argument(at, usize::from(read_level(cursor)?).saturating_sub(1)))
    } else {
        Ok(Template::Child(at))
    }
}
