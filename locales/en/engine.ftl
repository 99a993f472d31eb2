engine-an-integer = an integer
engine-a-boolean = a boolean
engine-a-list = a list
engine-a-pair = a pair
engine-a-record = a record
engine-a-function = a function

engine-mismatch = expected { $expected }, but found { $found }
engine-not-a-function = only a function can be called, but this is { $found }
engine-not-a-test = a condition must be a boolean, but this is { $found }
engine-empty-list = expected a list with an element, but found the empty list
engine-div-by-zero = division by zero
engine-div-by-zero-hint = test that the divisor is not 0 before dividing
engine-negative-root = a negative number has no square root
engine-negative-exponent = the exponent is negative, and there are only integers
engine-too-many-digits = this number would have too many digits
engine-too-many-digits-hint = look for a number that grows without end, or raise the limit with `--max-memory SIZE`
engine-no-field = this record has no field `{ $name }`

engine-was-here = the program was here
engine-call = inside the call to { $callee }
engine-calls = { $times ->
    [one] inside { $times } call to { $callee }
   *[other] inside { $times } nested calls to { $callee }
}
engine-many-calls = inside nested calls to { $callee }
