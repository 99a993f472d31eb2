(* The course's notation: abstract syntax trees, built from named parts. *)
val one = ConstExp (Entera 1);
val n = IdExp "n";

val factorial =
  AbsExp [(ConstPat (Entera 0), one),
          (IdPat "n", ApExp (IdExp "*",
                             ParExp (n, ApExp (IdExp "fact", ApExp (IdExp "-", ParExp (n, one))))))];

evalProg (LetExp (ValDecl (Recursiva, IdPat "fact", factorial),
                  ApExp (IdExp "fact", ConstExp (Entera 5))));
evalProg (RegExp [("a", one), ("b", ParExp (one, ConstExp (Booleana true)))]);
