cli-about = Runs, steps through and checks the small languages of a programming-languages course
cli-after-help = Try: paso run --lang minilisp -e '(+ 1 2)'
cli-usage = Usage
cli-commands = Commands
cli-arguments = Arguments
cli-options = Options
cli-default = default: { $value }
cli-values = one of: { $values }
cli-help = Print help
cli-version = Print the version
cli-locale = The language of messages and help, if not the system's
cli-placeholders = FILE TEXT LANGUAGE NAME VALUE FORMAT ENGINE SECONDS SIZE LOCALE COMMAND OPTIONS DIR SEED COUNT JUDGEMENT RULE PORT ADDRESS CONSTRUCT COLUMNS

cli-file = The program's file, or - for standard input
cli-text = The program itself, in place of a file
cli-lang = A built-in language (see `paso languages`) or a .paso file; by default, the file's extension decides
cli-set = Give a variable its first value; may be repeated
cli-timeout = Stop after this many seconds
cli-max-memory = Stop past this much memory, such as 512M or 4G
cli-run = Run a program and print its result
cli-run-trace = First print each assignment, as it happens
cli-run-format = How to print the result; course is as the course's own interpreter does
cli-run-engine = What runs the program; all give the same result
cli-parse = Print a program's abstract syntax tree
cli-parse-format = How to print the tree
cli-compile = Print a program's bytecode under its source lines
cli-languages = List the built-in languages
cli-languages-all = Also list the textbooks' systems
cli-languages-format = How to print the list
cli-completions = Print a script that completes paso's commands in a shell
cli-completions-shell = The shell that will read the script
cli-man = Print the manual page
cli-exit-status = EXIT STATUS
cli-exit-statuses = 0 when done; 1 if the program, derivation or graded interpreter is wrong; 2 for bad usage or a file that cannot be read; 3 if a limit was reached; 130 after Ctrl-C.

cli-unknown-option = unexpected argument `{ $argument }`
cli-unknown-command = there is no command `{ $name }`
cli-file-as-command = to run a program, write `paso run { $name }`
cli-invalid-value = `{ $value }` is not a value for `{ $argument }`
cli-missing-value = `{ $argument }` needs a value
cli-choose-value = choose { $values }
cli-missing-argument = `{ $argument }` is missing
cli-missing-command = a command is missing
cli-conflict = `{ $argument }` can't be used with `{ $other }`
cli-repeated = `{ $argument }` is given more than once
cli-bad-usage = these arguments can't be read
cli-see-help = see `{ $command } --help`
cli-number-hint = write a whole number within its range
cli-size-hint = write a size such as `512M` or `4G`
cli-seconds-hint = write a number of seconds above 0, such as `10` or `0.5`
cli-set-hint = write a name and an integer, such as `n=4`
cli-locale-hint = choose `en` or `es`

cli-no-program = there is no program to read
cli-no-program-hint = name a file, or `-` for standard input, or give the program itself with `-e TEXT`
cli-cannot-read = can't read `{ $name }`: { $reason }
cli-cannot-write = can't write the output: { $reason }
cli-not-found = there is no such file
cli-not-allowed = permission denied
cli-is-folder = it is a folder
cli-text-as-file = to give the program itself, put `-e` before it
cli-definition-as-program = `{ $name }` defines a language, and is not a program
cli-definition-as-program-hint = name a program, and add `--lang { $name }`
cli-no-state = `{ $flag }` is for languages with assignment, and `{ $id }` has none
cli-no-trace-hint = `paso step` shows how a program runs
cli-still-running = still running after { $seconds } s; Ctrl-C stops it

cli-clambda-help =
    Usage: CLambda [EXPRESSION]

    Type-checks and evaluates a λ term with Bool and Nat, and prints value:Type.
    With no EXPRESSION, it reads the term from standard input.
