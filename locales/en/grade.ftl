gen-about = Write random programs that end
gen-lang = A built-in language (see `paso languages`) or a .paso file
gen-seed = The same seed always gives the same programs
gen-size = About how many nodes the larger programs have
gen-size-hint = write a number from 1 to { $most }
gen-without = Leave these constructs out; `paso gen --constructs` lists them
gen-with = Add constructs that the course's assignment does not require
gen-whole = Use the whole language, and integers of any size
gen-concrete = Write concrete syntax even where the course reads trees
gen-count = How many programs to write
gen-first = The number of the first program
gen-out = Write each program to a file in this folder, and not to a line of output
gen-constructs = List the constructs that --with and --without can name
gen-constructs-in = Used: { $names }
gen-constructs-out = Left out: { $names }
gen-written = Wrote { $count ->
        [one] 1 program
       *[other] { $count } programs
    } to `{ $folder }`.
gen-which-dialect = `{ $name }` has several dialects, so name one: { $ids }
gen-unknown-construct = this language has no construct called `{ $name }`
gen-known-constructs = its constructs are: { $names }
gen-no-rules = `{ $id }` has neither a `step` nor an `eval` judgement, so its programs can't be run
gen-no-program = { $attempts ->
        [one] the one random program of `{ $id }` could not be used
       *[other] none of { $attempts } random programs of `{ $id }` could be used
    }
gen-no-program-hint = a program must end, and use no excluded construct: leave fewer out, or try a smaller `--size`
gen-file-exists = `{ $name }` already holds another program
gen-file-exists-hint = choose another folder or another seed, or remove that file
gen-cannot-write = can't write `{ $name }`: { $reason }

grade-about = Test someone else's interpreter against paso; it runs with your own rights
grade-command = The interpreter. {"{}"} stands for a program's file and {"{text}"} for its text; with neither, the program is its standard input
grade-count = How many programs to generate
grade-count-hint = write a number from 0 to { $most }
grade-programs = Also use the programs in this folder
grade-class = Grade each folder in this one, running the command there; {"{submission}"} stands for its path
grade-jobs = How many submissions to grade at once; by default, one for each processor
grade-timeout = Stop the interpreter after this many seconds on one program
grade-shrink-time = Spend at most this many seconds shrinking each interpreter's disagreements
grade-format = How to write the report; by default text, or what the extension of --out means
grade-out = Write the report to this file, anew after each submission, and print it as text
grade-generating = Generating
grade-grading = Grading
grade-no-command = there is no interpreter to grade
grade-no-command-hint = put its command after `--`, as in `paso grade --lang minilisp -- ./interpreter {"{}"}`
grade-no-class = `{"{submission}"}` needs `--class`
grade-empty-class = `{ $folder }` has no submissions
grade-empty-class-hint = each is a folder in it, or else a file that the command names as `{"{submission}"}`
grade-empty-folder = `{ $folder }` has no programs of `{ $id }`
grade-no-programs = there are no programs to grade with: give `--programs`, or a `--count` above 0
grade-left-out = `{ $name }` is left out, since paso has no answer to compare with
grade-must-be-refused = an interpreter agrees on this file only if it refuses it too
grade-cannot-start = can't start `{ $name }`: { $reason }
grade-no-such-command = there is no such command
grade-not-executable = it is not an executable file
grade-no-shell-hint = no shell reads the command: write each of its words apart, with no quotes around them all
grade-never-answers = { $count ->
        [one] the smallest program got no answer
       *[other] none of the { $count } smallest programs got an answer
    } that paso can read
grade-was-given = the first was: { $program }
grade-paso-gives = paso gives: { $answer }
grade-it-gave = the interpreter gave: { $answer }
grade-hangs-hint = if it is waiting for input, check `{"{}"}` and `{"{text}"}`; if it is slow to start, raise `--timeout`
grade-unreadable-hint = it must print its answer as `paso run` does, or as `paso run --format course` does
grade-fails-hint = run the command by hand on that program, and check `--lang`, `{"{}"}` and `{"{text}"}`
grade-no-output = (no output)
grade-empty-state = (no variables)
grade-exit-status = (exit status { $status })
grade-crashed = (crashed, with signal or status { $number })
grade-timed-out = (stopped at the time limit)
grade-flooded = (stopped after 1 MiB of output)
grade-error = error[{ $code }]: { $message }
grade-wrong-answer = A wrong answer
grade-untested = no generated program uses: { $names }
grade-untested-hint = raise `--count`, or add programs of your own with `--programs DIR`
grade-wrong-error = An error where paso has none, or another
grade-no-answer = No answer that paso can read
grade-crash = A crash
grade-hang = A hang
grade-flood = A flood of output
grade-near-rule = { $what }, where { $rule } applies
grade-generated = program { $number } of seed { $seed }
grade-score = { $agreed } of { $run } { $run ->
        [one] program agrees
       *[other] programs { $agreed ->
            [one] agrees
           *[other] agree
        }
    } with paso ({ $language }, seed { $seed }).
grade-score-so-far = Interrupted. So far, { $score }
grade-cause = { $title } ({ $count ->
        [one] 1 program
       *[other] { $count } programs
    })
grade-not-shrunk = { $count ->
        [one] 1 more disagreement was
       *[other] { $count } more disagreements were
    } not shrunk, and may have the same causes. `--shrink-time` gives more time.
grade-both = paso gives { $expected }, and the interpreter { $answer }
grade-program = program
grade-input = given as
grade-expected = paso
grade-answer = answer
grade-rule = rule
grade-from = from
grade-submission = submission
grade-agreed = agreed
grade-found = found
grade-all-agree = no disagreement
grade-unfinished = not finished
