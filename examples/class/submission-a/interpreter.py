"""LIS of Rosario, to 2018: a parser by recursive descent that builds a closure for each phrase."""
import operator as op
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

Phrase = Callable[[], Any]
Operator = Callable[[Any, Any], Any]

text = re.sub(r"//.*|/\*[\s\S]*?\*/", " ", Path(sys.argv[1]).read_text())
tokens: list[str] = re.findall(r"\w+|:=|\S", text) + [""]
state: dict[str, int] = {}
at = 0

# From the loosest to the tightest. `~` stands between `&` and the comparisons.
LEVELS: list[dict[str, Operator]] = [
    {";": lambda a, b: None}, {"|": op.or_}, {"&": op.and_}, {"=": op.eq, "<": op.lt, ">": op.gt},
    {"+": op.add, "-": op.sub}, {"*": op.mul, "/": op.floordiv}]


def take() -> str:
    global at
    at += 1
    return tokens[at - 1]


def binary(operator: Operator, left: Phrase, right: Phrase) -> Phrase:
    return lambda: operator(left(), right())


def phrase(level: int) -> Phrase:
    if level == len(LEVELS):
        return atom()
    left = phrase(level + 1)
    while tokens[at] in LEVELS[level]:
        left = binary(LEVELS[level][take()], left, phrase(level + 1))
    return left


def closed(closer: str) -> Phrase:
    """A phrase, and the keyword or bracket that ends it."""
    inside = phrase(0)
    if take() != closer:
        sys.exit(f"parse error: expected {closer or 'the end'}")
    return inside


def repeat(body: Phrase, guard: Phrase) -> None:
    body()
    while not guard():
        body()


def atom() -> Phrase:
    word = take()
    if word == "(":
        return closed(")")
    if word in ("-", "~"):
        operand = atom() if word == "-" else phrase(3)
        return lambda: -operand() if word == "-" else not operand()
    if word == "if":
        guard, yes, no = closed("then"), closed("else"), closed("end")
        return lambda: yes() if guard() else no()
    if word == "repeat":
        body, guard = closed("until"), closed("end")
        return lambda: repeat(body, guard)
    if word in ("skip", "true", "false") or word.isdigit():
        return lambda: int(word) if word.isdigit() else word == "true"
    if not word.isidentifier():
        sys.exit(f"parse error: unexpected {word or 'end'}")
    if tokens[at] == ":=":
        value = (take(), phrase(4))[1]
        return lambda: state.update({word: value()})
    return lambda: state[word]


try:
    closed("")()
    print("Right [" + ",".join(f'("{name}",{value})' for name, value in state.items()) + "]")
except ZeroDivisionError:
    print("Left DivByZero")
except KeyError:
    print("Left UndefVar")
