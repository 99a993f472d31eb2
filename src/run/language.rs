//! A language, built in or read from a definition file.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::course::Assignment;
use crate::course::{Module, RulesOnly};
use crate::definition::Definition;
use crate::languages::{self, Builtin, textbook};
use crate::source::{Code, Diagnostic, Message, Source, deep};
use crate::syntax::Grammar;

/// Gives the definition file at a path, or says why not. This layer reads no file itself.
pub type ReadFile<'a> = &'a mut dyn FnMut(&Path) -> Result<Source, Diagnostic>;

/// A definition, with the built-in language that it is or extends, if any. Cheap to clone.
#[derive(Clone)]
pub struct Language {
    definition: Arc<Definition>,
    ancestor: Option<&'static Builtin>,
    is_builtin: bool,
    /// The extension that it was asked for by, which then stands for the file's own.
    extension: Option<&'static str>,
}

impl Language {
    /// The ids of the courses' languages.
    pub fn ids() -> impl Iterator<Item = &'static str> {
        languages::ALL.iter().map(|builtin| builtin.id)
    }

    /// The courses' languages.
    pub fn all() -> impl Iterator<Item = Language> {
        languages::ALL.iter().map(Language::of)
    }

    /// A course's language or a textbook's system.
    pub fn builtin(id: &str) -> Option<Language> {
        languages::by_id(id).map(Language::of)
    }

    fn of(builtin: &'static Builtin) -> Language {
        Language {
            definition: builtin.definition(),
            ancestor: Some(builtin),
            is_builtin: true,
            extension: None,
        }
    }

    /// The built-in language with this id or file extension. Where dialects share one, `text` decides.
    pub fn named(name: &str, text: &str) -> Result<Language, Diagnostic> {
        let found = Language::builtin(name).or_else(|| Language::by_extension(name, text));
        found.ok_or_else(|| unknown(name, Code::USAGE))
    }

    /// The language of a program, by the extension of its name and, among dialects, by its tokens.
    pub fn detect(source: &Source) -> Result<Language, Diagnostic> {
        Language::by_extension(&extension_of(source.name()), source.text()).ok_or_else(|| {
            let mut extensions: Vec<_> =
                languages::ALL.iter().flat_map(|builtin| builtin.extensions).collect();
            extensions.dedup();
            let extensions =
                extensions.iter().map(|extension| Message::code(&format!(".{extension}")));
            Diagnostic::error(Code::USAGE, msg!("languages-undetected", name = source.name()))
                .hint(msg!("languages-choose-hint", ids = all_ids()).not_on_page())
                .hint(
                    msg!(
                        "languages-extension-hint",
                        extensions = Message::OneOf(extensions.collect())
                    )
                    .not_on_page(),
                )
        })
    }

    fn by_extension(extension: &str, text: &str) -> Option<Language> {
        let extension = extension.to_ascii_lowercase();
        let builtin = languages::by_extension(&extension, text)?;
        let extension = builtin.extensions.iter().copied().find(|own| *own == extension);
        Some(Language { extension, ..Language::of(builtin) })
    }

    /// Whether a file's name is that of a definition.
    pub(crate) fn is_definition_file(name: &str) -> bool {
        extension_of(name) == "paso"
    }

    /// Reads a definition. What it `extends` is a built-in language, or a path from the source's folder.
    pub fn load(source: &Source, read: ReadFile) -> Result<Language, Diagnostic> {
        Language::load_below(source, read, &mut Vec::new())
    }

    /// Reads a definition that may extend only a built-in language, as one from a stranger must.
    pub fn load_alone(source: &Source) -> Result<Language, Diagnostic> {
        Language::load(source, &mut |path| Err(unknown(&path.to_string_lossy(), Code::DEFINITION)))
    }

    /// `waiting` holds the definitions that extend this one, directly or not.
    fn load_below(
        source: &Source,
        read: ReadFile,
        waiting: &mut Vec<Source>,
    ) -> Result<Language, Diagnostic> {
        waiting.push(source.clone());
        let mut ancestor = None;
        let definition = Definition::read(source, &mut |name: &str| {
            let parent = Language::parent(source, name, read, waiting)?;
            ancestor = parent.ancestor;
            Ok(parent.definition)
        })?;
        waiting.pop();
        Ok(Language {
            definition: Arc::new(definition),
            ancestor,
            is_builtin: false,
            extension: None,
        })
    }

    /// What `extends name` means in `child`. A file beside it comes before a textbook's system,
    /// so that a new system takes no name from a teacher.
    fn parent(
        child: &Source,
        name: &str,
        read: ReadFile,
        waiting: &mut Vec<Source>,
    ) -> Result<Language, Diagnostic> {
        let builtin = languages::by_id(name);
        if let Some(course) = builtin.filter(|builtin| builtin.module.is_some()) {
            return Ok(Language::of(course));
        }

        let file = read_parent(child, name, read).and_then(|file| {
            refuse_cycle(&file, waiting)?;
            Ok(file)
        });
        match file {
            Ok(file) => deep(|| Language::load_below(&file, read, waiting)),
            Err(error) => builtin.map(Language::of).ok_or(error),
        }
    }

    pub fn id(&self) -> &str {
        self.definition.id()
    }

    pub fn definition(&self) -> &Arc<Definition> {
        &self.definition
    }

    pub fn grammar(&self) -> &Grammar {
        self.definition.grammar()
    }

    /// Whether it is one of the built-in languages.
    pub fn is_builtin(&self) -> bool {
        self.is_builtin
    }

    /// Whether a module lowers it, so that it can run on the VM and as native code.
    pub fn is_lowered(&self) -> bool {
        self.is_builtin && self.has_module()
    }

    /// Whether it is, or extends, a built-in language that is more than a definition.
    pub fn has_module(&self) -> bool {
        self.ancestor.is_some_and(|builtin| builtin.module.is_some())
    }

    /// The id of the built-in language that this one is or extends.
    pub fn ancestor(&self) -> Option<&'static str> {
        self.ancestor.map(|builtin| builtin.id)
    }

    /// The extensions of its programs' files, the usual one first.
    pub fn extensions(&self) -> &'static [&'static str] {
        self.ancestor.map_or(&[], |builtin| builtin.extensions)
    }

    /// Whether its programs may have variables to set and to trace.
    pub fn may_have_state(&self) -> bool {
        !self.is_lowered() || self.module().has_state()
    }

    pub fn module(&self) -> &'static dyn Module {
        self.ancestor.and_then(|builtin| builtin.module).unwrap_or(&RulesOnly)
    }

    /// The extension that decides which of a language's notations a source is in.
    pub fn extension_for(&self, source: &Source) -> String {
        self.extension.map_or_else(|| extension_of(source.name()), str::to_string)
    }
}

