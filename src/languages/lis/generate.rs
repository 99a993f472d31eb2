//! Random LIS programs, in any of the three dialects.

use super::Dialect::{self, Unlp, Unr, Unr18};
use crate::course::Dice;

const VARIABLES: [&str; 6] = ["x", "y", "z", "a", "b", "c"];
/// One for each level of loops. Only its loop assigns to it, so that the loop ends.
const COUNTERS: [&str; 2] = ["i", "j"];
/// A name that is never assigned.
const UNSET: &str = "u";

pub fn draft(dialect: Dialect, dice: &mut Dice, size: usize) -> String {
    let mut writer = LisWriter { dialect, dice, set: Vec::new(), loops: 0 };
    let first = writer.assignment(size.min(3));
    let body = format!("{first}; {}", writer.commands(size));
    if dialect == Unlp { format!("program {{ {body} }}") } else { body }
}

struct LisWriter<'a, 'd> {
    dialect: Dialect,
    dice: &'a mut Dice<'d>,
    /// The variables that surely have a value here.
    set: Vec<&'static str>,
    loops: usize,
}

impl LisWriter<'_, '_> {
    fn commands(&mut self, mut size: usize) -> String {
        let mut commands = Vec::new();
        while commands.is_empty() || size > 2 {
            let share = self.dice.between(size.min(5), size.min(16 + size / 4));
            commands.push(self.command(share));
            size -= share;
        }
        commands.join("; ")
    }

    /// Commands that may not run, so that what they assign is not known to be set.
    fn block(&mut self, size: usize) -> String {
        if self.dialect == Unlp && self.dice.allows("empty-block") && self.dice.chance(10) {
            return String::new();
        }
        let known = self.set.len();
        let commands = self.commands(size);
        self.set.truncate(known);
        commands
    }

    fn command(&mut self, size: usize) -> String {
        let nests = usize::from(size >= 6);
        let loops = if self.loops < COUNTERS.len() { nests } else { 0 };
        let choices = [
            ("assign", 10),
            ("skip", 1),
            ("if", 12 * nests),
            ("while", 4 * loops),
            ("repeat", if self.dialect == Unlp { 0 } else { 5 * loops }),
            ("case", if self.dialect == Unr { 2 * nests } else { 0 }),
            ("command-parentheses", if self.dialect == Unlp { 0 } else { nests }),
        ];
        match self.dice.choose(&choices) {
            "skip" => "skip".to_string(),
            "if" => self.conditional(size),
            "case" => {
                let mut clause =
                    || format!("{} : {{ {} }}", self.boolean(size / 4), self.block(size / 4));
                format!("case {{ {} {} }}", clause(), clause())
            }
            "command-parentheses" => {
                format!("({}; {})", self.command(size / 2), self.command(size / 2))
            }
            kind @ ("while" | "repeat") => self.repetition(kind == "while", size),
            _ => self.assignment(size.min(12)),
        }
    }

    fn assign(&self, variable: &str, value: &str) -> String {
        format!("{variable} {} {value}", if self.dialect == Unr { "=" } else { ":=" })
    }

    fn assignment(&mut self, size: usize) -> String {
        let value = self.integer(size);
        let variable = self.dice.pick(VARIABLES);
        self.set.push(variable);
        self.assign(variable, &value)
    }

    fn conditional(&mut self, size: usize) -> String {
        let guard = self.boolean(size * 2 / 3);
        let yes = self.block(size / 4);
        let no = if self.dialect == Unlp && self.dice.chance(30) {
            String::new()
        } else {
            self.block(size / 4)
        };
        match self.dialect {
            Unlp => format!("if ({guard}) {{ {yes} }} else {{ {no} }}"),
            Unr18 => format!("if {guard} then {yes} else {no} end"),
            Unr => format!("if {guard} {{ {yes} }} else {{ {no} }}"),
        }
    }

