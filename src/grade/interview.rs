//! Gets to know an interpreter before judging it: how it takes a program, how it prints, and what it reads.

use std::mem::take;
use std::sync::Arc;
use std::time::Duration;

use super::case::Case;
use super::dialect::InputDialect;
use super::exam::Exam;
use super::findings::{self, Finding};
use super::interpreter::{Feeding, Interpreter, Termination};
use super::reading::{Conduct, Lesson, OutputStyle, ReplyVerdict, one_line, plain};
use super::syllabus::{SpecimenKind, Syllabus};
use crate::course::Habit;
use crate::source::{Code, Diagnostic, Message, Source};

/// How many of a menu's options are tried.
const MAX_OPTIONS: usize = 6;
/// What REPLs are left by, besides the commands that their own banners mention.
const FAREWELLS: [&str; 5] = [":q", "quit", "exit", "salir", ""];
/// How many lines of an output that can't be read are shown.
const SHOWN_LINES: usize = 8;

/// All that is known of an interpreter's ways.
pub struct InterpreterProfile {
    pub feeding: Feeding,
    pub style: OutputStyle,
    pub dialect: InputDialect,
    /// The longest that it took over a small program, unless none was answered.
    pub usual_time: Option<Duration>,
    pub findings: Vec<Finding>,
}

struct Interview<'a> {
    exam: &'a Exam,
    interpreter: &'a dyn Interpreter,
    feeding: Feeding,
    dialect: InputDialect,
    lessons: Vec<Lesson>,
    style: OutputStyle,
}

/// Fails with `no-answer` if nothing at all can be read.
pub fn interview(
    exam: &Exam,
    interpreter: &dyn Interpreter,
) -> Result<InterpreterProfile, Diagnostic> {
    let mut interview = Interview {
        exam,
        interpreter,
        feeding: interpreter.feeding(),
        dialect: InputDialect::default(),
        lessons: Vec::new(),
        style: OutputStyle::new(exam.language()),
    };
    interview.find_way_in()?;
    if !interview.only_hangs() {
        interview.ask_samples(SpecimenKind::Plain)?;
    }
    if interview.style.understood.is_empty() {
        return Err(interview.never_answers());
    }
    interview.find_way_out()?;

    let mut spellings = Vec::new();
    for (habit, probe) in &exam.habits {
        spellings.extend(interview.learn_habit(habit, probe)?);
    }
    interview.dialect.is_one_line = exam.has_long_programs() && !interview.reads_several_lines()?;
    interview.ask_samples(SpecimenKind::Compound)?;
    interview.ask_samples(SpecimenKind::Error)?;

    let usual_time = Some(interview.usual_time());
    let Interview { feeding, dialect, lessons, style, .. } = interview;
    let findings = [
        vec![findings::of_input(&feeding, &style, &lessons)],
        spellings,
        findings::of_output(&style, &lessons),
    ];
    Ok(InterpreterProfile { feeding, style, dialect, usual_time, findings: findings.concat() })
}

impl InterpreterProfile {
    /// That of an interpreter that reads and prints as paso does.
    pub fn plain(exam: &Exam, interpreter: &dyn Interpreter) -> InterpreterProfile {
        InterpreterProfile {
            feeding: interpreter.feeding(),
            style: OutputStyle::new(exam.language()),
            dialect: InputDialect::default(),
            usual_time: None,
            findings: Vec::new(),
        }
    }
}

