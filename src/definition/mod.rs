//! Reads a `.paso` file into a grammar and rules.
//!
//! The syntax half is read at once, and the rules half when a command first needs it.

mod blocks;
mod collections;
mod forms;
mod highlight;
mod metavariables;
mod premises;
mod production;
mod respelling;
mod rulebook;
mod sides;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use blocks::{Block, Cursor, mistake};
pub use highlight::highlight;
use syntax::Builder;

use crate::rules::{Book, Semantics, Signature, WrittenRule};
use crate::source::{Diagnostic, Message, Source};
use crate::syntax::{Grammar, Mode, Name, Term};

/// The version of the `.paso` format that this paso writes and reads.
const VERSION: &str = "1";

/// Finds the definition that an `extends` names.
pub type Resolver<'a> = dyn FnMut(&str) -> Result<Arc<Definition>, Diagnostic> + 'a;

/// A language, as its file defines it.
pub struct Definition {
    id: String,
    title: Message,
    source: Source,
    blocks: Vec<Block>,
    parent: Option<Arc<Definition>>,
    grammar: Arc<Grammar>,
    signature: Arc<Signature>,
    /// The constructors that `remove syntax` took out of programs.
    removed: Vec<Name>,
    semantics: OnceLock<Result<Semantics, Diagnostic>>,
}

impl Definition {
    pub fn read(source: &Source, resolve: &mut Resolver) -> Result<Definition, Diagnostic> {
        Self::read_unplaced(source, resolve).map_err(|error| error.within(source))
    }

    fn read_unplaced(source: &Source, resolve: &mut Resolver) -> Result<Definition, Diagnostic> {
        let blocks = blocks::split(source)?;
        let header = check_version(source, &blocks)?;
        let head = |keyword: &str| {
            let mut found = blocks.iter().filter(|block| source.slice(block.keyword) == keyword);
            match (found.next(), found.next()) {
                (_, Some(second)) => {
                    Err(mistake(second.keyword, msg!("definition-twice", word = keyword)))
                }
                (first, None) => Ok(first.map(|block| Cursor::new(source, block.head))),
            }
        };
        let mut named = head("language")?
            .ok_or_else(|| mistake(header.first_line(), msg!("definition-no-name")))?;
        let id = source.slice(named.need(msg!("definition-a-name"))?).to_string();
        named.finish()?;
        let title = match head("title")? {
            Some(mut cursor) => cursor.message()?.unwrap_or_else(|| Message::plain(cursor.text())),
            None => Message::plain(&id),
        };
        let parent = head("extends")?.map(|cursor| extended(cursor, resolve)).transpose()?;

        let mut builder = Builder::new();
        let ancestors: Vec<&Definition> =
            parent.iter().flat_map(|parent| parent.lineage()).collect();
        ancestors.iter().rev().try_for_each(|ancestor| {
            builder.layer(&ancestor.source, &ancestor.inherited_blocks())
        })?;
        builder.layer(source, &blocks.iter().collect::<Vec<_>>())?;
        builder
            .finish()
            .ok_or_else(|| mistake(header.first_line(), msg!("definition-no-syntax")))?;
        let Builder { mut grammar, declared, removed, respellings, readings, optional, .. } =
            builder;
        let signature = Arc::new(Signature::declare(&mut grammar, declared));
        grammar.productions.extend(readings);
        for (judgement, map) in &optional {
            respelling::leave_out(&mut grammar, &signature, judgement, map);
        }
        respelling::add(&mut grammar, &signature, &respellings)?;
        let source = source.clone();
        let grammar = Arc::new(grammar);
        Ok(Definition {
            id,
            title,
            source,
            blocks,
            parent,
            grammar,
            signature,
            removed,
            semantics: OnceLock::new(),
        })
    }

    pub fn id(&self) -> &str {
        &self.id
    }

