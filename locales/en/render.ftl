render-step = Show a run one step at a time, with the rules that fire
render-derive = Draw the derivation tree of a program, or of a judgement with its outputs left open
render-desugar = Print a program without its syntactic sugar
render-rules = Print a language's grammar and rules
render-flag-format = The kind of document to write
render-flag-width = The columns to fit; for text, the terminal's by default
render-flag-ascii = Write symbols in ASCII
render-flag-standalone = With latex or typst, write a whole document and not a fragment
render-flag-full = Abbreviate only terms that would take many lines
render-flag-max-steps = Show at most this many steps or nodes; 0 for no limit
render-flag-state = The first state, which may be symbolic: '[σ|x:0]'
render-flag-from = Start at this step
render-flag-rule = Show only the steps that use this rule; may be repeated
render-flag-typing = Derive the program's type
render-flag-big-step = Derive the program's big-step evaluation
render-flag-step = Derive one step, counted from 1
render-flag-run = Derive the whole run, with its steps joined by the closure rules
render-flag-desugaring = Derive the program's desugaring
render-flag-lang = A built-in language (see `paso languages`) or a .paso file
render-flag-rules-file = A .paso file, or a program in the language
render-count-hint = steps are counted from 1

render-where = where
render-by = by
render-when = when
render-stuck = no rule applies
render-program = Program { $number }
render-grammar = { $language }: grammar
render-grammar-key = A higher level binds tighter. { $dots } repeats what it follows, and ? makes it optional.
render-context = a sequence of { $item }
render-set = a set of { $item }
render-map = a finite map from { $key } to { $value }
render-level = level { $level }
render-left = level { $level }, to the left
render-right = level { $level }, to the right
render-open = reaches as far right as it can
render-runtime = not in programs
render-values = Values
render-initial = A run starts from
render-finals = A run ends at
render-sugar = Sugar
render-judgement = Judgement { $name }
render-functions = Functions
render-library = Library

render-too-many-nodes = the derivation has more than { $count ->
        [one] one node
       *[other] { $count } nodes
    }, and only that much is shown
render-too-many-steps = the run goes on after step { $number }
render-more-hint = raise the limit with `--max-steps N`, or lift it with `--max-steps 0`
render-from-hint = see the next steps with `--from { $number }`
render-repeats = this run never ends: step { $number } gives the same configuration as step { $earlier }
render-repeats-start = this run never ends: step { $number } gives the configuration that it started from
render-no-such-step = there is no step { $number }: the run ends after { $count ->
        [one] one step
       *[other] { $count } steps
    }
render-unknown-rule = this language has no rule `{ $name }`
render-unknown-rule-hint = `paso rules` lists the rules
render-rule-unused = no step shown uses { $rules }
render-flag-all-steps = Show every run: the graph of all the steps that the rules allow
render-flag-summary = With --all, show only the graph's size, its cycles and where its runs end
render-no-dot = only a graph can be written as DOT
render-no-dot-hint = add `--all`
render-no-graph = this language has no steps to make a graph of
render-no-graph-hint = that takes a judgement named `step` or `eval`, or a labelled one such as `P —a→ P'`
render-state-in-configuration = a configuration has its own state, so `--set` and `--state` don't apply
render-graph-too-large = the graph has more than { $count ->
        [one] { $count } node
       *[other] { $count } nodes
    }, and is shown only that far
render-graph-picture = The graph, which is listed below
render-graph-start = start
render-graph-result = result
render-graph-halted = no transitions
render-graph-normal = normal form
render-graph-stuck = stuck
render-graph-frontier = not fully explored
render-graph-not-drawn = goes on below
render-graph-drawn-part = The drawing has the { $count ->
        [one] { $count } node
       *[other] { $count } nodes
    } nearest the start. The list below it has them all.
render-graph-numbers-only = There is no room for the terms. Point at a box to see its term.
render-graph-size = { $nodes ->
        [one] { $nodes } node
       *[other] { $nodes } nodes
    } and { $edges ->
        [one] { $edges } step
       *[other] { $edges } steps
    }.
render-graph-states = { $nodes ->
        [one] { $nodes } state
       *[other] { $nodes } states
    } and { $edges ->
        [one] { $edges } transition
       *[other] { $edges } transitions
    }.
render-graph-no-normal-form = No run reaches a normal form.
render-graph-normal-forms = { $count ->
        [one] { $count } normal form:
       *[other] { $count } normal forms:
    }
render-graph-halted-states = { $count ->
        [one] { $count } state with no transitions:
       *[other] { $count } states with no transitions:
    }
render-graph-results = { $count ->
        [one] { $count } result:
       *[other] { $count } results:
    }
render-graph-stuck-terms = { $count ->
        [one] { $count } stuck term:
       *[other] { $count } stuck terms:
    }
render-graph-errors = { $count ->
        [one] { $count } error:
       *[other] { $count } errors:
    }
render-graph-cycles = { $count ->
        [one] A cycle, so some run never ends:
       *[other] { $count } separate cycles, so some runs never end:
    }
render-graph-among = (and others, among { $count ->
        [one] { $count } node
       *[other] { $count } nodes
    } that all reach one another)
render-graph-unexplored = { $count ->
        [one] { $count } node is
       *[other] { $count } nodes are
    } not fully explored: { $nodes }
render-graph-more = and { $count } more
render-no-outline = only derivations can be written as an outline
render-no-outline-hint = use `paso derive --format outline`
render-no-braces = only derivations can be written in braces
render-braces-cases = this derivation has cases, and braces have no way to say what each one assumes
render-braces-too-long = this derivation would be longer than the { $mebibytes } MiB that `paso check` reads
render-outline-part = part { $number }
render-outline-see-part = see part { $number }
render-outline-too-long = this outline would be longer than the { $mebibytes } MiB that `paso check` reads
render-outline-too-long-hint = derive one step with `--step N`, or choose another format
render-desugared-too-long = without its sugar, this program is longer than { $mebibytes } MiB
render-desugared-too-long-hint = `--max-memory SIZE` raises the limit, and `paso derive --desugaring` names the parts that repeat
render-cannot-set = `--set` gives integers to variables, and there is no such state here
render-cannot-set-hint = give a whole environment or context with `--state`
render-nothing-to-derive = this language has no `typing`, `eval` or `step` judgement to derive of a program
render-give-judgement = give a judgement in place of the program, with `?` for its outputs
render-try-flags = in this language, try { $flags }
render-state-in-judgement = a judgement has its own state, so `--set` and `--state` don't apply
render-flag-and-judgement = this judgement is not of the kind that the flag asks for
render-case = Assuming { $assumptions }
render-derivation = Derivation { $number }
render-titles = { $outer }: { $inner }
render-all-runs = `--all` gives the derivations of one step, and not those of a whole run
render-all-runs-hint = add `--step 1`, or see every run with `paso step --all`
render-flag-all-derivations = Every derivation, and not only the first
render-in-case = that is in the case where { $assumptions }
