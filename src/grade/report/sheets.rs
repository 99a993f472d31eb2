//! A report as the tables of a workbook: the marks, each cause, and the commonest faults.

use super::{Marks, Report, rounded};
use crate::grade::reading::plain;
use crate::grade::score::ConstructStanding;
use crate::source::{Locale, Message};

pub struct MarkSheet {
    pub name: String,
    /// The first is the heading.
    pub rows: Vec<Vec<MarkCell>>,
}

pub enum MarkCell {
    Text(String),
    Number(f64),
    Blank,
}

impl Report {
    pub fn sheets(&self, locale: Locale) -> [MarkSheet; 3] {
        let sheet = |name: Message, heading: Vec<Message>, rows: Vec<Vec<MarkCell>>| {
            let heading = heading.iter().map(|title| text(&title.say(locale))).collect();
            MarkSheet { name: name.say(locale), rows: [heading].into_iter().chain(rows).collect() }
        };
        let constructs = self.submissions.iter().take(1).flat_map(|marks| &marks.constructs);
        let mut marks = vec![
            msg!("grade-submission"),
            msg!("grade-mark"),
            msg!("grade-agreed"),
            msg!("grade-run"),
        ];
        marks.extend(constructs.map(|own| Message::plain(&own.name)).chain([msg!("grade-found")]));
        let causes = vec![
            msg!("grade-submission"),
            msg!("grade-construct"),
            msg!("grade-found"),
            msg!("grade-program"),
            msg!("grade-expected"),
            msg!("grade-answer"),
        ];
        let common = vec![
            msg!("grade-submissions"),
            msg!("grade-found"),
            msg!("grade-program"),
            msg!("grade-who"),
        ];

        [
            sheet(
                msg!("grade-sheet-marks"),
                marks,
                self.submissions.iter().map(|own| mark_row(own, locale)).collect(),
            ),
            sheet(
                msg!("grade-sheet-causes"),
                causes,
                self.submissions.iter().flat_map(|own| cause_rows(own, locale)).collect(),
            ),
            sheet(msg!("grade-sheet-common"), common, self.common_rows(locale)),
        ]
    }

    fn common_rows(&self, locale: Locale) -> Vec<Vec<MarkCell>> {
        let row = |fault: super::CommonFault| {
            let count = MarkCell::Number(fault.names.len() as f64);
            vec![
                count,
                text(&fault.cause.title(locale)),
                text(&fault.cause.program),
                text(&fault.names.join(", ")),
            ]
        };
        self.common_faults().into_iter().map(row).collect()
    }
}

fn text(text: &str) -> MarkCell {
    MarkCell::Text(plain(text))
}

fn mark_row(marks: &Marks, locale: Locale) -> Vec<MarkCell> {
    let score = marks.score();
    let mut row = vec![text(&marks.name), score.map_or(MarkCell::Blank, MarkCell::Number)];
    row.extend([marks.agreed(), marks.programs].map(|count| MarkCell::Number(count as f64)));
    row.extend(marks.constructs.iter().map(|own| match own.standing {
        _ if score.is_none() => MarkCell::Blank,
        ConstructStanding::Unasked => MarkCell::Blank,
        _ => MarkCell::Number(rounded(own.points(&marks.constructs, marks.out_of).1)),
    }));
    row.push(text(&score.map_or(msg!("grade-unfinished").say(locale), |_| marks.summary(locale))));
    row
}

fn cause_rows(marks: &Marks, locale: Locale) -> impl Iterator<Item = Vec<MarkCell>> {
    marks.causes.iter().map(move |cause| {
        let said = [
            cause.title(locale),
            cause.program.clone(),
            cause.expected.say(locale),
            cause.answer.say(locale),
        ];
        [&marks.name, &cause.construct].into_iter().chain(&said).map(|own| text(own)).collect()
    })
}
