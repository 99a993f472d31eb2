//! A teacher's assignment, as a TOML file.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;

use crate::grade::{Feeding, Rubric};
use crate::source::{Code, Diagnostic, Locale, Message, Source, Span};
use crate::terminal::files;

/// What only a shell would understand.
const SHELL_WORDS: [&str; 6] = ["&&", "||", "|", ";", "<", ">"];

/// An assignment that has been checked. Its paths start from where paso runs.
#[derive(Default)]
pub struct AssignmentFile {
    pub language: String,
    pub programs: Option<PathBuf>,
    pub count: Option<u64>,
    pub without: Vec<String>,
    pub rubric: Rubric,
    pub recipe: SubmissionRecipe,
    /// What differs for some submissions, by name.
    pub overrides: BTreeMap<String, SubmissionRecipe>,
}

/// How to build and run a submission.
#[derive(Clone, Default)]
pub struct SubmissionRecipe {
    /// A file that marks the folder to work in.
    pub main: Option<String>,
    pub build: Option<Vec<String>>,
    pub run: Option<Vec<String>>,
    pub input: Option<String>,
    pub timeout: Option<Duration>,
    /// The language of the student's feedback.
    pub locale: Option<Locale>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct AssignmentToml {
    language: String,
    programs: Option<PathBuf>,
    count: Option<Spanned<u64>>,
    #[serde(default)]
    without: Vec<String>,
    out_of: Option<Spanned<f64>>,
    #[serde(default)]
    constructs: BTreeMap<String, Spanned<f64>>,
    #[serde(default)]
    submissions: BTreeMap<String, RecipeToml>,
    // These are `RecipeToml`'s again, since a flattened table would let a misspelt key pass.
    main: Option<String>,
    build: Option<Spanned<String>>,
    run: Option<Spanned<String>>,
    input: Option<Spanned<String>>,
    timeout: Option<Spanned<f64>>,
    locale: Option<LocaleToml>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RecipeToml {
    main: Option<String>,
    build: Option<Spanned<String>>,
    run: Option<Spanned<String>>,
    input: Option<Spanned<String>>,
    timeout: Option<Spanned<f64>>,
    locale: Option<LocaleToml>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum LocaleToml {
    En,
    Es,
}

impl AssignmentFile {
    pub fn read(path: &Path) -> Result<AssignmentFile, Diagnostic> {
        let source = files::read_file(path)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        AssignmentFile::parse(&source, folder).map_err(|error| error.within(&source))
    }

    fn parse(source: &Source, folder: &Path) -> Result<AssignmentFile, Diagnostic> {
        let file: AssignmentToml = toml::from_str(source.text()).map_err(|error| {
            let reason = Message::plain(error.message().trim());
            mistake(error.span().unwrap_or(0..0), msg!("grade-bad-assignment", reason = reason))
        })?;
        if let Some(count) = file.count.as_ref().filter(|count| *count.get_ref() > super::MAX_COUNT)
        {
            return Err(mistake(count.span(), msg!("grade-count-hint", most = super::MAX_COUNT)));
        }

        let mut constructs: Vec<_> = file.constructs.into_iter().collect();
        constructs.sort_by_key(|(_, weight)| weight.span().start);
        let weights = constructs.into_iter().map(|(name, weight)| Ok((name, positive(&weight)?)));
        let rubric = Rubric {
            weights: weights.collect::<Result<_, Diagnostic>>()?,
            out_of: file.out_of.as_ref().map_or(Ok(Rubric::default().out_of), positive)?,
        };

        let AssignmentToml { language, main, build, run, input, timeout, locale, .. } = file;
        let overrides = file.submissions.into_iter().map(|(name, own)| Ok((name, own.checked()?)));
        Ok(AssignmentFile {
            language: match files::is_definition(&language) {
                true => folder.join(language).to_string_lossy().into_owned(),
                false => language,
            },
            programs: file.programs.map(|programs| folder.join(programs)),
            count: file.count.map(Spanned::into_inner),
            without: file.without,
            rubric,
            recipe: RecipeToml { main, build, run, input, timeout, locale }.checked()?,
            overrides: overrides.collect::<Result<_, Diagnostic>>()?,
        })
    }
}

impl SubmissionRecipe {
    /// This one, with the other's parts where it has none.
    pub fn or(self, other: &SubmissionRecipe) -> SubmissionRecipe {
        let other = other.clone();
        SubmissionRecipe {
            main: self.main.or(other.main),
            build: self.build.or(other.build),
            run: self.run.or(other.run),
            input: self.input.or(other.input),
            timeout: self.timeout.or(other.timeout),
            locale: self.locale.or(other.locale),
        }
    }
}

impl RecipeToml {
    fn checked(self) -> Result<SubmissionRecipe, Diagnostic> {
        let run = self.run.as_ref().map(command).transpose()?;
        let names_program =
            |text: &str| text.contains(Feeding::TEXT) || text.contains(Feeding::FILE);
        if let Some(input) = &self.input
            && !names_program(input.get_ref())
            && run.as_ref().is_some_and(|words| !words.iter().any(|word| names_program(word)))
        {
            return Err(mistake(input.span(), msg!("grade-input-lacks-program")));
        }
        let seconds = self.timeout.as_ref().map(positive).transpose()?;
        Ok(SubmissionRecipe {
            main: self.main,
            build: self.build.as_ref().map(command).transpose()?,
            run,
            input: self.input.map(Spanned::into_inner),
            timeout: seconds.map(Duration::from_secs_f64),
            locale: self.locale.map(|locale| match locale {
                LocaleToml::En => Locale::English,
                LocaleToml::Es => Locale::Spanish,
            }),
        })
    }
}

/// A command's words. Quotes group them as in a shell, but no shell runs it.
fn command(line: &Spanned<String>) -> Result<Vec<String>, Diagnostic> {
    let is_plain =
        |words: &Vec<String>| words.iter().all(|word| !SHELL_WORDS.contains(&word.as_str()));
    shlex::split(line.get_ref()).filter(is_plain).ok_or_else(|| {
        mistake(line.span(), msg!("grade-bad-command")).hint(msg!("grade-bad-command-hint"))
    })
}

fn positive(number: &Spanned<f64>) -> Result<f64, Diagnostic> {
    let value = Some(*number.get_ref()).filter(|value| *value > 0.0 && *value <= 1e6);
    value.ok_or_else(|| mistake(number.span(), msg!("grade-not-positive")))
}

fn mistake(place: Range<usize>, message: Message) -> Diagnostic {
    Diagnostic::error(Code::USAGE, message).at(Span::new(place.start, place.end))
}
