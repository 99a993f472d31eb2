//! The library's public face. It wraps the inner types, so that they stay free to change.

use std::fmt;
use std::time::Duration;

use crate::run::{self, RunOptions};
use crate::source::{self, Diagnostic, Locale, Severity, Source};

/// A language: one of the six that are built in, or one from a definition.
#[derive(Clone, Debug)]
pub struct Language {
    inner: run::Language,
    limits: source::Limits,
}

/// A mistake in a program, a definition or a derivation, or a limit that was reached.
///
/// Its `Display` is the English text that the command line shows.
#[derive(Clone, Debug)]
pub struct Error(Diagnostic);

impl Language {
    fn new(inner: run::Language) -> Language {
        Language { inner, limits: source::Limits::default() }
    }

    /// The built-in language with this id: `lis-unlp`, `lis-unr18`, `lis-unr`, `lambda`, `minilisp` or `fun`.
    pub fn builtin(id: &str) -> Option<Language> {
        run::Language::builtin(id).map(Language::new)
    }

    /// Reads the text of a `.paso` file, which may extend a built-in language.
    ///
    /// ```
    /// let twice = paso::Language::define(
    ///     "paso 1\nlanguage twice\nextends lis-unr18\n\
    ///      syntax c\n  Twice  twice c end\n\
    ///      sugar TWICE\n  twice c end => c; c\n",
    /// )?;
    /// assert_eq!(twice.run("x := 1; twice x := x * 3 end")?, "x = 9\n");
    /// # Ok::<(), paso::Error>(())
    /// ```
    pub fn define(definition: &str) -> Result<Language, Error> {
        let language =
            run::Language::load_alone(&Source::new("<definition>", definition)).map_err(Error)?;
        language.definition().semantics().map_err(Error)?;
        Ok(Language::new(language))
    }

    /// The name on the definition's `language` line.
    pub fn id(&self) -> &str {
        self.inner.id()
    }

    /// The same language, with a limit on the time of each call. There is none by default.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let lis = paso::Language::builtin("lis-unr").unwrap().with_timeout(Duration::from_millis(20));
    /// assert_eq!(lis.run("while true { skip }").unwrap_err().code(), "limit");
    /// ```
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Language {
        self.limits.timeout = Some(timeout);
        self
    }

    /// The same language, with another limit than 2 GiB on the memory of each call.
    #[must_use]
    pub fn with_max_memory(mut self, bytes: usize) -> Language {
        self.limits.max_memory = bytes;
        self
    }

    /// What `paso run` prints for a program, or its first error.
    ///
    /// ```
    /// let lambda = paso::Language::builtin("lambda").unwrap();
    /// assert_eq!(lambda.run(r"(\x:Nat. succ(x)) 2").unwrap(), "3 : Nat\n");
    /// let error = lambda.run("succ(true)").unwrap_err();
    /// assert_eq!((error.code(), error.place()), ("type", Some((1, 6))));
    /// ```
    pub fn run(&self, program: &str) -> Result<String, Error> {
        let program = self.inner.parse(&Source::new("<text>", program)).map_err(Error)?;
        let budget = self.limits.start();
        program
            .run(&budget, RunOptions::default())
            .map(|(_, answer)| Ok(answer.map_err(Error)?.to_string()))
            .collect()
    }

    /// The errors that `paso check` finds in a derivation: none if it is right and finished.
    ///
    /// ```
    /// let lis = paso::Language::builtin("lis-unr18").unwrap();
    /// assert!(lis.check("<x, [x:1]> ==> 1 by VAR").is_empty());
    /// assert_eq!(lis.check("<x, [x:1]> ==> 2 by VAR")[0].code(), "derivation");
    /// ```
    pub fn check(&self, derivation: &str) -> Vec<Error> {
        let source = Source::new("<text>", derivation);
        let marking = self
            .inner
            .definition()
            .semantics()
            .and_then(|rules| rules.check(&source, None, &self.limits.start()));
        let diagnostics = marking.map_or_else(|error| vec![error], |marking| marking.diagnostics);
        diagnostics
            .into_iter()
            .filter(|diagnostic| diagnostic.severity == Severity::Error)
            .map(Error)
            .collect()
    }
}

impl Error {
    /// What the command line shows as `error[CODE]`, such as `syntax` or `div-by-zero`.
    pub fn code(&self) -> &str {
        self.0.code.as_str()
    }

    /// The line and the column, from 1 and in characters, if the error has a place.
    pub fn place(&self) -> Option<(usize, usize)> {
        Some(
            self.0
                .source
                .as_ref()
                .filter(|_| !self.0.span.is_none())?
                .line_column(self.0.span.start),
        )
    }

    /// The whole diagnostic, without colour: in Spanish for a locale such as `es` or `es-AR`, and else in English.
    pub fn render(&self, locale: &str) -> String {
        self.0.render(Locale::from_tag(locale), false)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.render("en").trim_end())
    }
}

impl std::error::Error for Error {}
