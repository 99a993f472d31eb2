(let ()
  (define (upto a b) (if (> a b) '() (cons a (upto (+ a 1) b))))
  (define (safe row distance placed)
    (cond [(null? placed) #t]
          [(= (car placed) row) #f]
          [(= (car placed) (+ row distance)) #f]
          [(= (car placed) (- row distance)) #f]
          [else (safe row (+ distance 1) (cdr placed))]))
  (define rows (upto 1 11))
  (define (ways left placed)
    (if (= left 0) 1
        (fold-left (lambda (a b) (+ a b)) 0
          (map (lambda (row) (ways (- left 1) (cons row placed)))
            (filter (lambda (row) (safe row 1 placed)) rows)))))
  (display (+ (ways 11 '()) (ways 11 '()) (ways 11 '()) (ways 11 '()))) (newline))
