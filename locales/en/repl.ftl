repl-about = Try programs one entry at a time
repl-file-help = A file to run first
repl-text-help = An entry to run first
repl-lang-help = The language: an id or a .paso file. Without it, the first entry decides
repl-ascii-help = Draw steps and trees in ASCII
repl-max-steps-help = How many steps or nodes to show, or 0 for all
repl-set-needs-lang = `--set` needs a language: add `--lang`
repl-welcome = paso { $version }. Type :help for the commands, and :q to leave.
repl-help =
    Type a program to run it. Variables and declarations carry over to the next entry.

      :step PROGRAM      show each step
      :derive PROGRAM    show the derivation tree, also of a judgement
      :type PROGRAM      show the type
      :desugar PROGRAM   show the program without its sugar
      :parse PROGRAM     show the syntax tree
      :rules [LANGUAGE]  show the grammar and the rules
      :load FILE         run a file
      :lang [LANGUAGE]   change to a language or a .paso file, or list the languages
      :state             list the variables and declarations
      :reset             forget them
      :help              show this
      :q, exit           leave

    In lambda, `let id = \x:Nat. x` names a term. In minilisp, `(define (f x) …)` does.
    A line that starts with `else` or `|` goes on with the entry before it.
    An unfinished entry goes on in the next line, and two empty lines end it.
    Tab completes, ↑ and Ctrl-R recall, Ctrl-C stops a run, and Ctrl-D leaves.
repl-help-hint = `:help` lists the commands
repl-unknown-command = there is no command `{ $name }`
repl-needs = `{ $name }` needs { $what } after it
repl-a-program = a program
repl-a-file = a file's name
repl-language = language { $id }: { $title }
repl-choose = `:lang` takes a .paso file or one of { $ids }
repl-no-language = no language has been chosen, and none can read this
repl-no-state = there are no variables or declarations
repl-no-types = `{ $id }` has no types
repl-no-types-hint = a definition gives a language types with a `typing` judgement
repl-no-judgement = this language has no judgement about { $what }
repl-bug = paso failed on this entry, which is its own fault; the session is as it was
repl-a-language = a language
repl-name-needs-term = expected the term that is to have this name
repl-keyword-as-name = `{ $name }` is a keyword, so it can't be a name
repl-bad-define = a `define` has a name, one expression and a closing `)`
repl-bad-define-hint = write `(define x 1)`, or `(define (f x) (+ x 1))` with at least one parameter
repl-too-large-to-name = the value of `{ $name }` is too large to keep under a name
repl-declared-later = `{ $name }` was declared after this, and a declaration sees only those before it
