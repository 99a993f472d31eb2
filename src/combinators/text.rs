//! Characters, words, numbers and brackets.

use std::str::FromStr;

use super::{Parser, fail, succeed};

/// Any one character.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(item().parse("ñu").next(), Some(('ñ', "u")));
/// assert_eq!(item().parse("").next(), None);
/// ```
pub fn item() -> Parser<char> {
    Parser::new(|input| {
        let mut rest = input.chars();
        Box::new(rest.next().map(|first| (first, rest.as_str())).into_iter())
    })
}

/// One character that passes a test.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(satisfy(char::is_whitespace).first_complete(" "), Some(' '));
/// ```
pub fn satisfy(test: impl Fn(char) -> bool + 'static) -> Parser<char> {
    item().filter(move |&found| test(found))
}

/// Just this character.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(symbol('a').parse("ab").next(), Some(('a', "b")));
/// ```
pub fn symbol(wanted: char) -> Parser<char> {
    satisfy(move |found| found == wanted)
}

/// Just this text.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(token("if").parse("iffy").next(), Some(("if", "fy")));
/// ```
pub fn token(wanted: &'static str) -> Parser<&'static str> {
    Parser::new(move |input| {
        Box::new(input.strip_prefix(wanted).map(|rest| (wanted, rest)).into_iter())
    })
}

/// Just this text, which stands for a value, as an operator does for its function.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(token_as("True", true).first_complete("True"), Some(true));
/// ```
pub fn token_as<T: Clone + 'static>(wanted: &'static str, value: T) -> Parser<T> {
    token(wanted).to(value)
}

/// A lower-case letter, of any alphabet.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(lower().first_complete("ñ"), Some('ñ'));
/// ```
pub fn lower() -> Parser<char> {
    satisfy(char::is_lowercase)
}

/// An upper-case letter, of any alphabet.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(upper().first_complete("Ñ"), Some('Ñ'));
/// ```
pub fn upper() -> Parser<char> {
    satisfy(char::is_uppercase)
}

/// A letter, of any alphabet.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(letter().first_complete("λ"), Some('λ'));
/// ```
pub fn letter() -> Parser<char> {
    satisfy(char::is_alphabetic)
}

/// A digit from 0 to 9.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(digit().first_complete("7"), Some('7'));
/// ```
pub fn digit() -> Parser<char> {
    satisfy(|found| found.is_ascii_digit())
}

/// A letter or a digit.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(alphanum().first_complete("7"), Some('7'));
/// ```
pub fn alphanum() -> Parser<char> {
    letter().or(digit())
}

/// One or more letters and digits.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(alphanum_word().parse("2nd try").next(), Some(("2nd".into(), " try")));
/// ```
pub fn alphanum_word() -> Parser<String> {
    alphanum().many1().map(String::from_iter)
}

/// A word that starts with a lower-case letter.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(lower_id().parse("año1:=").next(), Some(("año1".into(), ":=")));
/// ```
pub fn lower_id() -> Parser<String> {
    alphanum().many_beginning_with(lower()).map(String::from_iter)
}

/// A word that starts with an upper-case letter.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(upper_id().parse("Nat->").next(), Some(("Nat".into(), "->")));
/// ```
pub fn upper_id() -> Parser<String> {
    alphanum().many_beginning_with(upper()).map(String::from_iter)
}

/// A plus or a minus.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(sign().first_complete("-"), Some('-'));
/// ```
pub fn sign() -> Parser<char> {
    symbol('+').or(symbol('-'))
}

/// Digits, as a number of any type that can hold it.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(natural::<u8>().first_complete("255"), Some(255));
/// assert_eq!(natural::<u8>().first_complete("256"), None);
/// ```
pub fn natural<N: FromStr + Clone + 'static>() -> Parser<N> {
    number(digit().many1())
}

/// Digits that may have a sign, as a number of any type that can hold it.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(integer().list_of(symbol(',')).first_complete("-128,+1,2"), Some(vec![i8::MIN, 1, 2]));
/// ```
pub fn integer<N: FromStr + Clone + 'static>() -> Parser<N> {
    number(digit().many_beginning_with(sign().or(digit())))
}

fn number<N: FromStr + Clone + 'static>(spelling: Parser<Vec<char>>) -> Parser<N> {
    spelling
        .and_then(|spelling| String::from_iter(spelling).parse().map_or_else(|_| fail(), succeed))
}

/// What is between an opener and a closer.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(pack(token("<<"), natural(), token(">>")).first_complete("<<7>>"), Some(7));
/// ```
pub fn pack<O, T, C>(open: Parser<O>, inside: Parser<T>, close: Parser<C>) -> Parser<T>
where
    O: Clone + 'static,
    T: Clone + 'static,
    C: Clone + 'static,
{
    open.ignore_then(inside).then_ignore(close)
}

/// What is between parentheses.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(parenthesized(natural()).first_complete("(7)"), Some(7));
/// ```
pub fn parenthesized<T: Clone + 'static>(inside: Parser<T>) -> Parser<T> {
    pack(symbol('('), inside, symbol(')'))
}

/// What is between square brackets.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(bracketed(natural()).first_complete("[7]"), Some(7));
/// ```
pub fn bracketed<T: Clone + 'static>(inside: Parser<T>) -> Parser<T> {
    pack(symbol('['), inside, symbol(']'))
}

/// What is between braces.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(braced(natural()).first_complete("{7}"), Some(7));
/// ```
pub fn braced<T: Clone + 'static>(inside: Parser<T>) -> Parser<T> {
    pack(symbol('{'), inside, symbol('}'))
}
