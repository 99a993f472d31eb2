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
grade-count = How many random programs to ask after the fixed questions; by default 200
grade-count-hint = write a number from 0 to { $most }
grade-programs = Also use the programs in this folder
grade-class = Grade each folder in this one, running the command there; {"{submission}"} stands for its path
grade-jobs = How many runs at once; by default, one for each processor
grade-timeout = Stop the interpreter after this many seconds on one program; by default 5
grade-shrink-time = Spend at most this many seconds shrinking each interpreter's disagreements
grade-format = How to write the report; by default text, or what the extension of --out means
grade-out = Write the report to this file, anew after each submission, and print it as text; it may be repeated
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
grade-unreadable-hint = it must print the program's result on standard output; for a menu that paso can't find its way through, give `input` in an assignment file
grade-fails-hint = run the command by hand on that program, and check `--lang`, `{"{}"}` and `{"{text}"}`
grade-no-output = (no output)
grade-empty-state = (no variables)
grade-exit-status = (exit status { $status })
grade-crashed = (crashed, with signal or status { $number })
grade-timed-out = (stopped at the time limit)
grade-flooded = (stopped after 1 MiB of output)
grade-error = error[{ $code }]: { $message }
grade-untested = no generated program uses: { $names }
grade-untested-hint = raise `--count`, or add programs of your own with `--programs DIR`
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

grade-title = { $subject } { $symptom }
grade-title-when = { $subject } { $symptom } { $when }
grade-missing = { $subject } is not implemented
grade-always-fails = { $subject } always fails
grade-missing-too = { $title }, like { $other }
grade-symptom-crash = crashes the interpreter
grade-symptom-hang = hangs the interpreter
grade-symptom-flood = prints without end
grade-symptom-wrong-error = gives another error
grade-symptom-refused = gives a syntax error
grade-symptom-fails = gives an error
grade-symptom-accepted = is accepted
grade-symptom-no-error = gives no error
grade-symptom-no-answer = gives no value
grade-symptom-backwards = is backwards
grade-symptom-wrong-trace = does not list the assignments that were made
grade-symptom-gives = gives `{ $value }`
grade-symptom-wrong-type = gets the wrong type
grade-symptom-wrong = gives a wrong result
grade-no-trace = (no trace)
grade-question = question { $number }
grade-it-printed = it printed: { $line }
grade-learned = What paso learned of this interpreter, none of which is a fault:
grade-learned-argument = the command's own arguments
grade-learned-input = standard input
grade-learned-repl = a REPL with the prompt `{ $prompt }`
grade-learned-menu = a menu or a REPL, which is given these lines: { $lines }
grade-learned-as = { $usual } as `{ $own }`
grade-learned-trace = a trace of its assignments
grade-learned-lacks = it lacks { $subject }, which is not required
grade-learned-differs = it differs on { $subject }, which assignments leave open
grade-learned-kind = { $kind ->
        [input] input
        [spelling] reads
        [value] prints
        [error] errors
       *[left-out] left out
    }
grade-learned-unread = { $kind ->
        [boolean] booleans are not compared, since their printing can't be read
        [pair] pairs are not compared, since their printing can't be read
        [list] lists are not compared, since their printing can't be read
        [record] records are not compared, since their printing can't be read
        [function] only the type of a function is compared, since its printing can't be read
       *[type] types are not compared, since it prints none that can be read
    }
grade-noun = { $noun ->
        [assignment] an assignment
        [inner-assignment] an assignment inside an expression
        [variable] a variable
        [number] a number
        [boolean] a boolean
        [constant] a constant
        [negation] the unary `-`
        [function] a function
        [application] an application
        [pair] a pair
        [list] a list
        [record] a record
        [field] the selection of a field
        [record-pattern] a record pattern
        [constant-pattern] a constant pattern
        [several-rules] a function with several rules
        [sequence] a sequence of declarations
        [long-arithmetic] arithmetic with more than two operands
        [long-comparison] a comparison of more than two operands
        [long-function] a function with several parameters
        [other-names] a name other than `x`, `y` and `z`
        [large] an integer of more than 30 bits
        [division-by-zero] a division by zero
        [unset] a variable with no value
        [unbound] a free variable
        [ill-typed] an ill-typed term
        [comment] a comment
        [trace] the trace
       *[program] a program
    }
grade-circumstance = { $when ->
        [equal] for equal numbers
        [zero] for zero
        [negative] for a negative number
        [negative-result] for a negative result
        [negative-exponent] for a negative exponent
        [inexact] when the result must be rounded
        [large] when it is large
        [long-name] (a name of several letters)
        [grouping] (precedence or grouping)
        [order] (the order of evaluation, or a lost effect)
        [guard] when a guard changes the state
        [compound] when a part has yet to be evaluated
        [nested] when nested
        [inside] inside another construct
        [sequence] with several commands inside
        [reassigned] when a variable is assigned again
        [unevaluated] when a part must not be evaluated
        [evaluated] (every part must be evaluated)
        [unused] (a value must be computed even if it is never used)
        [several-true] when more than one case applies
        [none-true] when no case applies
        [several-bindings] with several bindings
        [several-arguments] with several arguments
        [shadowing] when one binding hides or outlives another
        [outer-name] when a name is bound further out
        [function-argument] when a parameter is a function
        [applied-twice] when a parameter is applied twice
        [recursive] for a recursive call
        [result] as the result
        [missing-field] (the field is not there)
        [mismatch] (the pattern does not match)
        [duplicate] (a name is bound twice)
        [operand-type] (an operand of the wrong type)
        [guard-type] when the guard is not a boolean
        [branch-types] when the branches differ in type
        [callee-type] when what is applied is not a function
        [argument-type] for an argument of the wrong type
        [empty-list] (the list is empty)
        [dormant] in a part that is never evaluated
        [trailing] with text after the end of the program
        [malformed] (it is not a program)
       *[sometimes] in some programs
    }

grade-assignment = A TOML file with the language, the constructs' weights, and the commands that build and run a submission
grade-feedback = Write a file for each student in this folder
grade-bad-assignment = this is not an assignment file: { $reason }
grade-bad-command = this is not one command
grade-bad-command-hint = close each quote; no shell reads it, so for several commands write `sh -c 'one && two'`
grade-not-positive = this must be a number above 0, and at most a million
grade-input-lacks-program = the program never reaches the interpreter: put `{"{text}"}` where it should be typed
grade-no-such-submission = the assignment has settings for `{ $name }`, and the class has no such submission
grade-xlsx-needs-out = a workbook needs a file: give `--out marks.xlsx`
grade-one-submission = this format holds one submission, so it can't go with `--class`
grade-build-failed = the build failed: { $reason }
grade-mark = mark
grade-run = programs
grade-construct = construct
grade-submissions = submissions
grade-who = which
grade-mark-of = Mark: { $mark } of { $most }
grade-commonest = The commonest faults, with how many submissions have each:
grade-sheet-marks = Marks
grade-sheet-causes = Causes
grade-sheet-common = Commonest faults
grade-standing = { $standing ->
        [right] right
        [wrong] has a fault
        [blocked] can't be tried until another fault is mended
       *[unasked] does not count
    }
