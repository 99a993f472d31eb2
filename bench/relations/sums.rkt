#lang racket
;; sums.paso in PLT Redex. It reads a sum from a file, and prints its normal forms
;; and the milliseconds of processor time that `apply-reduction-relation*` took.
(require redex/reduction-semantics)
(define-language sums
  (e ::= n (e + e))
  (n ::= integer)
  (C ::= hole (C + e) (e + C)))
(define step
  (reduction-relation sums
    (--> (in-hole C (n_1 + n_2)) (in-hole C ,(+ (term n_1) (term n_2))) "Add")))
(define program (file->value (vector-ref (current-command-line-arguments) 0)))
(collect-garbage)
(define start (current-process-milliseconds))
;; Without `#:cache-all?`, Redex would walk every path, and not every term once.
(define normal-forms (apply-reduction-relation* step program #:cache-all? #t))
(define milliseconds (- (current-process-milliseconds) start))
(printf "~a ~a\n" (string-join (map ~a normal-forms)) milliseconds)
