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
syntax-braces = this goes between braces: `{ $shape }`
syntax-backticks = backticks mark code in a chat or in Markdown; remove them, and any words around the code
syntax-needs-two = this form takes at least two operands
syntax-reserved = `{ $word }` is a keyword, so it can't be a name

syntax-decimal = `{ $number }` is not an integer
syntax-decimal-hint = the language has only integers
syntax-grouped-digits = a number has no separators between its digits
syntax-digit-first = a name can't start with a digit
syntax-digit-first-hint = put a space or an operator after the number
syntax-dash = the dash { $character } could mean `-` or `--`
syntax-dash-hint = word processors put it in for both; type `-` or `--` in its place

syntax-ambiguous = this is ambiguous: it can be read in two ways
syntax-one-reading = one reading is { $reading }
syntax-other-reading = the other is { $reading }
syntax-ambiguous-hint = add parentheses, or give the productions a precedence in the definition, such as `@left 6`
syntax-too-ambiguous = the grammar gives this text too many readings to try

outline-comment-hint = in a derivation, a comment starts with `#` and a space
outline-tabs = this file is indented with both tabs and spaces
outline-tabs-hint = { $columns ->
        [one] paso counts a tab as 1 column, and your editor may not; use only spaces
       *[other] paso counts a tab as { $columns } columns, and your editor may not; use only spaces
    }
outline-look-alike = two different names look the same
outline-misplaced = this line is the premise that { $rule } is missing, at the wrong indentation
outline-indented = { $columns ->
        [0] not indented
        [one] indented by 1 column
       *[other] indented by { $columns } columns
    }
outline-needs-it = this line needs it
outline-align-hint = { $columns ->
        [one] indent it by 1 column, like the premise before it
       *[other] indent it by { $columns } columns, like the premise before it
    }
outline-indent-hint = indent it further than the line that needs it
