#lang racket
;; subtyping.paso in PLT Redex. It reads two types from a file, and prints whether the first is a subtype
;; of the second, and the milliseconds of processor time that `judgment-holds` took.
(require redex/reduction-semantics)
(define-language types
  (S T ::= Top Bot Nat Int (T -> T) (T * T)))
(define-judgment-form types #:mode (subtype I I)
  [(subtype S Top) "SA-Top"]
  [(subtype Bot T) "SA-Bot"]
  [(subtype Nat Nat) "SA-Nat"]
  [(subtype Int Int) "SA-Int"]
  [(subtype Nat Int) "SA-NatInt"]
  [(subtype (S_1 -> S_2) (T_1 -> T_2)) (subtype T_1 S_1) (subtype S_2 T_2) "SA-Arrow"]
  [(subtype (S_1 * S_2) (T_1 * T_2)) (subtype S_1 T_1) (subtype S_2 T_2) "SA-Product"])
(match-define (list left '<: right) (file->list (vector-ref (current-command-line-arguments) 0)))
(collect-garbage)
(define start (current-process-milliseconds))
(define holds (judgment-holds (subtype ,left ,right)))
(printf "~a ~a\n" (if holds "holds" "stuck") (- (current-process-milliseconds) start))
