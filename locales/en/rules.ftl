rules-a-judgement = a judgement
rules-a-premise = a judgement or a side condition
rules-a-condition = a side condition
rules-a-rewriting = a term, `⇒` and what it stands for
rules-an-entry = a name and its value

rules-unbound-metavariable = nothing gives `{ $name }` a value before it is used here
rules-known-here = known so far: { $known }
rules-two-ranges = `{ $name }` has two different ranges in this rule
rules-two-ranges-hint = only `1..n` and `1..n+k` can be ranges of one family; write any other part as an element or a family of its own
rules-unbound-hint = a metavariable gets its value from the conclusion's inputs, or from the outputs of a premise above
rules-stray-sequence = the sequence `{ $name }` can only stand in a list of its own sort
rules-computed-form = a line of `values` or `final` is a plain form, with nothing to compute
rules-circular-values = with this line, a subset would be defined as itself
rules-not-declared = this judgement or function is no longer declared
rules-line-too-long = a line of a rule may have at most { $most } nodes
rules-loops = the rule { $rule } loops
rules-loops-label = this premise asks just what the conclusion does
rules-loops-hint = a premise should be about a smaller term, or about a later state
rules-ambiguous = the rules { $first } and { $second } are ambiguous: both apply to the same terms
rules-never-fires = a run never uses this one
rules-tried-first = this one is tried first
rules-ambiguous-hint = tell them apart with a premise or a side condition
rules-no-binder = this rule treats `{ $name }` as bound by { $constructor }, but that production does not say so
rules-no-binder-hint = add `@binds x in M` to it, or other substitutions will ignore its scope
rules-core-only = judgements other than `desugar` are about terms without sugar, as `paso desugar` prints them
rules-sugar-loops = the sugar { $rule } loops: it is applied again and again
rules-sugar-loops-hint = what sugar stands for must not contain that same sugar

rules-no-such-judgement = this language has no `{ $name }` judgement
rules-cannot-run = to run a program, its language needs a judgement named `step` or `eval`
rules-only-labelled = this language's transitions have labels, so a program has no one run
rules-only-labelled-hint = `paso step --all` shows all its transitions
rules-cannot-start = paso can't start `{ $name }` from a program, since it has another input
rules-cannot-start-hint = besides the program, its inputs must be maps; or give `paso derive` a whole judgement
rules-no-state = this judgement has no state to give
rules-no-value = this has no value
rules-wrong-working = this working is wrong: it gives `{ $result }`

rules-fails = `{ $term }` ends in an error
rules-div-by-zero = division by zero
rules-no-field = the record has no field `{ $name }`
rules-by-rule = by the rule { $rule }
rules-no-rule = no rule applies to `{ $term }`
rules-no-rule-hint = no rule of `{ $judgement }` has a conclusion of this form
rules-needs = { $rule } comes closest, but it needs `{ $needs }`
rules-needs-but = { $rule } comes closest, but it needs `{ $needs }`, and what holds is `{ $found }`
rules-undefined-result = { $rule } comes closest, but `{ $result }` has no value
rules-endless = this never ends: to derive `{ $term }`, it must be derived first
rules-endless-by = the rule { $rule }, at { $place }, asks for it again
rules-endless-hint = either the program loops for ever, or that rule does
rules-last-tried = the search was in the rule { $rule } at { $place }
rules-out-of-work = { $work ->
        [one] nothing was found within the limit of 1 rule tried
       *[other] nothing was found within the limit of { $work } rules tried
    }
rules-out-of-work-hint = there may still be an answer: raise the limit with `--max-work { $more }`
rules-max-work = How many rules a search may try before it gives up (0 for no limit)
rules-depends-on-unknown = this depends on whether `{ $condition }`, which is not known
rules-unknown-is-anything = an unknown stands for anything, so nothing may be assumed of it
rules-polynomial-too-large = an integer over unknowns has grown too large to work with
rules-no-derivation = there is no derivation of `{ $judgement }`
rules-no-rule-concludes = no rule concludes `{ $judgement }`
rules-concludes-other = { $rule } comes closest, but it concludes `{ $conclusion }`
rules-holds-instead = what holds is `{ $found }`
rules-counterexample = that is false for `{ $value }`
rules-never-reached = no steps lead from the one to the other
rules-too-many-cases = there are more cases than those shown
rules-too-many-cases-hint = a loop whose test depends on an unknown has a case for each number of turns: give that unknown a value
rules-more-derivations = { $count ->
        [one] there is more than 1 derivation
       *[other] there are more than { $count } derivations
    }
rules-more-derivations-hint = raise the limit with `--max-steps`
rules-obligation = this is left for you to prove: `{ $conditions }`
rules-obligation-of = it is needed for `{ $judgement }`
rules-obligation-note = paso could not prove it, and found no small values for which it is false
rules-no-output = this judgement has no output to give
rules-not-a-comparison = only a comparison of integers can be assumed, such as `σ x > 0`
rules-open-input = a configuration to start from can have no `?` in it
rules-depends-on-what = this depends on what `{ $unknown }` is, which is not known
