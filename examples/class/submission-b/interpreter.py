"""LIS of Rosario, to 2018, translated to Python word by word. It has bugs for `paso grade` to find."""
import re
import sys
from pathlib import Path

WORDS = {":=": "=", "=": "==", "/": "//", "~": "not", "&": "and", "|": "or",
         "true": "True", "false": "False", "skip": "pass", "repeat": "while True:", "until": "if"}


class State(dict[str, int]):
    def __missing__(self, name: str) -> int:
        return 0


code, blocks = "", []
for word in re.findall(r"\w+|:=|\S", re.sub(r"//.*|/\*.*?\*/", "", Path(sys.argv[1]).read_text())):
    if word in ("then", "repeat"):
        blocks.append(word)
        code += WORDS.get(word, ":") + "\n" + " " * len(blocks)
    elif word == "else":
        code += "\n" + " " * (len(blocks) - 1) + "else:\n" + " " * len(blocks)
    elif word == "end":
        if not blocks:
            sys.exit("parse error: nothing to end")
        code += ": break" if blocks.pop() == "repeat" else ""
    elif word in (";", "until"):
        code += "\n" + " " * len(blocks) + ("if " if word == "until" else "")
    else:
        code += WORDS.get(word, word) + " "

state = State()
exec(code, {}, state)  # noqa: S102 - running the translation is this interpreter's whole method
for name, value in state.items():
    print(name, "=", value)
