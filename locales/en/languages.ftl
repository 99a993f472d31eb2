languages-unknown = there is no language called `{ $name }`
languages-unknown-hint = name a `.paso` file, or one of { $ids }
languages-rename-hint = if the file `{ $name }` is a definition, rename it to end in `.paso`
languages-undetected = can't tell which language `{ $name }` is in
languages-choose-hint = add `--lang` and one of { $ids }
languages-extension-hint = a file needs no `--lang` if its name ends in { $extensions }
languages-cycle = a definition extends itself: { $cycle }
languages-cycle-hint = make one of them extend a built-in language, or none
languages-rules-only = `{ $id }` is only a definition, so it has no bytecode and no native code
languages-rules-only-hint = `paso run` with no `--engine` runs it on its rules
languages-too-long-to-print = the result is too long to print, with a limit of { $mebibytes } MiB
languages-too-long-to-print-hint = ask for a part of it, or raise the limit with `--max-memory SIZE`, of which it is a share
languages-too-shared = with its named parts written out, this has more than the limit of { $nodes ->
        [one] 1 node
       *[other] { $nodes } nodes
    }
languages-too-shared-hint = no flag raises this limit; `paso run` can still run it
languages-value-found = the value is `{ $value }`
languages-record-found = the record is `{ $value }`
languages-bound-elsewhere = this `{ $name }` is not visible there

languages-lis-assigned-elsewhere = this assignment has not run
languages-lis-unset-hint = assign to it first, or give it a first value with `--set { $name }=0`
languages-lis-grouping = `*`, `/` and `%` group to the right in this language
languages-lis-grouping-label = this is `{ $grouped }`
languages-lis-grouping-hint = write those parentheses to say so, or `{ $grouped }` to go from the left
languages-lis-comma = this comma is an operator, and not a part of a number
languages-lis-comma-label = `a, b` gives `b`
languages-lis-comma-hint = a number has no thousands separators and no decimals; if you mean the operator, put a space after it

languages-lambda-free = the term is not closed ({ $name } is free)
languages-lambda-operand = { $operator } expects a value of type Nat
languages-lambda-guard = the guard of an if must have type Bool
languages-lambda-guard-hint = `iszero(…)` turns a number into a `Bool`
languages-lambda-branches = the two branches of an if must have the same type
languages-lambda-argument = the function takes a `{ $expected }`, not a `{ $found }`
languages-lambda-not-function = the left side of the application ({ $term }) is not a function with domain { $domain }
languages-lambda-extra-argument-hint = there may be one argument too many; `f g x` means `(f g) x`, not `f (g x)`
languages-lambda-has-type = this has type `{ $ty }`

languages-minilisp-let-star-hint = the bindings of a `let` don't see each other; those of a `let*` see the earlier ones
languages-minilisp-letrec-hint = for `{ $name }` to use itself, bind it with `letrec`
languages-minilisp-pair-hint = `{ $used }` is for lists; on a pair, use `{ $meant }`
languages-minilisp-list-hint = `{ $used }` is for pairs; on a list, use `{ $meant }`
languages-minilisp-empty-hint = test for the empty list first, with `(null? l)`
languages-minilisp-cons-hint = `cons` adds to a list; a pair is written `(a, b)`
languages-minilisp-if0-hint = `if0` tests whether a number is 0
languages-minilisp-call-hint = look for one argument too many; a list is written `[1, 2]` and a pair `(1, 2)`

languages-fun-no-rule = no rule of this function matches its argument
languages-fun-no-rule-hint = a last rule `| _ => …` takes whatever is left
languages-fun-no-match = this pattern does not match its value
languages-fun-no-else = no clause of this `cond` is true, and it has no `else`
languages-fun-no-else-hint = add a last clause `| else => …`
languages-fun-no-field = the record has no field `{ $name }`
languages-fun-duplicate-pattern = this pattern binds `{ $name }` twice
languages-fun-duplicate-and = both sides of this `and` bind `{ $name }`
languages-fun-duplicate-iter = this `iter` binds `{ $name }` twice
languages-fun-duplicate-hint = give one of them another name
languages-fun-again = and again here
languages-fun-rec-hint = for `{ $name }` to be visible in its own definition, declare it with `val rec`
languages-fun-rec-function-hint = the names of a `val rec` are visible only in a `fn` that stands where the pattern puts a name
languages-fun-and-hint = the two sides of an `and` don't see each other; write `;` to declare one after the other
languages-fun-iter-hint = the first values of an `iter` don't see its variables
languages-fun-operator-hint = an operator takes both operands as one pair, as in `op + (1, 2)`
languages-fun-argument-hint = an argument may be missing; a negative one is written `f ~1`
languages-fun-call-hint = `a b` applies `a` to `b`; look for a missing operator or comma, or one argument too many

languages-sml-nothing = `{ $name }` has no expression to run
languages-sml-nothing-hint = write one such as `evalProg (ConstExp (Entera 1))`
languages-sml-unclosed = unclosed { $opener }
languages-sml-unclosed-hint = close it with { $closer }
languages-sml-opened-here = opened here
languages-sml-unexpected = expected { $expected }, found `{ $found }`
languages-sml-ends-early = expected { $expected } after this, but the text ends
languages-sml-a-name = a name
languages-sml-a-tree = a tree, such as `IdExp "x"`
languages-sml-minus-hint = ML writes a negative number as `~1`, and a line has no `-` prompt in a file
languages-sml-unknown = `{ $word }` is not a constructor, and no earlier `val` names it
languages-sml-unknown-hint = a `.sml` file holds the course's trees, such as `IdExp "x"`; a program in Fun's concrete syntax goes in a `.fun` file
languages-sml-bare-constructor = `{ $name }` stands here without its argument
languages-sml-bare-constructor-hint = put them both in parentheses: `({ $name } …)`
languages-sml-mismatch = `{ $user }` needs { $expected } here, not { $found }
languages-sml-used-here = used here
languages-sml-shape-hint = it is written `{ $shape }`
languages-sml-expression = an expression
languages-sml-declaration = a declaration
languages-sml-pattern = a pattern
languages-sml-constant = a constant
languages-sml-name = a name in quotes
languages-sml-integer = an integer
languages-sml-list = a list
languages-sml-tuple = a tuple of { $count }
