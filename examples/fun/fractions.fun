(* Fractions as records: 1 + 1/2 + … + 1/10. Only `reduce` can see `gcd`. *)
let local
      val rec gcd = fn (a, 0) => a | (a, b) => gcd (b, a - a div b * b)
    in
      val reduce = fn {num, den} =>
        let val g = gcd (num, den) in {num = num div g, den = den div g} end
    end
    val add = fn (a, b) => reduce {num = a.num * b.den + b.num * a.den, den = a.den * b.den}
in iter k = 1 then k + 1, sum = {num = 0, den = 1} then add (sum, {num = 1, den = k})
   until k > 10 do sum end
end
