//! The tokens of a grammar, numbered.

use rustc_hash::FxHashMap;

use super::bits::Bits;
use super::typography::{plain, plain_letter, spellings};
use super::{Lexical, Mode};

/// The kinds of token that every grammar has. Keywords and symbols are numbered after them.
pub mod kind {
    pub const END: usize = 0;
    pub const NAME: usize = 1;
    pub const NUMBER: usize = 2;
    pub const STAND: usize = 3;
    /// A character that starts no token. The parser reports it in its turn.
    pub const UNKNOWN: usize = 4;
    pub const STRING: usize = 5;
    pub const FIRST_SPELLED: usize = 6;
}

pub struct Lexicon {
    pub lexical: Lexical,
    pub mode: Mode,
    /// Whether the sign of negative literals also subtracts, so that `5-2` is not two numbers.
    pub sign_is_infix: bool,
    /// In a `verbatim` language, the tokens that are a whole operand, as `true` is.
    pub constants: Bits,
    spelled: Vec<String>,
    kinds: FxHashMap<String, usize>,
    /// For each token that was added, the kinds of its spellings.
    added: FxHashMap<String, Bits>,
    /// The kinds that are not plain words, by first character, longest first.
    symbols: FxHashMap<char, Vec<usize>>,
    /// The symbols that differ only in typography, such as `×` and `*`, in both orders.
    twins: Vec<(usize, usize)>,
}

impl Lexicon {
    pub fn new(lexical: &Lexical, mode: Mode) -> Lexicon {
        Lexicon {
            lexical: lexical.clone(),
            mode,
            sign_is_infix: false,
            constants: Bits::default(),
            spelled: vec![String::new(); kind::FIRST_SPELLED],
            kinds: FxHashMap::default(),
            added: FxHashMap::default(),
            symbols: FxHashMap::default(),
            twins: Vec::new(),
        }
    }

    /// Adds a token, and gives the kinds of all its spellings.
    pub fn add(&mut self, token: &str) -> Bits {
        if let Some(kinds) = self.added.get(token) {
            return kinds.clone();
        }
        let mut kinds = Bits::of(spellings(token).map(|spelling| self.add_spelling(spelling)));
        if self.mode == Mode::Judgement {
            let others = self.lexical.other_spellings.iter().filter(|(own, _)| own == token);
            for other in others.map(|(_, other)| other.clone()).collect::<Vec<_>>() {
                kinds.insert(self.add_spelling(&other));
            }
        }
        self.added.insert(token.to_string(), kinds.clone());
        kinds
    }

    /// Numbers a word that the lexer goes on reading as a name.
    pub fn add_unreserved(&mut self, word: &str) -> usize {
        self.spelled.push(word.to_string());
        self.spelled.len() - 1
    }

    /// Like [`Lexicon::add`], but it reserves no word, and adds only the token itself and its usual ASCII.
    pub fn add_sparingly(&mut self, token: &str) -> Bits {
        if let Some(kinds) = self.added.get(token) {
            return kinds.clone();
        }
        let kind = |(at, spelling): (usize, &str)| {
            let is_harmless = at < 2 && !self.is_keyword_shaped(spelling);
            if is_harmless { Some(self.add_spelling(spelling)) } else { self.kind_of(spelling) }
        };
        let kinds = Bits::of(spellings(token).enumerate().filter_map(kind));
        self.added.insert(token.to_string(), kinds.clone());
        kinds
    }

    pub fn add_spelling(&mut self, spelling: &str) -> usize {
        if let Some(kind) = self.kind_of(spelling) {
            return kind;
        }
        let kind = self.spelled.len();
        self.spelled.push(spelling.to_string());
        self.kinds.insert(spelling.to_string(), kind);
        if let Some(first) = spelling.chars().next().filter(|_| !self.is_keyword_shaped(spelling)) {
            let bucket = self.symbols.entry(plain(first)).or_default();
            for &other in bucket.iter() {
                if self.spelled[other].chars().map(plain).eq(spelling.chars().map(plain)) {
                    self.twins.extend([(kind, other), (other, kind)]);
                }
            }
            bucket.push(kind);
            bucket.sort_by_key(|&kind| std::cmp::Reverse(self.spelled[kind].chars().count()));
        }
        kind
    }

    pub fn twins(&self) -> &[(usize, usize)] {
        &self.twins
    }

