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
      :load FILE         run a file
      :lang [LANGUAGE]   change to a language or a .paso file, or list the languages
      :state             list the variables and declarations
      :reset             forget them
      :help              show this
      :q                 leave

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
