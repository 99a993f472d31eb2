//! LIS results as the courses' interpreters, which are in Haskell, print them.

use super::Dialect;
use crate::source::{Code, Diagnostic};

pub fn course(dialect: Dialect, mut state: Vec<(String, String)>) -> String {
    match dialect {
        Dialect::Unlp => state.reverse(),
        Dialect::Unr18 => {}
        Dialect::Unr => state.sort(),
    }
    let entries: Vec<_> =
        state.iter().map(|(name, value)| format!("({},{value})", haskell_string(name))).collect();
    let entries = entries.join(",");
    match dialect {
        Dialect::Unlp => format!("[{entries}]"),
        Dialect::Unr18 => format!("Right [{entries}]"),
        Dialect::Unr => format!("Right (fromList [{entries}])"),
    }
}

pub fn course_error(dialect: Dialect, error: &Diagnostic) -> Option<String> {
    match dialect {
        Dialect::Unlp => None,
        _ if error.code == Code::DIV_BY_ZERO => Some("Left DivByZero".to_string()),
        _ if error.code == Code::UNBOUND => Some("Left UndefVar".to_string()),
        _ => None,
    }
}

/// A string as Haskell's `show` writes it, in ASCII.
pub fn haskell_string(text: &str) -> String {
    let mut quoted = String::from('"');
    let mut after_code = false;
    for c in text.chars() {
        match c {
            '0'..='9' if after_code => quoted += &format!("\\&{c}"),
            '"' | '\\' => quoted += &format!("\\{c}"),
            _ if c.is_ascii() => quoted.push(c),
            _ => quoted += &format!("\\{}", u32::from(c)),
        }
        after_code = !c.is_ascii();
    }
    quoted + "\""
}

#[cfg(test)]
mod tests {
    #[test]
    fn strings_are_escaped_as_in_haskell() {
        assert_eq!(super::haskell_string("año'"), r#""a\241o'""#);
        assert_eq!(super::haskell_string("ñ1"), r#""\241\&1""#);
    }
}
