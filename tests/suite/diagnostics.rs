//! A snapshot of each kind of diagnostic: the source, and then the message in each language.

use crate::support::paso_on;

/// A snapshot's name, the file's extension, and its text.
const PROGRAMS: &[(&str, &str, &str)] = &[
    ("syntax_unexpected", "lis", "x := 1;\ny := 2 +;\nz := 3"),
    ("syntax_unclosed_bracket", "mlisp", "(let (x 1)\n  (+ x (* 2 3))"),
    ("syntax_unclosed_block", "lis", "x := 1;\nwhile x > 0 do\n  x := x - 1"),
    ("syntax_unclosed_comment", "fun", "1 + (* the rest\n2"),
    ("syntax_other_dialect", "lis", "x := 1;\ny = 2;\nz := 3"),
    ("syntax_misspelt_keyword", "lis", "x = 1;\nwhlie x > 0 { skip }"),
    ("syntax_empty", "lam", ""),
    ("syntax_sml_sort", "sml", "val p = IdPat \"x\";\nevalProg (ParExp (p, IdExp \"y\"));"),
    ("syntax_sml_bare_constructor", "sml", "evalProg (ConstExp Entera 1)"),
    ("unbound_near_name", "lis", "total := 1;\nx := totla + 1"),
    ("unbound_unset", "lis", "square = n * n"),
    ("unbound_free", "lam", "sucz(0)"),
    ("unbound_out_of_scope", "mlisp", "(+ (let (x 1) x)\n   x)"),
    ("unbound_needs_let_star", "mlisp", "(let (a 1)\n     (b (+ a 1))\n  b)"),
    ("unbound_needs_rec", "fun", "let val f = fn 0 => 1 | n => n * f (n - 1)\nin f 3 end"),
    ("unbound_sml", "sml", "val one = ConstExp (Entera 1);\nevalProg oen;"),
    ("type_branches", "lam", "if true then 0 else false"),
    ("type_argument", "lam", "(\\x:Nat. x) true"),
    ("type_not_a_function", "lam", "(\\x:Nat. x) 0 0"),
    ("type_operand", "mlisp", "(+ 1 #t)"),
    ("type_head_of_pair", "mlisp", "(head (1, 2))"),
    ("type_in_prelude", "mlisp", "(length 5)"),
    ("type_guard", "fun", "if 1 then 2 else 3"),
    ("div_by_zero", "lis", "a = 0;\nb = 1 / a"),
    (
        "div_by_zero_with_calls",
        "mlisp",
        "(letrec (f (lambda (n) (+ (/ 6 n) (f (- n 1)))))\n  (* 2 (f 3)))",
    ),
    ("domain", "mlisp", "(sqrt -4)"),
    ("no_field", "fun", "{width = 1, height = 2}.hieght"),
    ("no_match", "fun", "let val (a, 0) = (1, 2) in a end"),
    ("no_rule", "fun", "let val f = fn 0 => 1 | 1 => 1\nin 1 + f 2 end"),
    ("no_else", "fun", "cond 1 > 2 => 0 end"),
    ("duplicate_pattern", "fun", "let val (a, (b, a)) = (1, 2, 3) in a end"),
    ("duplicate_iter", "fun", "iter n = 0 then n, n = 1 then n until true do n end"),
    ("limit_power", "mlisp", "(expt 2 (expt 10 12))"),
    ("limit_printing", "fun", "iter n = 0 then n + 1, p = 0 then (p, p) until n = 99 do p end"),
    ("warning_grouping", "lis", "program { x := 100 / 10 / (2 + 3) }"),
];

#[test]
fn each_kind_of_diagnostic_reads_well() {
    for (name, extension, text) in PROGRAMS {
        let said = |locale| {
            paso_on(
                &format!("main.{extension}"),
                text,
                &["run", "--max-memory", "32M", "--locale", locale],
            )
            .stderr
        };
        let english = said("en");
        let spanish = said("es");
        assert_ne!(english, spanish, "{name}");
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(*name, format!("{text}\n\n{english}\n{spanish}"));
        });
    }
}
