(* Mutual recursion, nested patterns and functions that give pairs: merge sort. *)
let val rec evens = fn 0 => 0 | (x, rest) => (x, odds rest)
        and odds = fn 0 => 0 | (_, rest) => evens rest
    val rec merge = fn (0, b) => b | (a, 0) => a
      | (a as (x, xs), b as (y, ys)) => if x <= y then (x, merge (xs, b)) else (y, merge (a, ys))
    val rec sort = fn 0 => 0 | l as (_, 0) => l | l => merge (sort (evens l), sort (odds l))
    val next = fn x => let val y = x * 48271 in y - y div 2147483647 * 2147483647 end
    val numbers = fn seed => iter n = 0 then n + 1, x = seed then next x, l = 0 then (x, l) until n = 20000 do l end
in iter k = 1 then k + 1, total = 0 then total + (fn (_, (x, _)) => x) (sort (numbers k))
   until k > 150 do total end
end
