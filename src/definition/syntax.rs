//! The syntax half of a definition: all that running a program needs, read at once.

use super::blocks::{Block, Cursor, mistake};
use super::respelling::OtherSpelling;
use super::symbols::{self, unknown_metavariable};
use super::{forms, production};
use crate::rules::Declarations;
use crate::source::{Diagnostic, Message, Source, Span};
use crate::syntax::{
    Grammar, Mistake, Name, Part, Production, Sort, SortId, SortKind, Subset, Template, TreeStyle,
    Usage,
};

pub const KEYWORDS: [&str; 34] = [
    "paso",
    "language",
    "extends",
    "title",
    "comment",
    "letters",
    "initials",
    "negative",
    "postfix",
    "verbatim",
    "trees",
    "names",
    "numbers",
    "numerals",
    "start",
    "syntax",
    "mistake",
    "spell",
    "alias",
    "strings",
    "map",
    "context",
    "set",
    "contexts",
    "initial",
    "values",
    "booleans",
    "judgement",
    "final",
    "function",
    "library",
    "rule",
    "sugar",
    "remove",
];

/// So that the parser's tables stay small whatever a definition says.
const MAX_PRODUCTIONS: usize = 500;
const MAX_SORTS: usize = 60;

/// A grammar in the making. It reads the definitions of a chain of `extends` one by one, the oldest first.
pub struct Builder {
    pub grammar: Grammar,
    pub declared: Declarations,
    /// The constructors that `remove syntax` took out of programs.
    pub removed: Vec<Name>,
    pub respellings: Vec<OtherSpelling>,
    /// The `read` lines. They are no part of the language, so they join the grammar last.
    pub readings: Vec<Production>,
    /// Each `optional` line, as its judgement's name and its metavariable.
    pub optional: Vec<(String, String)>,
    /// How many of the sorts come from the definitions that this one extends.
    pub inherited_sorts: usize,
    start: Option<SortId>,
}

impl Builder {
    pub fn new() -> Builder {
        let mut grammar = Grammar::default();
        for (description, kind) in [
            (msg!("definition-a-name"), SortKind::Name),
            (msg!("definition-a-number"), SortKind::Number),
        ] {
            grammar.sorts.push(Sort { metavariables: Vec::new(), description, kind });
        }
        Builder {
            grammar,
            declared: Declarations::default(),
            removed: Vec::new(),
            respellings: Vec::new(),
            readings: Vec::new(),
            optional: Vec::new(),
            inherited_sorts: 0,
            start: None,
        }
    }

