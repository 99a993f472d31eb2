//! Repetitions, lists and chains of operators.

use std::iter;

use super::Parser;

impl<T: Clone + 'static> Parser<T> {
    /// Any number of repetitions, the most first.
    ///
    /// A repetition that takes no input doesn't count, since there would be no end of them.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// let runs: Vec<_> = digit().many().parse("12").collect();
    /// assert_eq!(runs, [(vec!['1', '2'], ""), (vec!['1'], "2"), (vec![], "12")]);
    /// ```
    pub fn many(self) -> Parser<Vec<T>> {
        Parser::new(move |input| {
            // A depth-first search with a stack of its own: where each repetition starts, and its other parses.
            let parser = self.clone();
            let mut values = Vec::new();
            let mut open = vec![(input, self.parse(input))];
            Box::new(iter::from_fn(move || {
                loop {
                    let (start, parses) = open.last_mut()?;
                    let Some((value, rest)) = parses.find(|(_, rest)| rest.len() < start.len())
                    else {
                        let parse = (values.clone(), *start);
                        open.pop();
                        values.pop();
                        return Some(parse);
                    };
                    values.push(value);
                    open.push((rest, parser.parse(rest)));
                }
            }))
        })
    }

    /// One `start`, and then any number of repetitions.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(digit().many_beginning_with(letter()).first_complete("r2"), Some(vec!['r', '2']));
    /// ```
    pub fn many_beginning_with(self, start: Self) -> Parser<Vec<T>> {
        start.then(self.many()).map(|(first, rest)| iter::once(first).chain(rest).collect())
    }

    /// One repetition or more.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(digit().many1().first_complete("12"), Some(vec!['1', '2']));
    /// assert_eq!(digit().many1().first_complete(""), None);
    /// ```
    pub fn many1(self) -> Parser<Vec<T>> {
        self.clone().many_beginning_with(self)
    }

    /// One repetition or more, with a separator between each two.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// assert_eq!(natural().list_of(symbol(',')).first_complete("1,22"), Some(vec![1, 22]));
    /// ```
    pub fn list_of<S: Clone + 'static>(self, separator: Parser<S>) -> Parser<Vec<T>> {
        separator.ignore_then(self.clone()).many_beginning_with(self)
    }

    /// Operands between operators, grouped to the left. An operator's value is the function that joins two.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// let minus = token_as("-", |a: i32, b: i32| a - b);
    /// assert_eq!(natural().chainl1(minus).first_complete("9-4-3"), Some((9 - 4) - 3));
    /// ```
    pub fn chainl1<F: Fn(T, T) -> T + Clone + 'static>(self, operator: Parser<F>) -> Self {
        let chain = self.clone().then(operator.then(self).many());
        chain.map(|(first, rest)| {
            rest.into_iter().fold(first, |left, (join, right)| join(left, right))
        })
    }

    /// Operands between operators, grouped to the right.
    ///
    /// ```
    /// # use paso::combinators::*;
    /// let minus = token_as("-", |a: i32, b: i32| a - b);
    /// assert_eq!(natural().chainr1(minus).first_complete("9-4-3"), Some(9 - (4 - 3)));
    /// ```
    pub fn chainr1<F: Fn(T, T) -> T + Clone + 'static>(self, operator: Parser<F>) -> Self {
        self.clone().then(operator.then(self).many()).map(|(mut last, rest)| {
            // Each operator waits, with the operand on its left, for all that is on its right.
            let waiting: Vec<_> = rest
                .into_iter()
                .map(|(join, next)| (std::mem::replace(&mut last, next), join))
                .collect();
            waiting.into_iter().rfold(last, |right, (left, join)| join(left, right))
        })
    }
}
