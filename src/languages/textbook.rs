//! The systems of `textbook/`, which are only definitions. Each book lists its own.

use std::sync::OnceLock;

use super::Builtin;
use crate::source::Message;

pub struct Textbook {
    /// Its folder under `textbook/`.
    pub id: &'static str,
    english: &'static str,
    spanish: &'static str,
    pub systems: &'static [Builtin],
}

/// What a book's `book.rs` holds: its folder, its title in English and in Spanish, and its systems.
macro_rules! book {
    (folder: $folder:literal, title: $english:literal $spanish:literal, systems: $($id:literal)*) => {{
        const IDS: &[&str] = &[$($id),*];
        static SYSTEMS: [Builtin; IDS.len()] = [$(Builtin {
            id: $id,
            extensions: &[],
            module: None,
            examples: &[],
            text: include_str!(concat!(
                env!("CARGO_MANIFEST_DIR"), "/textbook/", $folder, "/", $id, ".paso"
            )),
            definition: OnceLock::new(),
        }),*];
        Textbook { id: $folder, english: $english, spanish: $spanish, systems: &SYSTEMS }
    }};
}

pub static BOOKS: [Textbook; 3] = [
    include!("../../textbook/pierce/book.rs"),
    include!("../../textbook/classics/book.rs"),
    include!("../../textbook/copl/book.rs"),
];

pub fn systems() -> impl Iterator<Item = &'static Builtin> {
    BOOKS.iter().flat_map(|book| book.systems)
}

impl Textbook {
    pub fn title(&self) -> Message {
        Message::Given { english: self.english.into(), spanish: self.spanish.into() }
    }
}