    /// Adds one definition. Its blocks may come in any order.
    pub fn layer(&mut self, source: &Source, blocks: &[&Block]) -> Result<(), Diagnostic> {
        self.inherited_sorts = self.grammar.sorts.len();
        self.declared.texts.push(source.clone());
        let mut sorts = Vec::new();
        let with = |keywords: &'static [&str]| {
            blocks
                .iter()
                .copied()
                .filter(move |block| keywords.contains(&source.slice(block.keyword)))
        };
        for block in with(&["names", "numbers", "strings", "syntax"]) {
            sorts.push((block, self.declare_sort(source, block)?));
        }
        with(&["values", "contexts"]).try_for_each(|block| self.declare_subset(source, block))?;
        with(&["map", "context", "set"])
            .try_for_each(|block| self.declare_collection(source, block))?;
        if let Some(block) = blocks.last().filter(|_| self.grammar.sorts.len() > MAX_SORTS) {
            return Err(mistake(
                block.keyword,
                msg!("definition-too-many-sorts", most = MAX_SORTS),
            ));
        }
        with(&["remove"]).try_for_each(|block| self.remove(Cursor::new(source, block.head)))?;
        let inherited = self.grammar.productions.len();
        let mut own = Vec::new();
        for (block, sort) in sorts {
            for &line in &block.body {
                if inherited + own.len() + self.readings.len() >= MAX_PRODUCTIONS {
                    return Err(mistake(
                        line,
                        msg!("definition-too-many-productions", most = MAX_PRODUCTIONS),
                    ));
                }
                let production = production::read(&self.grammar, sort, Cursor::new(source, line))?;
                if production.scope == Usage::Judgements {
                    self.readings.push(production);
                } else {
                    own.push((line, production));
                }
            }
        }
        self.add_productions(own)?;
        blocks.iter().try_for_each(|block| self.directive(source, block))?;
        forms::judgements(self, source, with(&["judgement", "judgment"]))
    }

    pub fn sort_of(&self, source: &Source, word: Span) -> Result<SortId, Diagnostic> {
        let found = self.grammar.metavariable(source.slice(word));
        found.map(|(sort, _)| sort).ok_or_else(|| unknown_metavariable(source.slice(word), word))
    }

    pub fn next_sort(&self, cursor: &mut Cursor) -> Result<SortId, Diagnostic> {
        self.sort_of(cursor.source, cursor.need(msg!("definition-a-metavariable"))?)
    }

    pub fn declare(
        &mut self,
        source: &Source,
        words: &[Span],
        sort: SortId,
        subset: Option<usize>,
    ) -> Result<(), Diagnostic> {
        for &word in words {
            let name = source.slice(word);
            match self.grammar.metavariable(name) {
                _ if !name.chars().all(char::is_alphabetic) => {
                    return Err(mistake(word, msg!("definition-bad-metavariable")));
                }
                None => self.grammar.declare_metavariable(name, sort, subset),
                Some(known) if known == (sort, subset) => {}
                Some((other, _)) => {
                    let what = self.grammar.sorts[other].description.clone();
                    return Err(mistake(
                        word,
                        msg!("definition-metavariable-taken", word = name, what = what),
                    ));
                }
            }
        }
        Ok(())
    }

    pub fn new_sort(&mut self, description: Message, kind: SortKind) -> SortId {
        self.grammar.sorts.push(Sort { metavariables: Vec::new(), description, kind });
        self.grammar.sorts.len() - 1
    }

    /// `names x y`, `numbers n` or `syntax e "an expression"`
    fn declare_sort(&mut self, source: &Source, block: &Block) -> Result<SortId, Diagnostic> {
        let mut cursor = Cursor::new(source, block.head);
        let mut words = vec![cursor.need(msg!("definition-a-metavariable"))?];
        words.extend(cursor.words());
        let first = source.slice(words[0]);
        let description = cursor.message()?;
        cursor.finish()?;
        let sort = match (source.slice(block.keyword), self.grammar.metavariable(first)) {
            ("names", _) => self.names_sort(source, &mut words)?,
            ("strings", _) => self.strings_sort(),
            ("numbers", _) => Grammar::NUMBERS,
            (_, Some((sort, _)))
                if matches!(self.grammar.sorts[sort].kind, SortKind::Tree | SortKind::Helper) =>
            {
                sort
            }
            _ => self.new_sort(msg!("definition-a-term-of", sort = first), SortKind::Helper),
        };
        self.declare(source, &words, sort, None)?;
        if let Some(description) = description {
            self.grammar.sorts[sort].description = description;
        }
        Ok(sort)
    }

    /// The sort of a `names` line. If that ends in `written 'a`, those two words are taken off.
    fn names_sort(&mut self, source: &Source, words: &mut Vec<Span>) -> Result<SortId, Diagnostic> {
        let [_, .., keyword, example] = words[..] else { return Ok(Grammar::NAMES) };
        if source.slice(keyword) != "written" {
            return Ok(Grammar::NAMES);
        }
        let shown = source.slice(example);
        let sigil = shown.trim_end_matches(char::is_alphanumeric);
        if sigil.is_empty() || sigil.contains(char::is_alphanumeric) {
            let what = Message::code("names a b written 'a");
            return Err(mistake(example, msg!("definition-expected", what = what)));
        }

        words.truncate(words.len() - 2);
        if let Some((known, _)) = self.declared.sigils.iter().find(|(_, own)| own == sigil) {
            return Ok(*known);
        }
        let sort = self.new_sort(msg!("definition-a-name-like", example = shown), SortKind::Name);
        self.declared.sigils.push((sort, sigil.to_string()));
        Ok(sort)
    }

    fn strings_sort(&mut self) -> SortId {
        let known = self.grammar.lexical.strings;
        let sort =
            known.unwrap_or_else(|| self.new_sort(msg!("definition-a-string"), SortKind::Helper));
        *self.grammar.lexical.strings.insert(sort)
    }

    /// `values v w of e` or `contexts E of e`
    fn declare_subset(&mut self, source: &Source, block: &Block) -> Result<(), Diagnostic> {
        let keyword = source.slice(block.keyword);
        let has_hole = keyword == "contexts";
        let mut cursor = Cursor::new(source, block.head);
        let whole = cursor.rest;
        let words = cursor.words();
        let (names, sort) = match &words[..] {
            [names @ .., of, sort] if !names.is_empty() && source.slice(*of) == "of" => {
                (names, self.sort_of(source, *sort)?)
            }
            _ => {
                return Err(mistake(
                    whole,
                    msg!(
                        "definition-expected",
                        what = Message::code(if has_hole {
                            "contexts E of e"
                        } else {
                            "values v of e"
                        })
                    ),
                ));
            }
        };
        let subset = self
            .grammar
            .metavariable(source.slice(names[0]))
            .and_then(|(_, subset)| subset)
            .unwrap_or_else(|| {
                self.grammar.subsets.push(Subset { metavariables: Vec::new(), sort, has_hole });
                self.grammar.subsets.len() - 1
            });
        self.declare(source, names, sort, Some(subset))
    }

    /// `remove syntax While` or `remove judgement typing`. Rules are removed with the rules half.
    fn remove(&mut self, mut cursor: Cursor) -> Result<(), Diagnostic> {
        let error = cursor.expected(Message::OneOf(
            ["rule", "syntax", "judgement", "library"].map(Message::code).into(),
        ));
        let kind = cursor.word().map_or("", |word| cursor.source.slice(word));
        if !matches!(kind, "rule" | "syntax" | "judgement" | "library") {
            return Err(error);
        }
        for word in cursor.words() {
            let name = cursor.source.slice(word).trim_end_matches(',');
            let missing = || mistake(word, msg!("definition-nothing-to-remove", name = name));
            if kind == "judgement" {
                let at = self
                    .declared
                    .judgements
                    .iter()
                    .position(|form| form.name == name)
                    .ok_or_else(missing)?;
                self.declared.judgements.remove(at);
                self.respellings.retain(|old| old.judgement != name);
            } else if kind == "syntax" {
                let known = || self.grammar.productions.iter().filter_map(Production::constructor);
                let found = known().find(|known| known.as_str() == name).cloned();
                let found =
                    found.ok_or_else(|| missing().suggest(name, known().map(Name::as_str)))?;
                // The inherited rules may still build it, so it stays as a run-time form.
                let productions = self.grammar.productions.iter_mut();
                productions
                    .filter(|p| p.constructor() == Some(&found))
                    .for_each(|p| p.scope = Usage::Runtime);
                self.removed.push(found);
            }
        }
        Ok(())
    }

    /// Adds a definition's own productions. One with an inherited constructor takes its place.
    fn add_productions(&mut self, own: Vec<(Span, Production)>) -> Result<(), Diagnostic> {
        for (at, (line, new)) in own.iter().enumerate().filter(|(_, (_, new))| new.constructs) {
            let same =
                |old: &Production| old.sort == new.sort && old.constructor() == new.constructor();
            if let Some((first, _)) = own[..at].iter().find(|(_, old)| old.constructs && same(old))
            {
                let name = new.constructor().map_or("", Name::as_str);
                return Err(mistake(*line, msg!("definition-constructor-twice", name = name))
                    .also(*first, msg!("definition-first-here"))
                    .hint(msg!("definition-constructor-twice-hint")));
            }
            let arity = |p: &Production| {
                if let Template::Node(_, args) = &p.template { args.len() } else { 0 }
            };
            self.grammar
                .productions
                .retain(|old| !(same(old) && (old.constructs || arity(old) != arity(new))));
            self.readings.retain(|old| !(same(old) && arity(old) != arity(new)));
            self.grammar.sorts[new.sort].kind = SortKind::Tree;
            self.removed.retain(|name| Some(name) != new.constructor());
        }
        for (line, production) in own {
            if lone_sorts(&production).any(|inner| self.can_be_only(inner, production.sort)) {
                return Err(mistake(line, msg!("definition-circular-production")));
            }
            self.grammar.productions.push(production);
        }
        Ok(())
    }

    /// Whether a term of sort `outer` can be a term of sort `inner` with no token around it.
    fn can_be_only(&self, outer: SortId, inner: SortId) -> bool {
        let mut reached = vec![outer];
        let mut next = 0;
        while let Some(&sort) = reached.get(next) {
            for found in
                self.grammar.productions.iter().filter(|p| p.sort == sort).flat_map(lone_sorts)
            {
                reached.extend((!reached.contains(&found)).then_some(found));
            }
            next += 1;
        }
        reached.contains(&inner)
    }

    fn directive(&mut self, source: &Source, block: &Block) -> Result<(), Diagnostic> {
        let keyword = source.slice(block.keyword);
        let mut cursor = Cursor::new(source, block.head);
        let has_body = matches!(
            keyword,
            "syntax"
                | "values"
                | "contexts"
                | "judgement"
                | "judgment"
                | "function"
                | "library"
                | "rule"
                | "sugar"
        );
        let words = || cursor.text().split_whitespace();
        let lexical = &mut self.grammar.lexical;
        match (keyword, &words().take(3).collect::<Vec<_>>()[..]) {
            ("comment", [opener]) => lexical.line_comments.push(opener.to_string()),
            ("comment", [opener, closer]) => {
                lexical.block_comments.push((opener.to_string(), closer.to_string()))
            }
            ("comment", _) => return Err(cursor.expected(msg!("definition-a-comment"))),
            ("letters", _) => lexical.letters.extend(words().flat_map(str::chars)),
            ("initials", _) => lexical.initials.extend(words().flat_map(str::chars)),
            ("postfix", _) => lexical.postfix.extend(words().map(String::from)),
            ("negative", [sign]) if sign.chars().count() == 1 => {
                lexical.negative = sign.chars().next()
            }
            ("negative", _) => return Err(cursor.expected(Message::code("-"))),
            ("verbatim", _) => lexical.is_verbatim = cursor.finish().map(|()| true)?,
            ("trees", ["ml"]) => self.grammar.tree_style = TreeStyle::Ml,
            ("trees", ["haskell"]) => self.grammar.tree_style = TreeStyle::Haskell,
            ("trees", _) => {
                return Err(
                    cursor.expected(Message::OneOf(["haskell", "ml"].map(Message::code).into()))
                );
            }
            ("numerals", _) => {
                self.grammar.numerals = Some((self.unary(&mut cursor)?, self.unary(&mut cursor)?))
            }
            ("start", _) => self.start = Some(self.start_sort(cursor)?),
            ("mistake", _) => self.grammar.mistakes.push(read_mistake(cursor)?),
            ("spell", [token, "as", _]) => lexical
                .other_spellings
                .extend(words().skip(2).map(|other| (token.to_string(), other.to_string()))),
            ("spell", _) => return Err(cursor.expected(Message::code("spell ⇓ as ⇓exp"))),
            ("booleans", _) => self.declared.booleans = Some(self.next_sort(&mut cursor)?),
            ("function", _) => forms::function(self, cursor)?,
            _ if KEYWORDS.contains(&keyword) || keyword == "judgment" => {}
            _ => {
                let error =
                    mistake(block.keyword, msg!("definition-unknown-block", word = keyword));
                return Err(error.suggest(keyword, KEYWORDS).hint(if keyword.starts_with('#') {
                    msg!("definition-comment-hint")
                } else {
                    msg!("definition-indent-hint")
                }));
            }
        }
        match block.body.first() {
            Some(&line) if !has_body => {
                Err(mistake(line, msg!("definition-no-body", word = keyword)))
            }
            _ => Ok(()),
        }
    }

    /// The next word, which must be a constructor with one argument.
    fn unary(&self, cursor: &mut Cursor) -> Result<Name, Diagnostic> {
        let error = cursor.expected(msg!("definition-a-unary-constructor"));
        let name = cursor.word().map(|word| cursor.source.slice(word));
        let unary =
            self.grammar.productions.iter().filter(|p| p.constructs && p.children().count() == 1);
        unary
            .filter_map(Production::constructor)
            .find(|known| Some(known.as_str()) == name)
            .cloned()
            .ok_or(error)
    }

    /// `start c`, or `start e...` where a file holds several programs.
    fn start_sort(&mut self, mut cursor: Cursor) -> Result<SortId, Diagnostic> {
        let error = cursor.expected(msg!("definition-a-metavariable"));
        let written = symbols::read_some(&self.grammar, &mut cursor)?;
        let [only] = &written[..] else { return Err(error) };
        let item = only.symbol.slot().ok_or(error)?.sort;
        self.declared.program = item;
        if let Part::Child(_) = only.symbol.part {
            return Ok(item);
        }
        let sort = self.new_sort(self.grammar.sorts[item].description.clone(), SortKind::Helper);
        self.grammar.productions.push(Production::new(
            sort,
            vec![only.symbol.clone()],
            Template::Child(0),
        ));
        Ok(sort)
    }

    /// Settles the start, which is the first sort with productions unless `start` names another.
    pub fn finish(&mut self) -> Option<()> {
        if self.start.is_none() {
            self.declared.program = self.grammar.productions.first()?.sort;
        }
        self.grammar.start = self.start.unwrap_or(self.declared.program);
        Some(())
    }
}

/// The sorts of the children that can make up the production all by themselves.
fn lone_sorts(production: &Production) -> impl Iterator<Item = SortId> {
    let required = production.symbols.iter().filter(|symbol| !symbol.is_optional()).count();
    let alone = production
        .symbols
        .iter()
        .filter(move |symbol| required == usize::from(!symbol.is_optional()));
    alone.filter_map(|symbol| Some(symbol.slot()?.sort))
}

/// `mistake = for :=`, or `mistake define "there is no define"`
fn read_mistake(mut cursor: Cursor) -> Result<Mistake, Diagnostic> {
    let source = cursor.source;
    let token = |cursor: &mut Cursor| {
        cursor.need(msg!("definition-a-token")).map(|word| source.slice(word).to_string())
    };
    let written = token(&mut cursor)?;
    let meant = if cursor.at_string() {
        None
    } else {
        Some(cursor.need_keyword("for").and_then(|()| token(&mut cursor))?)
    };
    let hint = cursor.message()?;
    cursor.finish().map(|()| Mistake { written, meant, hint })
}