    /// A lone letter such as `λ` is a symbol, so that `λx` is two tokens.
    pub fn is_keyword_shaped(&self, spelling: &str) -> bool {
        self.is_word(spelling) && (spelling.is_ascii() || spelling.chars().count() > 1)
    }

    pub fn len(&self) -> usize {
        self.spelled.len()
    }

    pub fn kind_of(&self, spelling: &str) -> Option<usize> {
        self.kinds.get(spelling).copied()
    }

    pub fn spelling(&self, kind: usize) -> &str {
        &self.spelled[kind]
    }

    pub fn keywords(&self) -> impl Iterator<Item = &str> {
        let is_reserved =
            |word: &&str| self.is_keyword_shaped(word) && self.kinds.contains_key(*word);
        self.spelled.iter().map(String::as_str).filter(is_reserved)
    }

    pub fn starts_name(&self, c: char) -> bool {
        c.is_alphabetic() || self.lexical.initials.contains(&c)
    }

    pub fn continues_name(&self, c: char) -> bool {
        // Metavariables, symbolic states and abbreviations have primes in any language.
        c.is_alphanumeric()
            || unicode_normalization::char::is_combining_mark(c)
            || self.lexical.letters.contains(&c)
            || (self.mode != Mode::Program && matches!(c, '\'' | '_'))
    }

    fn is_word(&self, text: &str) -> bool {
        let mut chars = text.chars();
        chars.next().is_some_and(|c| self.starts_name(c)) && chars.all(|c| self.continues_name(c))
    }

    /// Whether the lexer would read `text` as that very name.
    pub fn is_name(&self, text: &str) -> bool {
        self.is_word(text) && self.kind_of(text).is_none() && self.symbols_at(text).next().is_none()
    }

    /// The symbols that `text` starts with, longest first, each with its length there.
    pub fn symbols_at<'a>(&'a self, text: &'a str) -> impl Iterator<Item = (usize, usize)> + 'a {
        let bucket = text.chars().next().and_then(|first| {
            let styled = || self.symbols.get(&plain_letter(first)).filter(|_| !first.is_ascii());
            self.symbols.get(&plain(first)).or_else(styled)
        });
        bucket.into_iter().flatten().filter_map(move |&kind| {
            let spelling = &self.spelled[kind];
            let length = starts_with(text, spelling)?;
            let cuts_word = spelling.ends_with(|c: char| c.is_ascii_alphanumeric())
                && text[length..].starts_with(char::is_alphanumeric)
                && !self.is_subscripted(spelling, &text[length..]);
            let is_twin_written = |&(own, twin): &(usize, usize)| {
                own == kind && text.starts_with(&self.spelled[twin])
            };
            (!cuts_word && !self.twins.iter().any(is_twin_written)).then_some((kind, length))
        })
    }

    /// Whether a symbol such as `⇓exp` or `-_u` ends before `rest`, though no space comes between.
    fn is_subscripted(&self, spelling: &str, rest: &str) -> bool {
        self.lexical.other_spellings.iter().any(|(_, other)| other == spelling)
            && (!spelling.is_ascii() || !rest.starts_with(|c: char| c.is_ascii_alphabetic()))
    }

    /// Whether two tokens written with no space between would be read as something else.
    pub fn would_merge(&self, left: &str, right: &str) -> bool {
        let (Some(last), Some(first)) = (left.chars().last(), right.chars().next()) else {
            return false;
        };
        let word = self.continues_name(last) && (last.is_alphanumeric() || self.is_word(left));
        if word
            && self.continues_name(first)
            && self.symbols_at(left).next().is_none_or(|_| left.is_ascii())
        {
            return true;
        }
        if left.len() > 8 {
            return false;
        }
        let joined: String = left.chars().chain(right.chars().take(8)).collect();
        let openers = self.lexical.block_comments.iter().map(|(opener, _)| opener);
        self.symbols_at(&joined).any(|(_, length)| length > left.len())
            || self
                .lexical
                .line_comments
                .iter()
                .chain(openers)
                .any(|opener| joined.starts_with(opener))
            || (left.chars().eq(self.lexical.negative) && first.is_ascii_digit())
    }
}

/// The length in `text` of its prefix that is `spelling`, once typography is undone.
pub fn starts_with(text: &str, spelling: &str) -> Option<usize> {
    let mut found = text.chars();
    let same = spelling.chars().all(|wanted| {
        found.next().is_some_and(|c| plain(c) == plain(wanted) || plain_letter(c) == wanted)
    });
    same.then(|| text.len() - found.as_str().len())
}
