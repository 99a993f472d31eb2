//! Abstract syntax trees in the notation of the courses' own interpreters.

use super::{Grammar, Kind, Term, TreeStyle};
use crate::source::deep;

impl Grammar {
    /// A term's abstract syntax on one line, cut with `…` after about `limit` bytes.
    pub fn tree(&self, term: &Term, limit: usize) -> String {
        let mut writer = TreeWriter { style: self.tree_style, limit, out: String::new() };
        if writer.write(term, false).is_none() {
            writer.out.push('…');
        }
        writer.out
    }
}

/// A name between double quotes, as Haskell, ML and judgements read it.
pub fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

struct TreeWriter {
    style: TreeStyle,
    limit: usize,
    out: String,
}

impl TreeWriter {
    /// Writes a term, in parentheses if it is an argument and needs them. Gives nothing once past the limit.
    fn write(&mut self, term: &Term, argument: bool) -> Option<()> {
        if self.out.len() > self.limit {
            return None;
        }
        match term.kind() {
            Kind::Int(_) if term.size() > self.limit && term.size() > 1 => return None,
            Kind::Int(value) => {
                let text = value.to_string();
                self.out += &match self.style {
                    TreeStyle::Ml => text.replace('-', "~"),
                    TreeStyle::Haskell if argument && text.starts_with('-') => format!("({text})"),
                    TreeStyle::Haskell => text,
                };
            }
            Kind::Name(name) => self.out += &quote(name),
            Kind::Meta(name) => self.out += name,
            Kind::Variable(_) => self.out.push('?'),
            Kind::Nil | Kind::Cons(..) => self.sequence("[", term.items(), "]")?,
            Kind::Map(map) => {
                let pair =
                    |(key, value): (&Term, &Term)| Term::node("()", [key.clone(), value.clone()]);
                self.write(&Term::list(map.entries().into_iter().map(pair)), false)?;
            }
            Kind::Node(name, args) if name.as_str() == "()" => {
                self.sequence("(", args.iter(), ")")?
            }
            Kind::Node(name, args) => {
                let wrapped = argument && !args.is_empty();
                self.out += if wrapped { "(" } else { "" };
                let is_marked = matches!(name.as_bytes(), [b'$' | b'#', ..]);
                self.out += &name[usize::from(is_marked)..];
                self.arguments(args)?;
                self.out += if wrapped { ")" } else { "" };
            }
        }
        Some(())
    }

    fn arguments(&mut self, args: &[Term]) -> Option<()> {
        if self.style == TreeStyle::Ml && args.len() > 1 {
            return self.sequence(" (", args.iter(), ")");
        }
        args.iter().try_for_each(|arg| {
            self.out.push(' ');
            deep(|| self.write(arg, true))
        })
    }

    fn sequence<'t>(
        &mut self,
        opener: &str,
        items: impl Iterator<Item = &'t Term>,
        closer: &str,
    ) -> Option<()> {
        self.out += opener;
        for (at, item) in items.enumerate() {
            self.out += if at > 0 { ", " } else { "" };
            deep(|| self.write(item, false))?;
        }
        self.out += closer;
        Some(())
    }
}
