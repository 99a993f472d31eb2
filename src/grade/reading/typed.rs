//! Reads a term and its type, with the language's own parser.

use std::ops::Range;

use super::content::Content;
use super::style::Sighting;
use super::tokens::{OutputToken, tokens};
use crate::course::ReadText;
use crate::syntax::Grammar;

/// How many of the last lines are tried.
const TRIED: usize = 12;
/// A longer text is not parsed.
const MAX_BYTES: usize = 20_000;

/// The text around the two parts, as in `Result: TERM : TYPE.`
#[derive(Clone, Debug, PartialEq)]
pub struct TypedLayout {
    before: String,
    /// Nothing if no type is printed. It may hold line ends.
    between: Option<String>,
    after: String,
    is_type_first: bool,
}

/// The language's readers of a term and of a type.
#[derive(Clone, Copy)]
pub struct TypedReaders<'a> {
    pub grammar: &'a Grammar,
    pub term: ReadText,
    pub ty: ReadText,
}

impl Default for TypedLayout {
    fn default() -> TypedLayout {
        TypedLayout {
            before: String::new(),
            between: Some(":".into()),
            after: String::new(),
            is_type_first: false,
        }
    }
}

impl TypedLayout {
    /// The layouts that might read some outputs, each given with paso's own text for it.
    pub fn candidates(known: &[(&str, &str)]) -> Vec<TypedLayout> {
        let mut layouts = Vec::new();
        for (body, text) in known {
            let [term, _, ty] = &tokens(text)[..] else { continue };
            let found = tokens(body);
            let last = |wanted: &OutputToken| {
                let token =
                    found.iter().rfind(|token| token.text.eq_ignore_ascii_case(&wanted.text));
                token.map(|token| token.range.clone())
            };
            for layout in
                last(term).iter().flat_map(|term| TypedLayout::around(body, term, last(ty)))
            {
                layouts.extend((!layouts.contains(&layout)).then_some(layout));
            }
        }
        layouts.push(TypedLayout::default());
        layouts.sort_by_key(|layout| layout.between.is_none());
        layouts
    }

    /// What stands before the answer may vary, so its last token alone is tried too.
    fn around(body: &str, term: &Range<usize>, ty: Option<Range<usize>>) -> [TypedLayout; 2] {
        let is_type_first = ty.as_ref().is_some_and(|ty| ty.start < term.start);
        let other = ty.as_ref().unwrap_or(term);
        let (first, second) = if is_type_first { (other, term) } else { (term, other) };
        let before = body[..first.start].rsplit('\n').next().unwrap_or("").trim();
        let after = body[second.end..].split('\n').next().unwrap_or("").trim();
        let between = ty.as_ref().and_then(|_| body.get(first.end..second.start));
        let between = between.map(|text| match text.trim_matches(' ') {
            "" => " ".to_string(),
            text => text.to_string(),
        });

        let short = tokens(before).last().map_or("", |token| &before[token.range.clone()]);
        [before, short].map(|before| TypedLayout {
            before: before.to_string(),
            between: between.clone(),
            after: after.to_string(),
            is_type_first,
        })
    }

    pub fn has_type(&self) -> bool {
        self.between.is_some()
    }

    /// The last lines that read whole, or else the last of which a part reads.
    pub fn read(&self, body: &str, readers: TypedReaders) -> Option<Sighting> {
        let height = self.between.as_ref().map_or(0, |between| between.matches('\n').count()) + 1;
        let mut starts = vec![0];
        starts.extend(body.match_indices('\n').map(|(at, _)| at + 1));
        starts.push(body.len());
        let windows = starts.windows(height + 1).rev().map(|lines| lines[0]..lines[height]);
        let windows = windows.filter(|range| !body[range.clone()].trim().is_empty());

        // A line further up may be a step on the way, so a later one that half reads still wins.
        windows.take(TRIED).find_map(|range| self.read_at(body, range, readers))
    }

    fn read_at(&self, body: &str, range: Range<usize>, readers: TypedReaders) -> Option<Sighting> {
        let start = range.start + body[range.clone()].find(&self.before)? + self.before.len();
        let text = body[start..range.end].trim_end();
        let text = text.strip_suffix(&self.after).filter(|text| text.len() <= MAX_BYTES)?;
        let (term, ty) = match &self.between {
            None => (text, None),
            Some(between) if self.is_type_first => {
                text.split_once(between).map(|(ty, term)| (term, Some(ty)))?
            }
            Some(between) => text.rsplit_once(between).map(|(term, ty)| (term, Some(ty)))?,
        };

        let term = (readers.term)(readers.grammar, term);
        let ty = ty.and_then(|ty| (readers.ty)(readers.grammar, ty));
        (term.is_some() || ty.is_some()).then(|| Sighting {
            content: Content::Typed { term, ty, is_function: false },
            range: start..start + text.len(),
            is_cut: false,
        })
    }
}
