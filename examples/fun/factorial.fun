(* The factorial twice: by recursion on patterns, and by iteration. *)
let val rec recursive = fn 0 => 1 | n => n * recursive (n - 1)
    val iterative = fn n =>
      iter i = n then i - 1, product = 1 then product * i
      until i = 0 do product end
in (recursive 20, iterative 20) end
