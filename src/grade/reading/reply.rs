//! What an interpreter did with a program, and whether that agrees with what was expected.

use super::complaint;
use super::content::{Content, PrintedKind};
use super::style::{AnswerLayout, OutputStyle, Sighting, names};
use super::tokens::{OutputToken, tokens, words};
use crate::grade::case::{Case, Expected};
use crate::grade::{Output, Termination};
use crate::source::{Code, Message, Source};

/// How many characters of an answer a report shows.
const SHOWN: usize = 200;

/// What sort of thing an interpreter did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conduct {
    Answer,
    Error,
    /// It ended well, with nothing that reads as an answer or an error.
    Silence,
    /// A signal ended it, or an exception that its author never meant.
    Crash,
    Hang,
    Flood,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReplyVerdict {
    Agrees,
    Disagrees,
    /// Its printing does not show which.
    Unknown,
}

/// An [`Output`], read.
#[derive(Clone)]
pub struct Reply {
    pub conduct: Conduct,
    /// The answer or error in the interpreter's own words, on one line.
    pub words: String,
    /// The same, or what happened if it has no words.
    pub shown: Message,
    /// It may come with an error, since a parser may complain and go on.
    pub content: Option<Content>,
    pub trace: Vec<(String, String)>,
    /// It is a syntax error.
    pub is_refusal: bool,
    /// The codes that its error may mean.
    codes: Vec<&'static str>,
    /// It has words that no right answer had, so it may be an error that does not say so.
    is_odd: bool,
    is_cut: bool,
    body: String,
}

impl Conduct {
    /// Whether no program could make it right.
    pub fn is_abnormal(self) -> bool {
        matches!(self, Conduct::Crash | Conduct::Hang | Conduct::Flood)
    }
}

impl Reply {
    fn new(conduct: Conduct, words: &str, otherwise: Message) -> Reply {
        let words = one_line(words);
        Reply {
            conduct,
            shown: if words.is_empty() { otherwise } else { Message::plain(&words) },
            words,
            content: None,
            trace: Vec::new(),
            is_refusal: false,
            codes: Vec::new(),
            is_odd: false,
            is_cut: false,
            body: String::new(),
        }
    }

    /// Whether it names one of the two errors that every course tells apart, where the other is right.
    pub fn names_another_error(&self, expected: &Expected) -> bool {
        let distinct = [Code::DIV_BY_ZERO, Code::UNBOUND];
        let is_named = |code: &Code| self.codes.contains(&code.as_str());
        expected.code().is_some_and(|code| distinct.contains(code) && !is_named(code))
            && distinct.iter().any(is_named)
    }

    /// Whether two replies are the same failure, whatever names, numbers and places they mention.
    pub fn is_like(&self, other: &Reply) -> bool {
        let gist = |reply: &Reply| {
            words(&reply.words).filter(|word| word.len() > 2).take(3).collect::<String>()
        };
        self.conduct == other.conduct
            && self.is_refusal == other.is_refusal
            && (self.conduct != Conduct::Crash || gist(self) == gist(other))
    }
}

impl OutputStyle {
    /// Reads the output for a case, which was given as `input`.
    pub fn read(&self, case: &Case, input: &Source, output: &Output) -> Reply {
        let body = self.body(input, output);
        let mut told = self.told(output);
        let is_usual = output.ending == self.ending;
        let is_mute = body.trim().is_empty() && told.is_empty();
        let mut status = match output.ending {
            Termination::Exit(status) => Some(status).filter(|&status| status != 0 && !is_usual),
            _ if is_usual && !is_mute => None,
            Termination::Crash(number) => {
                return Reply::new(
                    Conduct::Crash,
                    "",
                    msg!("grade-crashed", number = number.to_string()),
                );
            }
            Termination::Timeout => return Reply::new(Conduct::Hang, "", msg!("grade-timed-out")),
            Termination::Flood => return Reply::new(Conduct::Flood, "", msg!("grade-flooded")),
        };
        if complaint::is_end_of_input(&told) && !body.trim().is_empty() {
            status = None;
            told.clear();
        }

        if let Some(line) = complaint::accident(&told).or(complaint::accident(&body)) {
            return Reply::new(Conduct::Crash, self.unlabelled(line), msg!("grade-no-output"));
        }
        let found = self.sight(&body, case).filter(|_| status.is_none());
        let mut reply = self.answer(&body, found.as_ref(), case);
        reply.is_odd |= !told.is_empty() && !self.is_chatty_on_stderr;
        if let Some(message) = self.error(&body, &told, status.is_some(), &reply) {
            let exit = msg!("grade-exit-status", status = status.unwrap_or(0).to_string());
            let content = reply.content.filter(|_| found.is_some());
            reply =
                Reply { content, ..Reply::new(Conduct::Error, self.unlabelled(&message), exit) };
            self.classify(&mut reply);
        }
        Reply { body, ..reply }
    }

