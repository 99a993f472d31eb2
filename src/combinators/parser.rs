//! The type of parsers, and sequence, choice and map.

use std::cell::LazyCell;
use std::iter;
use std::rc::Rc;

/// The parses of an input, one at a time: each is a value and the rest of the input.
///
/// ```
/// # use paso::combinators::*;
/// let mut parses: Parses<char> = item().parse("ab");
/// assert_eq!((parses.next(), parses.next()), (Some(('a', "b")), None));
/// ```
pub type Parses<'a, T> = Box<dyn Iterator<Item = (T, &'a str)> + 'a>;

/// A function from an input to all of its parses. Cheap to clone.
///
/// ```
/// # use paso::combinators::*;
/// let vowel: Parser<char> = satisfy(|c| "aeiou".contains(c));
/// assert_eq!(vowel.first_complete("e"), Some('e'));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Parser<T>(Rc<Parse<T>>);

type Parse<T> = dyn Fn(&str) -> Parses<'_, T>;

/// Gives a value and takes no input.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(succeed(7).parse("ab").collect::<Vec<_>>(), [(7, "ab")]);
/// ```
pub fn succeed<T: Clone + 'static>(value: T) -> Parser<T> {
    Parser::new(move |input| Box::new(iter::once((value.clone(), input))))
}

/// Has no parse of any input.
///
/// ```
/// # use paso::combinators::*;
/// assert_eq!(fail::<char>().parse("ab").next(), None);
/// ```
pub fn fail<T: Clone + 'static>() -> Parser<T> {
    Parser::new(|_| Box::new(iter::empty()))
}

/// A parser that is built when it is first used, so that a grammar can refer to itself.
///
/// ```
/// # use paso::combinators::*;
/// fn depth() -> Parser<u32> {
///     parenthesized(lazy(depth)).map(|inner| inner + 1).option_or(0)
/// }
/// assert_eq!(depth().first_complete("((()))"), Some(3));
/// ```
pub fn lazy<T: Clone + 'static>(build: impl FnOnce() -> Parser<T> + 'static) -> Parser<T> {
    let parser = LazyCell::new(build);
    Parser::new(move |input| parser.parse(input))
}

// Values are cloned because several parses can share their beginning.
impl<T: Clone + 'static> Parser<T> {
    /// A parser from a function.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// let end = Parser::new(|input| Box::new(input.is_empty().then_some(((), input)).into_iter()));
    /// assert_eq!((end.parse("").count(), end.parse("a").count()), (1, 0));
    /// ```
    pub fn new(parse: impl Fn(&str) -> Parses<'_, T> + 'static) -> Self {
        Parser(Rc::new(parse))
    }

    /// Every parse of a beginning of the input.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(natural::<u8>().parse("12+").collect::<Vec<_>>(), [(12, "+"), (1, "2+")]);
    /// ```
    pub fn parse<'a>(&self, input: &'a str) -> Parses<'a, T> {
        self.0(input)
    }

    /// The value of every parse of the whole input.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// let two = natural::<u8>().then(natural::<u8>());
    /// assert_eq!(two.complete("123").collect::<Vec<_>>(), [(12, 3), (1, 23)]);
    /// ```
    pub fn complete<'a>(&self, input: &'a str) -> impl Iterator<Item = T> + use<'a, T> {
        self.parse(input).filter(|(_, rest)| rest.is_empty()).map(|(value, _)| value)
    }

    /// The value of the first parse of the whole input.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(natural().first_complete("12"), Some(12));
    /// assert_eq!(natural::<u8>().first_complete("12+"), None);
    /// ```
    pub fn first_complete(&self, input: &str) -> Option<T> {
        self.complete(input).next()
    }

    /// Sequence: goes on with the parser that `next` makes of each value. This is the monad's bind.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// let twice = item().and_then(symbol);
    /// assert_eq!(twice.first_complete("aa"), Some('a'));
    /// assert_eq!(twice.first_complete("ab"), None);
    /// ```
    pub fn and_then<U: Clone + 'static>(
        self,
        next: impl Fn(T) -> Parser<U> + 'static,
    ) -> Parser<U> {
        let next = Rc::new(next);
        Parser::new(move |input| {
            let next = next.clone();
            Box::new(self.parse(input).flat_map(move |(value, rest)| next(value).parse(rest)))
        })
    }

    /// Sequence, with both values.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(letter().then(digit()).first_complete("a1"), Some(('a', '1')));
    /// ```
    pub fn then<U: Clone + 'static>(self, next: Parser<U>) -> Parser<(T, U)> {
        self.and_then(move |left| next.clone().map(move |right| (left.clone(), right)))
    }

    /// Sequence, with the first value only.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(letter().then_ignore(symbol(';')).first_complete("a;"), Some('a'));
    /// ```
    pub fn then_ignore<U: Clone + 'static>(self, next: Parser<U>) -> Parser<T> {
        self.then(next).map(|(left, _)| left)
    }

    /// Sequence, with the second value only.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(symbol('#').ignore_then(letter()).first_complete("#t"), Some('t'));
    /// ```
    pub fn ignore_then<U: Clone + 'static>(self, next: Parser<U>) -> Parser<U> {
        self.and_then(move |_| next.clone())
    }

    /// Choice: all the parses of this parser, and then all those of the other.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// let less = token("<").or(token("<="));
    /// assert_eq!(less.parse("<=").collect::<Vec<_>>(), [("<", "="), ("<=", "")]);
    /// ```
    pub fn or(self, other: Self) -> Self {
        Parser::new(move |input| {
            let later = iter::once(other.clone()).flat_map(move |other| other.parse(input));
            Box::new(self.parse(input).chain(later))
        })
    }

    /// Changes each value.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(lower().map(|c| c.to_ascii_uppercase()).first_complete("a"), Some('A'));
    /// ```
    pub fn map<U: Clone + 'static>(self, change: impl Fn(T) -> U + 'static) -> Parser<U> {
        let change = Rc::new(change);
        Parser::new(move |input| {
            let change = change.clone();
            Box::new(self.parse(input).map(move |(value, rest)| (change(value), rest)))
        })
    }

    /// Puts one value in place of each.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(symbol('T').to(true).first_complete("T"), Some(true));
    /// ```
    pub fn to<U: Clone + 'static>(self, value: U) -> Parser<U> {
        self.map(move |_| value.clone())
    }

    /// Keeps the parses whose value passes a test.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(natural::<u8>().filter(|n| n % 2 == 1).parse("12").collect::<Vec<_>>(), [(1, "2")]);
    /// ```
    pub fn filter(self, test: impl Fn(&T) -> bool + 'static) -> Self {
        self.and_then(move |value| if test(&value) { succeed(value) } else { fail() })
    }

    /// Keeps the first parse only, which for a word or a number is the longest.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(natural::<u8>().first().parse("12+").collect::<Vec<_>>(), [(12, "+")]);
    /// ```
    pub fn first(self) -> Self {
        Parser::new(move |input| Box::new(self.parse(input).take(1)))
    }

    /// This parser, or else nothing.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(sign().option().parse("-1").collect::<Vec<_>>(), [(Some('-'), "1"), (None, "-1")]);
    /// ```
    pub fn option(self) -> Parser<Option<T>> {
        self.map(Some).option_or(None)
    }

    /// This parser, or else a default value.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(sign().option_or('+').parse("1").collect::<Vec<_>>(), [('+', "1")]);
    /// ```
    pub fn option_or(self, default: T) -> Self {
        self.or(succeed(default))
    }
}