impl Interview<'_> {
    fn ask(
        &self,
        case: &Arc<Case>,
        feeding: &Feeding,
        timeout: Option<Duration>,
    ) -> Result<Lesson, Diagnostic> {
        let input = self.dialect.source(case, &self.exam.generator);
        let output = self.interpreter.run(&input, feeding, timeout)?;
        Ok(Lesson { case: case.clone(), input, output })
    }

    fn verdict(&self, lesson: &Lesson) -> (ReplyVerdict, Conduct) {
        let reply = self.style.read(&lesson.case, &lesson.input, &lesson.output);
        (self.style.judge(&reply, &lesson.case.expected), reply.conduct)
    }

    fn usual_time(&self) -> Duration {
        let times = self.style.understood.iter().map(|&at| self.lessons[at].output.busy);
        times.max().unwrap_or_default()
    }

    fn short_wait(&self) -> Option<Duration> {
        Some(5 * self.usual_time() + Duration::from_secs(1))
    }

    /// The limit for a run whose answer matters.
    fn wait(&self) -> Option<Duration> {
        self.short_wait().filter(|_| self.style.ending == Termination::Timeout)
    }

    fn only_hangs(&self) -> bool {
        self.style.understood.is_empty()
            && self.lessons.iter().all(|own| own.output.ending == Termination::Timeout)
    }

    /// Asks the first samples in one way, and keeps that way if more of them are answered than before.
    fn greet(&mut self, feeding: Feeding) -> Result<(), Diagnostic> {
        let mut lessons = Vec::new();
        for sample in self.exam.syllabus.samples.iter().take(Syllabus::GREETINGS) {
            let lesson = self.ask(&sample.case, &feeding, None)?;
            if lesson.output.ending == Termination::Timeout && !self.lessons.is_empty() {
                return Ok(());
            }
            lessons.push(lesson);
        }

        let style = OutputStyle::learn(self.exam.language(), &lessons);
        if self.lessons.is_empty() || style.understood.len() > self.style.understood.len() {
            self.feeding = feeding;
            self.lessons = lessons;
            self.style = style;
        }
        Ok(())
    }

    /// Finds how a program gets to the interpreter. One right answer could be a mere echo, so it takes two.
    fn find_way_in(&mut self) -> Result<(), Diagnostic> {
        let usual = self.feeding.clone();
        self.greet(usual.clone())?;
        if usual.is_given || self.only_hangs() {
            return Ok(());
        }

        let options =
            self.lessons.first().map_or(Vec::new(), |lesson| menu_options(&lesson.output.stdout));
        let typed =
            [String::new()].into_iter().chain(options.iter().map(|option| format!("{option}\n")));
        let inputs = [Feeding::TEXT, Feeding::FILE]
            .map(|program| typed.clone().map(move |keys| format!("{keys}{program}\n")));
        let unended = Feeding {
            input: usual.input.trim_end().to_string(),
            ends_line: false,
            is_given: false,
        };
        for feeding in [unended]
            .into_iter()
            .chain(inputs.into_iter().flatten().map(|input| Feeding::of(&input)))
        {
            if self.style.understood.len() < 2 && feeding != usual {
                self.greet(feeding)?;
            }
        }
        Ok(())
    }

    /// Finds what ends an interpreter that goes on for ever at the end of its input.
    fn find_way_out(&mut self) -> Result<(), Diagnostic> {
        if !matches!(self.style.ending, Termination::Timeout | Termination::Flood)
            || self.feeding.is_given
        {
            return Ok(());
        }
        let answered = self.lessons[self.style.understood[0]].clone();
        let banner =
            plain(&answered.output.stdout[..answered.output.stdout.floor_char_boundary(2000)]);
        let commands = banner.split(|c: char| !c.is_alphabetic() && c != ':');
        let commands =
            commands.filter(|word| word.starts_with(':') && word.len() > 1).take(MAX_OPTIONS);
        let options = menu_options(&banner);

        for farewell in options.iter().rev().map(String::as_str).chain(commands).chain(FAREWELLS) {
            let feeding = Feeding::of(&format!("{}{farewell}\n", self.feeding.input));
            let lesson = self.ask(&answered.case, &feeding, self.short_wait())?;
            if matches!(lesson.output.ending, Termination::Exit(_)) {
                let endless = (self.feeding.clone(), take(&mut self.lessons), self.style.clone());
                self.feeding = feeding;
                self.style = OutputStyle::new(self.exam.language());
                self.ask_samples(SpecimenKind::Plain)?;
                if !self.style.understood.is_empty() {
                    break;
                }
                (self.feeding, self.lessons, self.style) = endless;
            }
        }
        Ok(())
    }

    /// Asks the samples of a kind that have not been asked, and learns the style anew.
    fn ask_samples(&mut self, kind: SpecimenKind) -> Result<(), Diagnostic> {
        let wait = if kind == SpecimenKind::Error { self.short_wait() } else { self.wait() };
        for sample in self.exam.syllabus.samples.iter().filter(|sample| sample.kind == kind) {
            if self.lessons.iter().all(|lesson| !Arc::ptr_eq(&lesson.case, &sample.case)) {
                self.lessons.push(self.ask(&sample.case, &self.feeding, wait)?);
            }
        }
        self.style = OutputStyle::learn(self.exam.language(), &self.lessons);
        Ok(())
    }

    /// Takes up the first way of writing that gets the right answer, or else the first that gets any.
    fn learn_habit(
        &mut self,
        habit: &Habit,
        probe: &Arc<Case>,
    ) -> Result<Option<Finding>, Diagnostic> {
        let usual = self.dialect.clone();
        let mut best: Option<(u8, InputDialect, Source)> = None;
        for changes in [&[][..]].iter().chain(habit.ways) {
            self.dialect = usual.with(changes);
            let lesson = self.ask(probe, &self.feeding, self.wait())?;
            let merit = match self.verdict(&lesson) {
                (ReplyVerdict::Agrees, _) => 2,
                (_, conduct) => u8::from(conduct == Conduct::Answer),
            };
            if best.as_ref().is_none_or(|(other, ..)| merit > *other) {
                best = Some((merit, self.dialect.clone(), lesson.input));
            }
            if merit == 2 {
                break;
            }
        }

        let Some((_, dialect, written)) = best else { return Ok(None) };
        self.dialect = dialect;
        let before = usual.source(probe, &self.exam.generator);
        Ok((written.text() != before.text()).then(|| findings::of_spelling(&before, &written)))
    }

    fn reads_several_lines(&self) -> Result<bool, Diagnostic> {
        let Some(&at) = self.style.understood.first() else { return Ok(true) };
        let Lesson { case, input, .. } = self.lessons[at].clone();
        let input = Source::new(input.name(), &input.text().replacen(' ', "\n", 1));
        let output = self.interpreter.run(&input, &self.feeding, self.wait())?;
        Ok(self.verdict(&Lesson { case, input, output }) == (ReplyVerdict::Agrees, Conduct::Answer))
    }

    fn never_answers(&self) -> Diagnostic {
        let error = Diagnostic::error(
            Code::fixed("no-answer"),
            msg!("grade-never-answers", count = self.lessons.len()),
        );
        let Some(Lesson { case, input, output }) = self.lessons.first() else { return error };
        let reply = OutputStyle::new(self.exam.language()).read(case, input, output);
        let hint = match reply.conduct {
            Conduct::Hang | Conduct::Flood => msg!("grade-hangs-hint"),
            Conduct::Silence | Conduct::Answer => msg!("grade-unreadable-hint"),
            Conduct::Error | Conduct::Crash => msg!("grade-fails-hint"),
        };

        let mut error = error
            .note(msg!("grade-was-given", program = one_line(input.text())))
            .note(msg!("grade-paso-gives", answer = case.expected.shown()));
        let printed = plain(&format!("{}\n{}", output.stdout, output.stderr));
        let lines: Vec<&str> = printed.lines().filter(|line| !line.trim().is_empty()).collect();
        for line in lines.iter().take(SHOWN_LINES) {
            error = error.note(msg!("grade-it-printed", line = Message::plain(&one_line(line))));
        }
        if lines.is_empty() || lines.len() > SHOWN_LINES || reply.words.is_empty() {
            error = error.note(msg!("grade-it-gave", answer = reply.shown));
        }
        error.hint(hint)
    }
}

/// The keys that start the lines of a menu, as in `1) evaluate`, `[e] evaluate` or `2. quit`.
fn menu_options(output: &str) -> Vec<String> {
    let text = plain(&output[..output.floor_char_boundary(4000)]);
    let mut options = Vec::new();
    for line in text.lines() {
        let mut chars = line.trim_start_matches(|c: char| !c.is_alphanumeric()).chars();
        let key = chars
            .next()
            .filter(|_| chars.as_str().trim_start().starts_with([')', '.', ']', '-', ':', '>']));
        options.extend(key.map(String::from).filter(|key| !options.contains(key)));
    }
    options.truncate(MAX_OPTIONS);
    // A menu in running text most likely has this one.
    options.extend((options.is_empty() && text.contains('1')).then(|| "1".to_string()));
    options
}
