"""An unfinished submission: it reads the program and evaluates nothing."""
import sys
from pathlib import Path

print("read", len(Path(sys.argv[1]).read_text().split()), "words")
