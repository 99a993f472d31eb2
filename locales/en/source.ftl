note = note
hint = hint
one-of = { $first } or { $last }
call-at = { $call }, at { $place }
did-you-mean = did you mean `{ $name }`?
unbound-name = `{ $name }` has no value here

source-not-text = `{ $name }` is not a text file
source-zero-byte = line { $line } has a zero byte (U+0000)
source-not-text-hint = save it as plain text, not as a PDF or a word processor's document
source-look-alike = this only looks like `{ $other }`: it has { $found } where that has { $wanted }

interrupted = stopped by Ctrl-C
limit-source = the text is longer than the limit of { $mebibytes } MiB
limit-file = `{ $name }` is longer than the limit of { $mebibytes } MiB
limit-source-hint = no flag raises this limit; split the text
limit-nesting = brackets and blocks nest deeper than the limit of { $depth }
limit-nesting-hint = no flag raises this limit; name some of the inner parts
limit-time = the time limit of { $seconds } s ran out
limit-time-hint = look for a loop that never ends, or raise the limit with `--timeout SECONDS`
limit-memory = the memory limit of { $size } is not enough
limit-memory-hint = look for a recursion that never ends, or raise the limit with `--max-memory SIZE`