    /// The reply as it is if it reports no error.
    fn answer(&self, body: &str, found: Option<&Sighting>, case: &Case) -> Reply {
        let last = self.telling_line(body, case);
        let text = found.map_or(self.unlabelled(last), |found| &body[found.range.clone()]);
        let is_known = !self.is_new(text, case);
        let (is_answer, is_odd) = match (found.map(|found| &found.content), &self.layout) {
            (Some(Content::Data(_)), _) => {
                let first = text.split(|c: char| c.is_whitespace() || "()".contains(c)).next();
                (!self.is_new(first.unwrap_or(""), case), !is_known)
            }
            (Some(Content::Typed { term, .. }), _) => (true, term.is_none()),
            (Some(Content::State(_)), _) => (true, false),
            (None, AnswerLayout::State(_)) => {
                (is_known && (self.is_empty_blank || !text.is_empty()), !is_known || self.is_chatty)
            }
            (None, AnswerLayout::Tokens) => {
                (!text.is_empty(), !is_known && !self.vocabulary.is_empty())
            }
            (None, _) => (false, !text.is_empty()),
        };
        let is_odd_elsewhere = found.filter(|_| !self.is_chatty).is_some_and(|found| {
            self.is_new(&body[..found.range.start], case)
                || self.is_new(&body[found.range.end..], case)
        });

        let is_empty_state =
            is_answer && found.is_none() && matches!(self.layout, AnswerLayout::State(_));
        let conduct = if is_answer { Conduct::Answer } else { Conduct::Silence };
        let otherwise =
            if is_empty_state { msg!("grade-empty-state") } else { msg!("grade-no-output") };
        let empty = is_empty_state.then(|| Content::State(Default::default()));
        Reply {
            content: found.map(|found| found.content.clone()).or(empty),
            trace: self.trace.as_ref().map_or(Vec::new(), |trace| trace.read(body, &names(case))),
            is_odd: is_odd || is_odd_elsewhere,
            is_cut: found.is_some_and(|found| found.is_cut),
            ..Reply::new(conduct, text, otherwise)
        }
    }

