//! A language's tokens, sorts and productions.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::table::Table;
use super::typography::{ascii, greek_letter};
use super::{Name, Production};
use crate::source::{Diagnostic, Message};

pub type SortId = usize;

/// The three kinds of text that a grammar reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Program,
    /// A judgement about particular terms, as in a derivation.
    Judgement,
    /// A line of a rule, with metavariables and functions.
    Rule,
}

/// A syntactic category, such as commands.
#[derive(Clone, Debug)]
pub struct Sort {
    /// The metavariables that range over it. The sorts that paso adds for its own notation have none.
    pub metavariables: Vec<String>,
    /// What a syntax error calls it.
    pub description: Message,
    pub kind: SortKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortKind {
    Name,
    Number,
    Tree,
    /// It has notations only, and no constructor of its own.
    Helper,
    Map {
        key: SortId,
        value: SortId,
    },
}

/// A part of a sort with metavariables of its own, such as the values among the terms.
#[derive(Clone, Debug)]
pub struct Subset {
    pub metavariables: Vec<String>,
    pub sort: SortId,
    /// Its members are evaluation contexts: each of its forms is the hole, or has one such context in it.
    pub has_hole: bool,
}

/// What the lexer needs besides the tokens that productions mention.
#[derive(Clone, Debug, Default)]
pub struct Lexical {
    pub line_comments: Vec<String>,
    /// Openers and closers. These comments nest.
    pub block_comments: Vec<(String, String)>,
    /// What a name may hold besides letters and digits.
    pub letters: Vec<char>,
    /// What a name may start with besides a letter.
    pub initials: Vec<char>,
    /// The sign that is part of a negative literal.
    pub negative: Option<char>,
    /// Symbols that are one token only after a name.
    pub postfix: Vec<String>,
    /// Tokens, each with another way in which questions and derivations may spell it.
    pub other_spellings: Vec<(String, String)>,
    /// The sort of strings, if double quotes make one.
    pub strings: Option<SortId>,
    /// In a rule, an element of a list may have a range.
    pub has_ranges: bool,
    /// Judgements have only the forms that the definition spells out, and none of paso's own.
    pub is_verbatim: bool,
}

/// A token that learners write by mistake, and what to tell them.
#[derive(Clone, Debug)]
pub struct Mistake {
    pub written: String,
    /// The token to try in its place.
    pub meant: Option<String>,
    pub hint: Option<Message>,
}

/// The notation of abstract syntax trees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TreeStyle {
    /// `Plus (Var "x") (Const 1)`
    #[default]
    Haskell,
    /// `ParExp (IdExp "x", IdExp "y")`
    Ml,
}

#[derive(Default)]
pub struct Grammar {
    pub lexical: Lexical,
    pub sorts: Vec<Sort>,
    pub subsets: Vec<Subset>,
    pub productions: Vec<Production>,
    /// The sort of a whole program.
    pub start: SortId,
    pub mistakes: Vec<Mistake>,
    pub tree_style: TreeStyle,
    /// The constructors of numerals and of the successor, where `2` is short for `succ(succ(0))`.
    pub numerals: Option<(Name, Name)>,
    tables: [OnceLock<Table>; 3],
    printable: OnceLock<Vec<Vec<usize>>>,
    /// For remembering in a term which sorts can print it.
    pub(super) asker: OnceLock<u32>,
    metavariables: FxHashMap<String, (SortId, Option<usize>)>,
}

impl Grammar {
    pub const NAMES: SortId = 0;
    pub const NUMBERS: SortId = 1;

    /// Makes `name` range over a sort, or over one of its subsets.
    pub fn declare_metavariable(&mut self, name: &str, sort: SortId, subset: Option<usize>) {
        self.metavariables.insert(name.to_string(), (sort, subset));
        match subset {
            Some(subset) => self.subsets[subset].metavariables.push(name.to_string()),
            None => self.sorts[sort].metavariables.push(name.to_string()),
        }
    }

    /// The sort and subset of a word such as `e`, `e1`, `σ'`, `sigma'`, `c_else` or `v...`.
    pub fn metavariable(&self, word: &str) -> Option<(SortId, Option<usize>)> {
        if let Some(plain) = self.metavariables.get(word) {
            return Some(*plain);
        }
        let word = word.strip_suffix("...").unwrap_or(word);
        let stem = word
            .split('_')
            .next()
            .unwrap_or(word)
            .trim_end_matches(|c: char| c == '\'' || c.is_numeric());
        let spelled = || self.metavariables.get(greek_letter(stem)?.encode_utf8(&mut [0; 4]));
        self.metavariables.get(stem).or_else(spelled).copied()
    }

