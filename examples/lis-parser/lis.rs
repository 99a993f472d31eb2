//! La Plata's LIS, parsed with `paso::combinators`: a function for each part of the grammar.

use std::fmt;
use std::rc::Rc;

use dashu_int::IBig;
use paso::combinators::{Parser, integer, lazy, letter, natural, pack, satisfy, symbol, token};

const KEYWORDS: [&str; 7] = ["program", "skip", "if", "else", "while", "True", "False"];

/// Abstract syntax with the course's constructors. Parses share their parts, so a tree is cheap to clone.
#[derive(Clone, Debug)]
pub enum Tree {
    Node(&'static str, Rc<[Tree]>),
    Block(Rc<[Tree]>),
    Name(String),
    Number(IBig),
}

fn node<const N: usize>(constructor: &'static str, parts: [Tree; N]) -> Tree {
    Tree::Node(constructor, parts.into())
}

pub fn program() -> Parser<Tree> {
    blank()
        .ignore_then(keyword("program"))
        .ignore_then(block())
        .map(|block| node("Program", [block]))
}

// Commands

fn block() -> Parser<Tree> {
    let commands = lazy(command).then_ignore(mark(";").option()).many();
    pack(mark("{"), commands, mark("}")).map(|commands| Tree::Block(commands.into()))
}

fn command() -> Parser<Tree> {
    let skip = keyword("skip").to(node("Skip", []));
    let assign = name()
        .then_ignore(mark(":="))
        .then(sum())
        .map(|(name, value)| node("Assign", [name, value]));
    let repeat = guarded("while").map(|(test, body)| node("While", [test, body]));
    skip.or(assign).or(conditional()).or(repeat)
}

fn conditional() -> Parser<Tree> {
    let else_if = lazy(conditional).map(|inner| Tree::Block([inner].into()));
    let otherwise =
        keyword("else").ignore_then(block().or(else_if)).option_or(Tree::Block([].into()));
    guarded("if").then(otherwise).map(|((test, yes), no)| node("If", [test, yes, no]))
}

fn guarded(word: &'static str) -> Parser<(Tree, Tree)> {
    keyword(word).ignore_then(grouped(disjunction)).then(block())
}

// Boolean expressions

fn disjunction() -> Parser<Tree> {
    negation().chainl1(operator("&&", "And")).chainl1(operator("||", "Or"))
}

fn negation() -> Parser<Tree> {
    let constant = |word| keyword(word).to(node("BCte", [node(word, [])]));
    let not = mark("!").ignore_then(lazy(negation)).map(|operand| node("Not", [operand]));
    constant("True").or(constant("False")).or(not).or(comparison()).or(grouped(disjunction))
}

fn comparison() -> Parser<Tree> {
    let is = |spelling, constructor| mark(spelling).to(node(constructor, []));
    // `<` may come before `<=`: the parse that leaves `=` behind comes to nothing, and the other goes on.
    let order = is("<", "Lower")
        .or(is("<=", "LowerEqual"))
        .or(is(">", "Greater"))
        .or(is(">=", "GreaterEqual"));
    let relation = order.or(is("==", "Equal")).or(is("/=", "NotEqual")).or(is("!=", "NotEqual"));
    sum()
        .then(relation)
        .then(sum())
        .map(|((left, relation), right)| node("Cmp", [relation, left, right]))
}

// Integer expressions

fn sum() -> Parser<Tree> {
    let product =
        factor().chainr1(operator("*", "Mul").or(operator("/", "Div")).or(operator("%", "Mod")));
    product.chainl1(operator("+", "Add").or(operator("-", "Sub")))
}

fn factor() -> Parser<Tree> {
    let number = lexeme(integer()).or(mark("+").ignore_then(lexeme(natural())));
    let constant = number.map(|value| node("NCte", [Tree::Number(value)]));
    let variable = name().map(|name| node("Variable", [name]));
    let minus = mark("-").ignore_then(lazy(factor)).map(|operand| node("UMinus", [operand]));
    // `-1` is a constant, and not also the negation of one.
    constant.or(variable).or(minus).or(grouped(sum)).first()
}

fn grouped(inside: fn() -> Parser<Tree>) -> Parser<Tree> {
    pack(mark("("), lazy(inside), mark(")"))
}

fn operator(
    spelling: &'static str,
    name: &'static str,
) -> Parser<impl Fn(Tree, Tree) -> Tree + Clone> {
    mark(spelling).to(move |left, right| node(name, [left, right]))
}

// Tokens. The course removes all white space first, and so reads `x := a bc := 1` as `x := ab; c := 1`.
// Here each token takes the white space that follows it.

fn blank() -> Parser<()> {
    let comment = token("--").then(satisfy(|c| c != '\n').many()).to(());
    satisfy(char::is_whitespace).to(()).or(comment).many().first().to(())
}

fn lexeme<T: Clone + 'static>(parser: Parser<T>) -> Parser<T> {
    parser.first().then_ignore(blank())
}

fn mark(spelling: &'static str) -> Parser<&'static str> {
    lexeme(token(spelling))
}

fn word() -> Parser<String> {
    let later = satisfy(char::is_alphanumeric).or(symbol('_')).or(symbol('\''));
    lexeme(later.many_beginning_with(letter()).map(String::from_iter))
}

fn keyword(spelling: &'static str) -> Parser<String> {
    word().filter(move |word| word == spelling)
}

fn name() -> Parser<Tree> {
    word().filter(|word| !KEYWORDS.contains(&word.as_str())).map(Tree::Name)
}

/// Haskell's notation, as `paso parse` prints it.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Tree::Name(name) => write!(f, "\"{name}\""),
            Tree::Number(value) if *value < IBig::ZERO => write!(f, "({value})"),
            Tree::Number(value) => write!(f, "{value}"),
            Tree::Block(commands) => {
                write!(
                    f,
                    "[{}]",
                    commands.iter().map(Tree::to_string).collect::<Vec<_>>().join(", ")
                )
            }
            Tree::Node(constructor, parts) => {
                f.write_str(constructor)?;
                parts.iter().try_for_each(|part| match part {
                    Tree::Node(_, inner) if !inner.is_empty() => write!(f, " ({part})"),
                    _ => write!(f, " {part}"),
                })
            }
        }
    }
}
