syntax-empty = `{ $name }` is empty
syntax-only-comments = `{ $name }` is empty but for comments
syntax-empty-hint = write a program in it, and check that it was saved

syntax-unexpected = expected { $expected }, found `{ $found }`
syntax-wrong-sort = expected { $expected }, found { $found }
syntax-this-is = this is { $what }
syntax-ends-early = expected { $expected }, but the text ends here
syntax-expected-here = expected { $expected }
syntax-an-operator = an operator
syntax-a-keyword = a keyword
syntax-the-end = the end of the text
syntax-character = unexpected character { $character }
syntax-unknown-word = `{ $word }` is not a metavariable, a keyword or a function
syntax-unknown-word-hint = the metavariables are { $known }, with any digits or primes; a particular name goes in double quotes

syntax-unclosed = unclosed `{ $opener }`
syntax-unclosed-comment = unclosed comment
syntax-opened-here = opened here
syntax-close-it = close it with `{ $closer }`
syntax-stray-closer = there is nothing open for this to close

syntax-write-instead = write `{ $meant }` instead of `{ $written }`
syntax-slip-here = the slip may be here
syntax-insert = add `{ $token }` before `{ $before }`
syntax-needs-two = this form takes at least two operands
syntax-reserved = `{ $word }` is a keyword, so it can't be a name

syntax-decimal = `{ $number }` is not an integer
syntax-decimal-hint = the language has only integers
syntax-digit-first = a name can't start with a digit
syntax-digit-first-hint = put a space or an operator after the number
syntax-dash = the dash { $character } could mean `-` or `--`
syntax-dash-hint = word processors put it in for both; type `-` or `--` in its place

syntax-ambiguous = this is ambiguous: it can be read in two ways
syntax-one-reading = one reading is { $reading }
syntax-other-reading = the other is { $reading }
syntax-ambiguous-hint = add parentheses, or give the productions a precedence in the definition, such as `@left 6`
syntax-too-ambiguous = the grammar gives this text too many readings to try