    /// The line that says most of a run that has no answer in the usual place.
    fn telling_line<'a>(&self, body: &'a str, case: &Case) -> &'a str {
        let lines = || body.lines().map(str::trim).filter(|line| !line.is_empty());
        let is_telling =
            |line: &&str| self.is_new(line, case) || self.empty_lines.iter().any(|own| own == line);
        lines().rfind(is_telling).or(lines().next_back()).unwrap_or("")
    }

    /// The message of the error that a run reports, if it reports one.
    fn error(&self, body: &str, told: &str, has_failed: bool, reply: &Reply) -> Option<String> {
        let is_mark = |word: &str| complaint::is_mark(word) && !self.vocabulary.contains(word);
        let marked = |text: &str| {
            let is_marked = |line: &str| words(line).any(is_mark);
            text.lines().position(is_marked).map(|line| complaint::message(text, line))
        };
        let is_unanswered = reply.conduct == Conduct::Silence || reply.words.is_empty();
        let first_new = words(&reply.words).find(|word| !self.vocabulary.contains(*word));
        let starts_alike =
            first_new.is_some_and(|word| self.error_starts.iter().any(|own| own == word));

        let on_stderr = || {
            (!told.is_empty()).then(|| marked(told).unwrap_or_else(|| complaint::message(told, 0)))
        };
        if has_failed {
            return on_stderr().or_else(|| marked(body)).or(Some(reply.words.clone()));
        }
        marked(body)
            .or_else(|| marked(told))
            .or_else(|| on_stderr().filter(|_| is_unanswered && !self.is_chatty_on_stderr))
            .or_else(|| (is_unanswered && starts_alike).then(|| reply.words.clone()))
    }

    fn classify(&self, reply: &mut Reply) {
        let own = self.language.assignment().map_or(&[][..], |assignment| assignment.error_words);
        let has_word = |wanted: &String| words(&reply.words).any(|word| word == wanted);
        reply.codes = complaint::codes(&reply.words, own);
        reply.is_refusal = reply.codes.contains(&Code::SYNTAX.as_str())
            || (!self.refusal_words.is_empty() && self.refusal_words.iter().all(has_word));
    }

    /// A line without the prompt or label that stands before an answer.
    fn unlabelled<'a>(&self, line: &'a str) -> &'a str {
        let label = match &self.layout {
            AnswerLayout::Data(layout) => Some(&layout.place.label),
            _ => None,
        };
        let prompts = self.noise.iter().filter(|own| own.ends_with([':', '>', '?']));
        let rests = prompts.chain(label).filter_map(|prompt| line.trim().strip_prefix(prompt));
        rests.min_by_key(|rest| rest.len()).unwrap_or(line)
    }

    /// Any error that was meant agrees with any of paso's, since interpreters word and order them freely.
    pub fn judge(&self, reply: &Reply, expected: &Expected) -> ReplyVerdict {
        let is_calm = matches!(reply.conduct, Conduct::Answer | Conduct::Silence);
        let agrees = match expected {
            Expected::Endless => reply.conduct.is_abnormal(),
            Expected::Error { code, .. } => {
                let says_nothing = reply.conduct == Conduct::Silence && *code == Code::SYNTAX;
                reply.conduct == Conduct::Error || (is_calm && reply.is_odd) || says_nothing
            }
            Expected::Answer { text, content: None } => is_calm && has_lines(&reply.body, text),
            Expected::Answer { content: Some(wanted), .. } => self.gives(reply, wanted),
        };
        let is_unread = |kind: &PrintedKind| expected.has(*kind) && *kind != PrintedKind::Function;
        let is_unclear =
            expected.content().is_some() && (reply.is_cut || self.unread.iter().any(is_unread));
        match agrees {
            true => ReplyVerdict::Agrees,
            false if is_calm && is_unclear => ReplyVerdict::Unknown,
            false => ReplyVerdict::Disagrees,
        }
    }

    fn gives(&self, reply: &Reply, wanted: &Content) -> bool {
        let is_calm = matches!(reply.conduct, Conduct::Answer | Conduct::Silence);
        let is_opaque = wanted.has(PrintedKind::Function)
            && (matches!(wanted, Content::Data(_)) || self.unread.contains(&PrintedKind::Function));
        let is_bare = match wanted {
            Content::State(state) => state.is_empty(),
            Content::Data(data) => data.iter().all(|datum| datum.leaves.is_empty()),
            Content::Typed { .. } => false,
        };
        match &reply.content {
            _ if is_opaque && !is_calm => false,
            None if is_opaque => !reply.words.is_empty(),
            // Where an empty state is no text, the last line is whatever else was said.
            None => is_bare && is_calm && self.is_chatty && matches!(wanted, Content::State(_)),
            Some(found) => {
                // A message has no numbers either, or has one by chance.
                let is_message =
                    matches!(found, Content::Data(_)) && reply.conduct != Conduct::Answer;
                self.is_same(found, wanted)
                    && (is_opaque || !is_message || (!is_bare && self.is_clean(reply)))
            }
        }
    }

    /// Whether the answer itself is apart from what else was said.
    fn is_clean(&self, reply: &Reply) -> bool {
        reply.conduct == Conduct::Silence || reply.body.trim().lines().count() > 1
    }
}

/// Whether each expected line ends a line of the output, token for token. It serves any language's values.
pub fn has_lines(output: &str, expected: &str) -> bool {
    let printed: Vec<Vec<OutputToken>> = output.lines().map(tokens).collect();
    let is_label_end =
        |token: &OutputToken| [">", "=", ":", "=>", "$", "⟹", "⇒"].iter().any(|end| token.is(end));
    expected.lines().map(tokens).all(|wanted| {
        printed.iter().any(|line| {
            let Some(start) = line.len().checked_sub(wanted.len()) else { return false };
            line[..start].last().is_none_or(is_label_end)
                && line[start..].iter().zip(&wanted).all(|(a, b)| a.text == b.text)
        })
    })
}

/// Lines as one, cut to fit a report.
pub fn one_line(text: &str) -> String {
    let mut line = String::new();
    for next in text.lines().filter(|line| !line.trim().is_empty()) {
        // An indented line goes on with the one before.
        let goes_on = next.starts_with([' ', ',']) || line.ends_with(',');
        line += if line.is_empty() {
            ""
        } else if goes_on {
            " "
        } else {
            ", "
        };
        line += next.trim();
    }
    match line.char_indices().nth(SHOWN) {
        Some((cut, _)) => format!("{}…", &line[..cut]),
        None => line,
    }
}
