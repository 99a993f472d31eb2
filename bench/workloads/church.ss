(let* ([zero (lambda (f) (lambda (x) x))]
       [next (lambda (n) (lambda (f) (lambda (x) (f ((n f) x)))))]
       [times (lambda (m n) (lambda (f) (m (n f))))]
       [previous (lambda (n) (lambda (f) (lambda (x)
                   (((n (lambda (g) (lambda (h) (h (g f))))) (lambda (u) x)) (lambda (u) u)))))])
  (define (numeral k) (if (= k 0) zero (next (numeral (- k 1)))))
  (display (((((numeral 1500) previous) (times (numeral 100) (numeral 200))) (lambda (k) (+ k 1))) 0))
  (newline))
