definition-no-version = a definition starts with the line `paso { $version }`
definition-header-hint = start with `paso { $version }`, then `language NAME`, then perhaps `extends LANGUAGE`
definition-other-version = this definition is in format `{ $found }`, and this paso reads format { $version }
definition-no-name = this definition has no `language NAME` line
definition-no-syntax = this definition has no productions, and extends no language
definition-twice = a definition has only one `{ $word }` line
definition-indented = this line is indented, but no block starts above it
definition-unknown-block = `{ $word }` starts nothing in a definition
definition-indent-hint = the lines of a `syntax` or `rule` block must be indented
definition-comment-hint = a comment needs a space after its `#`
definition-premise-hint = put each premise on a line of its own, or leave at least two spaces between them
definition-no-body = `{ $word }` takes no indented lines
definition-empty-block = this block needs indented lines under it
definition-unclosed-string = unclosed `"`

definition-expected = expected { $what }
definition-line-end = the end of the line
definition-a-name = a name
definition-a-number = a number
definition-a-token = a token
definition-a-language = a language's id, or the path of a `.paso` file
definition-a-metavariable = a metavariable
definition-a-constructor = a constructor's name, `also`, `write` or `group`
definition-a-unary-constructor = a constructor with one argument
definition-a-level = a number from 0 to 99
definition-a-tree = a tree, such as `Cond(b, c, Skip)`
definition-a-comment = a comment's opener, and its closer if it has one
definition-a-judgement-name = the judgement's name, such as `step`, `eval` or `typing`
definition-a-rule-name = the rule's name
definition-a-term-of = a term of the sort `{ $sort }`
definition-a-map = a map `{ $sort }`

definition-unknown-metavariable = `{ $word }` is not a metavariable
definition-declare-metavariable = `syntax`, `names`, `numbers`, `values` and `map` declare metavariables
definition-quote-keyword = if it is a keyword, write `"{ $word }"`
definition-bad-metavariable = a metavariable is declared with letters only; rules then add digits and primes
definition-metavariable-taken = `{ $word }` already stands for { $what }

definition-production-hint = a production is a name with a capital and then its text, as in `For  for x := e to e do c end`
definition-empty-production = this needs at least one symbol that is not optional
definition-spaced-token = a token can't be empty or hold spaces
definition-bad-list = `...` follows a metavariable, or a metavariable and a separator: `e...`, `e,...`
definition-optional-child = only a token or a list can be optional
definition-optional-child-hint = give the shorter form its own line: `also if b then c end means Cond(b, c, Skip)`
definition-bad-group = a `group` holds one term of its own sort, as in `group (e)`
definition-not-a-child = `{ $word }` is not a part of this production
definition-child-twice = this production has more than one `{ $word }`
definition-child-twice-hint = tell them apart as `{ $word }1` and `{ $word }2`
definition-constructor-twice = `{ $name }` is defined twice
definition-constructor-twice-hint = write another spelling of it as `also … means …`
definition-first-here = first here
definition-circular-production = with this production, a term could be made of nothing but itself
definition-nothing-to-remove = the extended language has no `{ $name }` to remove

definition-no-parts = a judgement needs at least one metavariable
definition-not-an-output = `{ $word }` must be a part of this judgement, and not its first
definition-other-judgement = this must be a judgement `{ $name }`
definition-a-string = a string
definition-a-name-like = a name like `{ $example }`
definition-a-context = a context `{ $sort }`
definition-bad-item = an item of a context is one metavariable, or a key and a value
definition-bad-item-hint = as in `context Γ of A` or `context Γ of x:T`; for other items, declare a sort with `syntax`
definition-one-hole = a form of an evaluation context has exactly one `□` or `{ $name }` in it
definition-initial-without-run = `initial` needs a judgement named `step` or `eval`
definition-initial-program = `initial` needs exactly one metavariable, which stands for the program
definition-no-arrow-hint = as in `judgement eval ⟨e, σ⟩ ⇓ n`; the arrows are ⇓ ⇝ → ⇒ ↦ and `:`, or `==>` `~>` `->` `=>` in ASCII
definition-step-shape = both sides of `step` must have the same form, so that one step can follow another
definition-final-without-step = `final` needs a judgement named `step`
definition-no-conclusion = this rule has no conclusion
definition-bar-hint = put a line `---` between the premises and the conclusion
definition-no-code = an error needs a code, as in `error div-by-zero`
definition-misplaced-words = only `say "…"` and `hint "…"` may follow here, and only in a rule that ends in `error`

definition-too-optional = a production may have at most { $most } optional parts
definition-too-many-sorts = a language may have at most { $most } sorts
definition-too-many-productions = a language may have at most { $most } productions
definition-too-many-rules = a definition may have at most { $most } rules
definition-too-many-forms = a language may have at most { $forms } judgements and functions, of at most { $parts } parts each
