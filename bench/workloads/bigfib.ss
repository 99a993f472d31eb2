(let loop ([a 0] [b 1] [n 0])
  (if (< n 300000)
      (loop b (+ a b) (+ n 1))
      (begin (display (modulo a 1000000000)) (newline))))