impl Language {
    /// The assignment of the built-in language that this one is or extends.
    pub fn assignment(&self) -> Option<&'static Assignment> {
        self.module().assignment()
    }

    /// The ids of the built-in languages whose files have an extension.
    pub fn sharing(extension: &str) -> impl Iterator<Item = &'static str> {
        let has_it = move |own: &&Builtin| {
            own.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension))
        };
        languages::ALL.iter().filter(has_it).map(|builtin| builtin.id)
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.id())
    }
}

/// A file's extension in lower case, under the `.txt` that Notepad adds to it.
fn extension_of(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let name = name.strip_suffix(".txt").unwrap_or(&name);
    name.rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_string())
}

fn all_ids() -> Message {
    Message::OneOf(Language::ids().map(Message::code).collect())
}

fn unknown(name: &str, code: Code) -> Diagnostic {
    Diagnostic::error(code, msg!("languages-unknown", name = name))
        .suggest(name, Language::ids().chain(textbook::systems().map(|system| system.id)))
        .hint(
            msg!("languages-unknown-hint", ids = all_ids())
                .or_on_page(msg!("serve-unknown-language-hint", ids = all_ids())),
        )
}

/// The file that `extends name` means in `child`. Its `.paso` may be left out.
fn read_parent(child: &Source, name: &str, read: ReadFile) -> Result<Source, Diagnostic> {
    let folder = Path::new(child.name()).parent().unwrap_or(Path::new(""));
    if Language::is_definition_file(name) {
        return read(&folder.join(name));
    }
    read(&folder.join(format!("{name}.paso"))).map_err(|_| unknown(name, Code::DEFINITION))
}

/// Compares texts and not paths, since one file has many paths.
fn refuse_cycle(parent: &Source, waiting: &[Source]) -> Result<(), Diagnostic> {
    let Some(first) = waiting.iter().position(|child| child.text() == parent.text()) else {
        return Ok(());
    };
    let names: Vec<&str> =
        waiting[first..].iter().chain([&waiting[first]]).map(Source::name).collect();
    Err(Diagnostic::error(Code::DEFINITION, msg!("languages-cycle", cycle = names.join(" → ")))
        .hint(msg!("languages-cycle-hint")))
}