    pub fn title(&self) -> &Message {
        &self.title
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// This definition, the one it extends, and so on.
    pub fn lineage(&self) -> impl Iterator<Item = &Definition> {
        std::iter::successors(Some(self), |definition| definition.parent.as_deref())
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// Reads a program. Where a file may hold several, the term is a list of them.
    pub fn parse(&self, source: &Source) -> Result<Term, Diagnostic> {
        self.grammar.parse(source)
    }

    /// The programs in what [`Definition::parse`] gave.
    pub fn programs(&self, parsed: &Term) -> Vec<Term> {
        if self.grammar.start == self.signature.program {
            vec![parsed.clone()]
        } else {
            parsed.items().cloned().collect()
        }
    }

    fn blocks_of<'a>(&'a self, keyword: &'a str) -> impl Iterator<Item = &'a Block> {
        self.blocks.iter().filter(move |block| self.source.slice(block.keyword) == keyword)
    }

    /// The names of this file's own `library` entries.
    pub fn library_names(&self) -> impl Iterator<Item = &str> {
        self.blocks_of("library").map(|block| self.source.slice(block.head))
    }

    /// One of this file's own `library` entries, with no places in it.
    pub fn library(&self, name: &str) -> Option<Term> {
        let block =
            self.blocks_of("library").find(|block| self.source.slice(block.head) == name)?;
        self.library_entry(&self.source, block).ok()
    }

    fn library_entry(&self, text: &Source, block: &Block) -> Result<Term, Diagnostic> {
        let empty = || mistake(block.first_line(), msg!("definition-empty-block"));
        let span = block.body.iter().copied().reduce(|all, line| all.to(line)).ok_or_else(empty)?;
        let parsed = self.grammar.parse_part(text, span, Mode::Program, self.grammar.start, &())?;
        self.programs(&parsed).first().map(Term::unplaced).ok_or_else(empty)
    }

    /// The rules, read and checked on first use.
    pub fn semantics(&self) -> Result<&Semantics, Diagnostic> {
        let read = || {
            let inherited = self.parent.as_deref().map(Definition::inherited_book).transpose()?;
            let book = rulebook::read(self, inherited.unwrap_or_default())?;
            Semantics::new(self.grammar.clone(), self.signature.clone(), book)
        };
        self.semantics.get_or_init(read).as_ref().map_err(Diagnostic::clone)
    }

    fn is_inherited(&self, block: &Block) -> bool {
        let is_judgement = matches!(self.source.slice(block.keyword), "judgement" | "judgment");
        !(is_judgement && forms::is_not_inherited(&self.source, block))
    }

    /// The blocks that a file which extends this one starts from.
    fn inherited_blocks(&self) -> Vec<&Block> {
        self.blocks.iter().filter(|block| self.is_inherited(block)).collect()
    }

    /// The rules that it starts from.
    fn inherited_book(&self) -> Result<Book, Diagnostic> {
        let withheld = self.blocks.iter().filter(|block| !self.is_inherited(block));
        let names = withheld.filter_map(|it| self.source.slice(it.head).split_whitespace().next());
        let withheld: Vec<usize> = names.filter_map(|name| self.signature.named(name)).collect();
        let is_withheld =
            |term: &Term| self.signature.of_term(term).is_some_and(|it| withheld.contains(&it));

        let mut book = self.semantics()?.book().clone();
        let is_kept = |rule: &WrittenRule| !rule.terms().flat_map(Term::walk).any(is_withheld);
        book.rules.retain(is_kept);
        book.variants.retain(|(_, rule)| is_kept(rule));
        Ok(book)
    }
}

/// The first block, which must be `paso 1`.
fn check_version<'a>(source: &Source, blocks: &'a [Block]) -> Result<&'a Block, Diagnostic> {
    let Some(first) = blocks.first().filter(|block| source.slice(block.keyword) == "paso") else {
        let error = match blocks.first() {
            Some(block) => {
                mistake(block.first_line(), msg!("definition-no-version", version = VERSION))
            }
            None => mistake(crate::source::Span::NONE, msg!("syntax-empty", name = source.name())),
        };
        return Err(error.hint(msg!("definition-header-hint", version = VERSION)));
    };
    match source.slice(first.head) {
        VERSION => Ok(first),
        other => Err(mistake(
            first.first_line(),
            msg!("definition-other-version", found = other, version = VERSION),
        )),
    }
}

/// The definition that an `extends` line names, by its id or by a path that may be in quotes.
fn extended(mut cursor: Cursor, resolve: &mut Resolver) -> Result<Arc<Definition>, Diagnostic> {
    let place = cursor.rest;
    if cursor.is_done() {
        return Err(cursor.expected(msg!("definition-a-language")));
    }
    let name = cursor.string()?.unwrap_or_else(|| cursor.text().to_string());
    resolve(&name).map_err(|error| if error.source.is_some() { error } else { error.at(place) })
}
