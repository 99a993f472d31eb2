check-empty = `{ $name }` is empty: it has no judgement to check
check-empty-hint = write one judgement a line, as `JUDGEMENT by RULE`, with its premises indented below it
check-other-version = this derivation is in format { $found }, and this paso reads format { $version }
check-abbreviation-twice = `{ $name }` already abbreviates something else
check-abbreviation-circular = `{ $name }` is defined in terms of itself
check-side-condition = paso could not decide this side condition, and does not rely on it
check-false-condition = this side condition does not hold
check-no-start = this step has no configuration to start from

report-language = language: { $language } (if it is another, give `--lang`)
report-tree = { $place }: a tree of { $count ->
        [one] 1 line
       *[other] { $count } lines
    }
report-part = { $place }: a part of another tree
report-chain = { $place }: a chain of { $count ->
        [one] 1 step
       *[other] { $count } steps
    }
report-abbreviation = { $place }: the abbreviation `{ $name }`
report-stated = { $place }: not marked, since it is a rule or a case of a proof
report-foreign = { $place }: not marked, since it is not in this language
report-read-as = paso read this as `{ $text }`
report-nothing = no derivation was found in `{ $name }`
report-nothing-hint = paso looks for trees and for chains of steps, in LaTeX, Typst, Markdown or plain text; it cannot read pictures
report-no-language = paso could not tell which language `{ $name }` is about
report-no-language-hint = give `--lang`; `paso languages` lists them
report-hand-in = hand in the file that you wrote (LaTeX, Typst, Markdown or plain text), and not a PDF, an image or a Word file
report-outside = `{ $name }` is not a file in the report's folder, so it was not read
report-cycle = too much is included; does `{ $name }` include itself?
report-endless = this expands to too much; is it defined in terms of itself?
report-too-deep = this is nested more than { $depth } deep

braces-no-rule = this judgement has no rule
braces-after-by = `by` must be followed by a rule's name and `{"{"}`
braces-form-hint = write `JUDGEMENT by RULE {"{"} PREMISE; PREMISE {"}"}`, with `{"{}"}` for an axiom
braces-no-semicolon = a `;` is missing after this premise
braces-spare-semicolon = this `;` follows no premise
braces-spare-brace = this `{"}"}` closes nothing
braces-closed-early = by the indentation, the slip is among these premises
braces-missing-hint = premises go between the braces, with `;` between them
braces-name-hint = write it exactly as `{ $rule }`
braces-order = the premises are not in the order that { $rule } has them
braces-order-here = this must be premise { $number }

check-unfinished = the derivation is unfinished
check-hole = still to be filled in
check-unnamed = this line names no rule
check-unnamed-hint = it is right; end it with `by { $rule }`

check-other-name = paso knows no rule `{ $name }`; the rule that is used here is { $rule }
check-unknown-name = paso knows no rule `{ $name }`, but the step is right
check-unknown-rule = there is no rule `{ $name }`
check-form = { $rule } does not apply to this judgement
check-concludes = { $rule } concludes `{ $conclusion }`
check-applies = the rule that applies here is { $rule }
check-none-applies = no rule applies here
check-otherwise = { $rule } is only for when no other rule applies
check-condition = { $rule } needs `{ $condition }`, which does not hold
check-undefined = { $rule } would give `{ $conclusion }`, which has no value
check-missing = { $rule } needs the premise `{ $premise }`, which is missing
check-missing-hint = premises go on the lines below, indented
check-extra = this line has more premises than { $rule } needs
check-extra-here = this one is not needed
check-outputs = { $rule } needs the premise `{ $premise }`
check-premise = { $rule } needs the premise `{ $premise }`
check-premise-of = it is a premise of this line
check-found-here = found this instead
check-result = { $rule } gives `{ $needed }` here, not `{ $found }`

check-differs = this has `{ $found }` where `{ $needed }` is needed
check-entry-differs = here `{ $name }` is `{ $found }`, and it should be `{ $needed }`
check-entry-missing = here `{ $name }` is missing, and it should be `{ $needed }`
check-entry-extra = here `{ $name }` has a value, and it should have none
check-base-differs = the entries are right, but not what they are added to

check-step = this step gives `{ $needed }`, not `{ $found }`
check-not-equal = the line before comes to `{ $needed }`, not `{ $found }`
check-step-rules = its rules are { $rules }
check-several-steps = that is { $steps } steps, not one; write each, or use the arrow with `*`
check-rule-unused = this step does not use `{ $name }`
check-broken-chain = this step does not start where the one before it ends
check-step-before = the step before

check-against = this does not prove `{ $asked }`
check-proves-this = the derivation ends in this

check-help = Mark a derivation written by hand
check-against-help = The judgement that the derivation must prove; its outputs may be left open
check-right = { $lines ->
        [one] correct: 1 line
       *[other] correct: { $lines } lines
    }
check-tally = lines: { $right } right, { $wrong } wrong, { $unfinished } unfinished
check-more = and { $count } more
check-no-language = `{ $name }` does not say which language it is about
check-no-language-hint = start it with a line such as `language lis-unr18`, or give `--lang`
check-never-reached = the run never gets here
check-undecided = paso could not tell whether this is right
check-conclusion = from these premises { $rule } concludes `{ $conclusion }`
check-cannot-guess = no values were found that meet the side conditions of { $rule }, but there may be some
check-assume-hint = to prove one case, put a line such as `assume σ x > 0` above it
check-impossible = these assumptions cannot all hold

check-hints-help = Say where each slip is and which rule to look at, without the answer
check-slip = there is a slip in this line
check-slip-hint = look at the rule { $rule }
check-class-help = Mark each file or folder in this folder, and give a row for each
check-class-needed = `csv` and `junit` are formats of `--class`
check-class-formats = `--class` writes `text`, `csv`, `json` or `junit`
check-class-empty = `{ $name }` has nothing in it to mark
check-class-no-file = there is no LaTeX, Typst, Markdown or text file here
check-class-own-rules = a submission can't choose its own definition; give it with `--lang`
check-class-submission = submission
check-class-verdict = verdict
check-class-lines = right lines
check-class-first-error = first error
check-class-status = { $status ->
        [right] right
        [wrong] wrong
        [unread] unread
       *[unfinished] unfinished
    }