    /// A loop over a counter. Its guard often says to stop before the first turn.
    fn repetition(&mut self, is_while: bool, size: usize) -> String {
        let counter = COUNTERS[self.loops];
        let start = self.dice.between(0, 2);
        let turns = self.dice.pick([0, 0, 1, 2, 3, 4]);
        let first = self.assign(counter, &start.to_string());
        self.set.push(counter);
        self.loops += 1;
        let body = self.block(size - 4);
        self.loops -= 1;
        let mut next = format!("; {}", self.assign(counter, &format!("{counter} + 1")));
        let mut tested = counter.to_string();
        if self.dialect == Unr && self.dice.allows("increment") && self.dice.chance(20) {
            (next, tested) = (String::new(), format!("{counter}++"));
        }
        let body = format!("{}{next}", if body.is_empty() { "skip" } else { &body });
        let goes_on = format!("{tested} < {}", start + turns);
        let stops = format!("{tested} + 1 > {}", start + turns);
        match (self.dialect, is_while) {
            (Unlp, _) => format!("{first}; while ({goes_on}) {{ {body} }}"),
            (Unr18, true) => format!("{first}; while {goes_on} do {body} end"),
            (Unr18, false) => format!("{first}; repeat {body} until {stops} end"),
            (Unr, true) => format!("{first}; while {goes_on} {{ {body} }}"),
            (Unr, false) => format!("{first}; repeat {{ {body} }} until {stops}"),
        }
    }

    /// An expression with no operator looser than `+` outside parentheses.
    fn integer(&mut self, size: usize) -> String {
        if self.dice.fault(4) {
            return self.faulty();
        }
        if size <= 1 {
            return self.atom();
        }
        let only = |dialect, weight| if self.dialect == dialect { weight } else { 0 };
        let choices = [
            ("plus", 5),
            ("minus", 8),
            ("times", 4),
            ("division", 6),
            ("remainder", only(Unlp, 4)),
            ("negation", 2),
            ("ternary", if size > 3 { only(Unr18, 3) + only(Unr, 3) } else { 0 }),
            ("assignment-expression", only(Unr, 2)),
            ("comma", only(Unr, 2)),
            ("increment", only(Unr, 3)),
        ];
        let (left, right) = self.dice.split(size - 1);
        match self.dice.choose(&choices) {
            "plus" => format!("{} + {}", self.operand(left), self.operand(right)),
            "minus" => format!("{} - {}", self.operand(left), self.operand(right)),
            "times" => format!("{} * {}", self.operand(left), self.operand(right)),
            "division" => format!("{} / {}", self.operand(size - 2), self.divisor(right)),
            "remainder" => format!("{} % {}", self.operand(size - 2), self.divisor(right)),
            "negation" => format!("-({})", self.integer(size - 1)),
            "ternary" => format!(
                "(({}) ? {} : {})",
                self.boolean(left),
                self.branch(right / 2),
                self.branch(right / 2)
            ),
            "assignment-expression" => {
                format!("({} = {})", self.changeable(), self.integer(size - 1))
            }
            "comma" => format!("({}, {})", self.integer(left), self.integer(right)),
            "increment" => {
                // The same variable on both sides shows the order of evaluation.
                let variable = self.changeable();
                let operator = self.dice.pick(["+", "-", "*"]);
                format!("{variable}{} {operator} {variable}", self.dice.pick(["++", "--"]))
            }
            _ => self.atom(),
        }
    }

    /// Often without parentheses, so that chains of operators test precedence and grouping.
    fn operand(&mut self, size: usize) -> String {
        let operand = self.integer(size);
        if self.dice.chance(35) { format!("({operand})") } else { operand }
    }

    fn branch(&mut self, size: usize) -> String {
        if self.dice.fault(30) { self.faulty() } else { self.integer(size) }
    }

    fn divisor(&mut self, size: usize) -> String {
        if self.dice.chance(25) { self.operand(size) } else { self.dice.divisor(self.minus()) }
    }

