#import "@preview/curryst:0.3.0": rule, proof-tree
#set text(lang: "es")
#show heading: it => [
  #it.body
]
#let tif = $"if"$
#let ax(c) = rule(name: $"ax"_v$, c)
#let G = $x : "Bool"$
= Ejercicio 1
Ver https://example.org/a y $f: A -> B$.
#align(center)[#proof-tree(
  rule(name: $->_i$, $tack.r (lambda x: "Bool" . tif x "then" "false" "else" x) : "Bool" -> "Bool"$,
   rule(name: "if", $#G tack.r tif x "then" "false" "else" x : "Bool"$,
     ax($#G tack.r x : "Bool"$), rule(name: "ax-false", $#G tack.r "false" : "Bool"$), ax($#G tack.r x: "Bool"$))))]
$ (lambda x : "Nat" . "succ"(x)) "zero" &attach(->, t: beta) "succ"(x){x := "zero"} \
 &= "succ"("zero") $
