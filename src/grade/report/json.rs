//! A report as JSON.

use serde::Serialize;

use super::{Cause, Disagreement, Marks, Report, Status};
use crate::grade::Origin;
use crate::source::{DiagnosticJson, Locale};

#[derive(Serialize)]
struct ReportJson<'a> {
    language: &'a str,
    seed: u64,
    submissions: Vec<SubmissionJson<'a>>,
    common_faults: Vec<CommonFaultJson<'a>>,
}

#[derive(Serialize)]
struct CommonFaultJson<'a> {
    title: String,
    construct: &'a str,
    submissions: Vec<&'a str>,
}

#[derive(Serialize)]
struct SubmissionJson<'a> {
    name: &'a str,
    status: &'static str,
    error: Option<DiagnosticJson>,
    programs: usize,
    run: usize,
    agreed: usize,
    causes: Vec<CauseJson<'a>>,
    disagreements: Vec<DisagreementJson<'a>>,
    learned: Vec<FindingJson>,
    score: Option<f64>,
    out_of: f64,
    constructs: Vec<ConstructJson<'a>>,
    build_log: Option<&'a str>,
}

#[derive(Serialize)]
struct FindingJson {
    kind: &'static str,
    text: String,
}

#[derive(Serialize)]
struct ConstructJson<'a> {
    name: &'a str,
    weight: f64,
    status: &'static str,
}

#[derive(Serialize)]
struct CauseJson<'a> {
    title: String,
    misreading: Option<&'static str>,
    kind: &'static str,
    construct: &'a str,
    rule: Option<&'a str>,
    count: usize,
    program: &'a str,
    input: &'a str,
    expected: String,
    answer: String,
    from: OriginJson<'a>,
}

#[derive(Serialize)]
struct DisagreementJson<'a> {
    from: OriginJson<'a>,
    expected: String,
    answer: String,
    cause: Option<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum OriginJson<'a> {
    Question(usize),
    Number(u64),
    File(&'a str),
}

impl<'a> From<&'a Origin> for OriginJson<'a> {
    fn from(origin: &'a Origin) -> OriginJson<'a> {
        match origin {
            Origin::Question(at) => OriginJson::Question(at + 1),
            Origin::Generated(number) => OriginJson::Number(*number),
            Origin::File(name) => OriginJson::File(name),
        }
    }
}

pub fn render(report: &Report, locale: Locale) -> String {
    let submissions = report.submissions.iter().map(|marks| submission(marks, locale)).collect();
    let common = report.common_faults().into_iter().map(|fault| CommonFaultJson {
        title: fault.cause.title(locale),
        construct: &fault.cause.construct,
        submissions: fault.names,
    });
    let json = ReportJson {
        language: &report.language,
        seed: report.seed,
        submissions,
        common_faults: common.collect(),
    };
    serde_json::to_string_pretty(&json).expect("a report has only text for keys") + "\n"
}

fn submission(marks: &Marks, locale: Locale) -> SubmissionJson<'_> {
    let error = match &marks.status {
        Status::Unusable(error) | Status::Unbuilt(error, _) => Some(error.to_json(locale)),
        _ => None,
    };
    let disagreements = marks.cases.iter().filter_map(|case| {
        let Disagreement { expected, answer, cause } = case.disagreement.as_ref()?;
        Some(DisagreementJson {
            from: OriginJson::from(&case.origin),
            expected: expected.say(locale),
            answer: answer.say(locale),
            cause: *cause,
        })
    });
    let learned = marks
        .findings
        .iter()
        .map(|own| FindingJson { kind: own.kind.code(), text: own.text.say(locale) });
    let constructs = marks.constructs.iter().map(|own| ConstructJson {
        name: &own.name,
        weight: own.weight,
        status: own.standing.code(),
    });
    SubmissionJson {
        name: &marks.name,
        status: marks.status.code(),
        error,
        programs: marks.programs,
        run: marks.cases.len(),
        agreed: marks.agreed(),
        causes: marks.causes.iter().map(|own| cause(own, locale)).collect(),
        disagreements: disagreements.collect(),
        learned: learned.collect(),
        score: marks.score(),
        out_of: marks.out_of,
        constructs: constructs.collect(),
        build_log: match &marks.status {
            Status::Unbuilt(_, log) => Some(log),
            _ => None,
        },
    }
}

fn cause(cause: &Cause, locale: Locale) -> CauseJson<'_> {
    CauseJson {
        title: cause.title(locale),
        misreading: cause.misreading,
        kind: cause.kind.code(),
        construct: &cause.construct,
        rule: cause.rule.as_deref(),
        count: cause.count,
        program: &cause.program,
        input: &cause.input,
        expected: cause.expected.say(locale),
        answer: cause.answer.say(locale),
        from: OriginJson::from(&cause.origin),
    }
}