    /// La Plata has negative literals, and Rosario only negation.
    fn minus(&self) -> &'static str {
        if self.dialect == Unlp || self.dice.allows("negation") { "-" } else { "" }
    }

    fn changeable(&mut self) -> &'static str {
        let set: Vec<_> =
            self.set.iter().copied().filter(|name| !COUNTERS.contains(name)).collect();
        self.dice.any(&set).unwrap_or(VARIABLES[0])
    }

    fn atom(&mut self) -> String {
        match self.dice.any(&self.set) {
            Some(_)
                if self.dialect == Unr && self.dice.allows("increment") && self.dice.chance(12) =>
            {
                format!("{}{}", self.changeable(), self.dice.pick(["++", "--"]))
            }
            Some(variable) if self.dice.chance(50) => variable.to_string(),
            _ => self.dice.integer(self.minus()),
        }
    }

    /// An expression that fails.
    fn faulty(&mut self) -> String {
        let only = |dialect| usize::from(self.dialect == dialect);
        match self.dice.choose(&[
            ("unset", 4),
            ("division", 4),
            ("remainder", 2 * only(Unlp)),
            ("increment", only(Unr)),
        ]) {
            "division" => format!("({} / 0)", self.atom()),
            "remainder" => format!("({} % 0)", self.atom()),
            "increment" => format!("{UNSET}{}", self.dice.pick(["++", "--"])),
            _ => UNSET.to_string(),
        }
    }

    fn boolean(&mut self, size: usize) -> String {
        let (and, or, not) =
            if self.dialect == Unr18 { ("&", "|", "~") } else { ("&&", "||", "!") };
        let joins = if size > 2 { 6 } else { 0 };
        let (left, right) = self.dice.split(size.saturating_sub(1));
        match self.dice.choose(&[
            ("test", 5),
            ("and", joins),
            ("or", joins),
            ("not", 2),
            ("chain", joins / 2),
        ]) {
            "chain" => {
                let [first, second, third] = [(); 3].map(|()| self.test(size / 4));
                let [one, other] = self.dice.pick([[and, or], [or, and]]);
                format!("{first} {one} {second} {other} {third}")
            }
            "not" if self.dice.allows("boolean-parentheses") => {
                format!("{not}({})", self.boolean(size / 2))
            }
            "not" => format!("{not}{}", self.test(size)),
            kind @ ("and" | "or") => {
                let operator = if kind == "and" { and } else { or };
                let first = self.boolean(left);
                // Whether the right side is evaluated shows only if it fails or has an effect.
                let second = if self.dice.fault(60) {
                    format!("{} > 0", self.faulty())
                } else {
                    self.boolean(right)
                };
                match self.dice.allows("boolean-parentheses") && self.dice.chance(25) {
                    true => format!("({first}) {operator} ({second})"),
                    false => format!("{first} {operator} {second}"),
                }
            }
            _ => self.test(size),
        }
    }

    /// A constant or a comparison, whose sides are often equal since that tells `<` from `<=`.
    fn test(&mut self, size: usize) -> String {
        let (equal, unequal, truths) = match self.dialect {
            Unlp => ("==", "/=", ["True", "False"]),
            Unr18 => ("=", "", ["true", "false"]),
            Unr => ("==", "!=", ["true", "false"]),
        };
        let has_unequal = 2 * usize::from(!unequal.is_empty());
        let choices = [
            ("truth", 3),
            ("equal", 2),
            ("not-equal", has_unequal),
            ("less", 3),
            ("greater", 3),
            ("or-equal", 4),
        ];
        let operator = match self.dice.choose(&choices) {
            "equal" => equal,
            "not-equal" => unequal,
            "less" => "<",
            "greater" => ">",
            "or-equal" => self.dice.pick(["<=", ">="]),
            _ => return self.dice.pick(truths).to_string(),
        };
        let left = self.integer(size / 2);
        let right =
            if size < 6 && self.dice.chance(30) { left.clone() } else { self.integer(size / 2) };
        format!("{left} {operator} {right}")
    }
}
