//! Reads the `map`, `context` and `set` lines.

use super::blocks::{Block, Cursor, mistake};
use super::symbols;
use super::syntax::Builder;
use crate::rules::{ContextForm, MapStyle};
use crate::source::{Diagnostic, Message, Source, Span};
use crate::syntax::{Part, SortId, SortKind, Symbol};

impl Builder {
    pub fn declare_collection(&mut self, source: &Source, block: &Block) -> Result<(), Diagnostic> {
        let keyword = source.slice(block.keyword);
        let preposition = if keyword == "map" { "from" } else { "of" };
        let mut cursor = Cursor::new(source, block.head);
        let mut names = vec![cursor.need(msg!("definition-a-metavariable"))?];
        while cursor.text().split_whitespace().next().is_some_and(|word| word != preposition) {
            names.extend(cursor.word());
        }
        cursor.need_keyword(preposition)?;

        let name = source.slice(names[0]);
        let sort = match keyword {
            "map" => self.map(name, cursor)?,
            _ => self.context(name, keyword == "set", cursor)?,
        };
        self.declare(source, &names, sort, None)
    }

    /// A new sort, or the inherited map or context with this name, made anew.
    fn collection_sort(&mut self, name: &str, description: Message, kind: SortKind) -> SortId {
        let maps = self.declared.maps.iter().map(|(sort, _)| *sort);
        let mut all = maps.chain(self.declared.contexts.iter().map(|context| context.sort));
        let is_it = |sort: &SortId| {
            *sort < self.inherited_sorts && self.grammar.metavariable(name) == Some((*sort, None))
        };
        let Some(sort) = all.find(is_it) else { return self.new_sort(description, kind) };

        self.declared.maps.retain(|(old, _)| *old != sort);
        self.declared.contexts.retain(|old| old.sort != sort);
        self.grammar.sorts[sort].description = description;
        self.grammar.sorts[sort].kind = kind;
        sort
    }

    /// `x to n written [σ|x:n]`
    fn map(&mut self, name: &str, mut cursor: Cursor) -> Result<SortId, Diagnostic> {
        let key = self.next_sort(&mut cursor)?;
        cursor.need_keyword("to")?;
        let value = self.next_sort(&mut cursor)?;
        if !cursor.is_done() {
            cursor.need_keyword("written")?;
        }

        let description = msg!("definition-a-map", sort = name);
        let sort = self.collection_sort(name, description, SortKind::Map { key, value });
        self.declared.maps.push((sort, MapStyle::like(cursor.text())));
        Ok(sort)
    }

    /// `A`, `x = v` or `x:T empty ∅`
    fn context(
        &mut self,
        name: &str,
        is_set: bool,
        mut cursor: Cursor,
    ) -> Result<SortId, Diagnostic> {
        let mut empty = None;
        if let Some((item, token)) = cursor.text().rsplit_once(" empty ") {
            let mut rest = Cursor::new(
                cursor.source,
                Span { start: cursor.rest.end - token.len() as u32, ..cursor.rest },
            );
            empty = Some(cursor.source.slice(rest.need(msg!("definition-a-token"))?).to_string());
            rest.finish()?;
            cursor = Cursor::new(cursor.source, cursor.take(item.len()));
        }

        let whole = cursor.rest;
        let written = symbols::read_some(&self.grammar, &mut cursor)?;
        cursor.finish()?;
        let item: Vec<Symbol> = written.into_iter().map(|written| written.symbol).collect();
        let parts: Vec<_> =
            item.iter().filter(|symbol| symbol.is_child()).map(|symbol| &symbol.part).collect();
        if !matches!(parts[..], [Part::Child(_)] | [Part::Child(_), Part::Child(_)]) {
            return Err(
                mistake(whole, msg!("definition-bad-item")).hint(msg!("definition-bad-item-hint"))
            );
        }

        let sort =
            self.collection_sort(name, msg!("definition-a-context", sort = name), SortKind::Tree);
        self.declared.contexts.push(ContextForm { sort, is_set, item, empty });
        Ok(sort)
    }
}