    /// The sort of each of a constructor's arguments, or of its items where it is a list.
    pub fn argument_sorts(&self, constructor: &Name) -> Vec<SortId> {
        let builds = |it: &&Production| it.constructor() == Some(constructor);
        let production = self.productions.iter().filter(builds).min_by_key(|it| !it.constructs);
        let children = production.into_iter().flat_map(Production::children);
        children.filter_map(|symbol| Some(symbol.slot()?.sort)).collect()
    }

    /// The parser's tables, built when first needed: running a program needs only one of the three.
    pub(super) fn table(&self, mode: Mode) -> &Table {
        self.tables[mode as usize].get_or_init(|| Table::new(self, mode))
    }

    /// Must follow any change to a grammar that has already read or printed something.
    pub fn forget_tables(&mut self) {
        self.tables = Default::default();
        self.printable = OnceLock::new();
        self.asker = OnceLock::new();
    }

    /// The productions that the printer tries for a sort, in order: notations before constructors.
    pub(super) fn printable(&self, sort: SortId) -> &[usize] {
        &self.printable.get_or_init(|| {
            let mut by_sort = vec![Vec::new(); self.sorts.len()];
            for constructs in [false, true] {
                for (at, production) in self.productions.iter().enumerate() {
                    if production.printed
                        && !production.groups
                        && production.constructs == constructs
                    {
                        by_sort[production.sort].push(at);
                    }
                }
            }
            by_sort
        })[sort]
    }

    /// The words that a program can't use as names.
    pub fn keywords(&self) -> impl Iterator<Item = &str> {
        self.table(Mode::Program).lexicon.keywords()
    }

    /// Whether any production has this keyword or symbol.
    pub fn has_token(&self, token: &str) -> bool {
        let mut symbols = self.productions.iter().flat_map(|production| &production.symbols);
        symbols.any(|symbol| !symbol.is_child() && symbol.text == token)
    }

    /// Whether an operator can come right after an opening parenthesis, as in a Lisp.
    pub fn has_prefix_operator(&self, operator: &str) -> bool {
        let starts = |own: &Production| match &own.symbols[..] {
            [first, ..] if first.text == operator => true,
            symbols => symbols.windows(2).any(|two| two[0].text == "(" && two[1].text == operator),
        };
        self.lexical.initials.iter().any(|&c| operator.starts_with(c))
            || self.productions.iter().any(starts)
    }

    /// The ways in which the definition lets a derivation spell a token.
    pub fn other_spellings<'a>(&'a self, token: &'a str) -> impl Iterator<Item = &'a str> {
        let all = self.lexical.other_spellings.iter();
        all.filter(move |(own, _)| own == token).map(|(_, other)| other.as_str())
    }

    /// The lexical rules for judgements, without the line comments that an operator displaces.
    pub fn lexical_in_judgements(&self) -> Lexical {
        let lexicon = &self.table(Mode::Judgement).lexicon;
        let mut lexical = self.lexical.clone();
        lexical
            .line_comments
            .retain(|opener| opener.len() == 1 || lexicon.kind_of(opener).is_none());
        lexical
    }

    /// What to write for a name that is a habit from elsewhere, such as `define` or `λ`.
    pub fn hint_for_name(&self, name: &str) -> Option<Message> {
        let known = self.mistakes.iter().find(|mistake| mistake.written == name);
        known.and_then(|mistake| mistake.hint.clone()).or_else(|| {
            let keyword =
                self.keywords().find(|keyword| *keyword != name && *keyword == ascii(name))?;
            Some(msg!("syntax-write-instead", meant = keyword, written = name))
        })
    }

    /// Adds what the grammar can say about a name with no value: a known mistake, or a near keyword.
    pub fn explain_unbound(&self, name: &str, error: Diagnostic) -> Diagnostic {
        match self.hint_for_name(name) {
            Some(hint) => error.hint(hint),
            None if error.hints.is_empty() => error.suggest(name, self.keywords()),
            None => error,
        }
    }
}
