"""An unfinished submission: it reads the program and evaluates nothing."""
import sys

print("read", len(open(sys.argv[1]).read().split()), "words")
