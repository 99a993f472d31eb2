(let ()
  (define (evens l) (if (null? l) l (cons (car l) (odds (cdr l)))))
  (define (odds l) (if (null? l) l (evens (cdr l))))
  (define (merge a b)
    (cond [(null? a) b] [(null? b) a]
          [(<= (car a) (car b)) (cons (car a) (merge (cdr a) b))]
          [else (cons (car b) (merge a (cdr b)))]))
  (define (sort l) (if (or (null? l) (null? (cdr l))) l (merge (sort (evens l)) (sort (odds l)))))
  (define (next x) (let ([y (* x 48271)]) (- y (* (div y 2147483647) 2147483647))))
  (define (numbers seed) (do ([n 0 (+ n 1)] [x seed (next x)] [l '() (cons x l)]) ((= n 20000) l)))
  (display (do ([k 1 (+ k 1)] [total 0 (+ total (cadr (sort (numbers k))))]) ((> k 150) total)))
  (newline))
