//! Definition files: what `extends` can do, and what a teacher is told of each kind of mistake.

use std::fmt::Write;

use crate::support::{Done, Folder, paso};

const HEADER: &str = "paso 1\nlanguage mine\n";

fn run_whole(definition: &str, program: &str) -> Done {
    Folder::new().write("mine.paso", definition).paso(&[
        "run",
        "-l",
        "mine.paso",
        "--max-memory",
        "64M",
        "-e",
        program,
    ])
}

fn run(definition: &str, program: &str) -> Done {
    run_whole(&format!("{HEADER}{definition}"), program)
}

fn example(name: &str, program: &str) -> Done {
    paso(&["run", "--lang", &format!("examples/definitions/{name}.paso"), "-e", program])
}

#[test]
fn the_example_definitions_run() {
    assert_eq!(
        example("lis-for", "s := 0; for i := 1 to 10 do s := s + i end").ok(),
        "s = 55\ni = 10\n"
    );
    let add = r"letrec add:Nat->Nat->Nat = \m:Nat.\n:Nat. if iszero(m) then n else succ(add (pred m) n) in ";
    assert_eq!(
        example("lambda-plus", &format!("{add}{{add 3 4, fst({{true, 0}})}}")).ok(),
        "{7, true} : Nat * Bool\n"
    );
    example("lambda-plus", "fst(0)").fails(1, "type");
    assert_eq!(
        example("lambda-by-name", r"(\x:Nat.\y:Nat.x) (pred 3)").ok(),
        "\\y:Nat. pred(3) : Nat -> Nat\n"
    );
    let scoped = "(let (x 1) (let (f (lambda (y) (+ x y))) (let (x 10) (f 2)))) (map (lambda (x) (* x x)) [1, 2])";
    assert_eq!(example("minilisp-dynamic", scoped).ok(), "12\n[1, 4]\n");
    assert_eq!(example("calc", "let x = 2 in 1 - x * let y = 3 in y + x").ok(), "-9\n");
    example("calc", "1 / (2 - 2)").fails(1, "div-by-zero");
}

#[test]
fn a_definition_may_be_all_ascii() {
    let definition =
        "extends lis-unr18\nsyntax c\n  Swap  swap x x\nrule SWAP\n  x1 in dom(σ)\n  ---\n  \
        <swap x1 x2, σ> ~> <skip, [σ|x1:σ(x2), x2:σ(x1)]>\n"
            .replace('σ', "sigma");
    assert_eq!(run(&definition, "a := 1; b := 2; swap a b").ok(), "a = 2\nb = 1\n");
}

#[test]
fn extends_replaces_a_production_and_a_rule() {
    let loose = "extends lis-unr18\nsyntax e\n  Minus  e - e  @right 6\n";
    assert_eq!(run(loose, "x := 10 - 3 - 2").ok(), "x = 9\n");
    let lazy = "extends lis-unr18\nrule and\n  ⟨b0, σ⟩ ⇓ false\n  ───\n  ⟨b0 & b1, σ⟩ ⇓ false\n";
    assert_eq!(run(lazy, "x := false & 1 / 0 = 1 ? 1 : 2").ok(), "x = 2\n");
    run(lazy, "x := true & true ? 1 : 2").fails(1, "stuck");
}

#[test]
fn extends_removes_syntax_rules_judgements_and_library_entries() {
    run("extends lis-unr18\nremove syntax While\n", "while false do skip end").fails(1, "syntax");
    assert_eq!(run("extends lis-unr18\nremove syntax While\n", "while := 1").ok(), "while = 1\n");
    // REPEAT still steps to an `if`, so the rules of `if` stay.
    assert_eq!(
        run("extends lis-unr18\nremove syntax Cond\n", "repeat x := 1 until true end").ok(),
        "x = 1\n"
    );
    run("extends lis-unr18\nremove rule IF2\n", "if false then skip end").fails(1, "stuck");
    assert_eq!(
        run("extends lambda\nremove judgement typing\n", "if true then 0 else false").ok(),
        "0\n"
    );
    run("extends minilisp\nremove library map\n", "(map 1 2)").fails(1, "unbound");
}

#[test]
fn a_definition_extends_another_file_beside_it() {
    let folder = Folder::new();
    folder.write("course/base.paso", "paso 1\nlanguage base\nextends lis-unr\nsyntax e\n  Mod  e % e  @left 7\nsugar MOD\n  e0 % e1 ⇒ e0 - e0 / e1 * e1\n");
    folder.write("course/next.paso", "paso 1\nlanguage next\nextends base.paso\nsyntax c\n  Halve  halve x\nsugar HALVE\n  halve x ⇒ x = x % 2\n");
    assert_eq!(
        folder.paso(&["run", "-l", "course/next.paso", "-e", "x = 7; halve x"]).ok(),
        "x = 1\n"
    );
}

#[test]
fn substitution_renames_a_binder_that_would_capture() {
    let open = "extends lambda\nremove judgement typing\nvalues V of M\n  x\n";
    assert_eq!(run(open, r"(\x:Nat. \y:Nat. x y) y").ok(), "\\y':Nat. y y'\n");
    assert_eq!(run(open, r"(\x:Nat. \x:Nat. x) y").ok(), "\\x:Nat. x\n");
    assert_eq!(
        run(open, r"(\x:Nat. \y:Nat. \y':Nat. x y y') y").ok(),
        "\\y'':Nat. \\y':Nat. y y'' y'\n"
    );
}

#[test]
fn a_fresh_name_captures_nothing() {
    let or = "extends minilisp\nsyntax s\n  Or  (or s s)\nsugar OR\n  x fresh\n  ───\n  (or s1 s2) ⇒ (let (x s1) (if x x s2))\n";
    assert_eq!(run(or, "(let (x 1) (x' 2) (or #f (= (+ x x') 3)))").ok(), "#t\n");
}

#[test]
fn a_premise_can_catch_an_error() {
    let catching = "extends lis-unr18\nsyntax e\n  Try  try e else e end\n\
        rule CATCH\n  ⟨e0, σ⟩ ⇓ error div-by-zero\n  ⟨e1, σ⟩ ⇓ n\n  ───\n  ⟨try e0 else e1 end, σ⟩ ⇓ n\n\
        rule TRY\n  ⟨e0, σ⟩ ⇓ n\n  ───\n  ⟨try e0 else e1 end, σ⟩ ⇓ n\n";
    assert_eq!(
        run(catching, "x := try 1 / 0 else 5 end; y := try 1 else 5 end").ok(),
        "x = 5\ny = 1\n"
    );
    run(catching, "x := try u else 5 end").fails(1, "unbound");
}

#[test]
fn a_sequence_can_be_split_around_the_first_element_that_is_no_value() {
    let tuples = "names x\nnumbers n\nsyntax e\n  Num  n\n  Add  e + e  @left 6\n  Tuple  <e,...?>\nvalues v of e\n  n\n  <v...>\n\
        judgement step  e -> e\nfinal v\nrule ADD\n  n = n1 + n2\n  ---\n  n1 + n2 -> n\n\
        rule ITEM\n  e -> e'\n  ---\n  <v..., e, e2...> -> <v..., e', e2...>\n";
    assert_eq!(run(tuples, "<1, 1 + 1, <>, <2 + 1>, 4>").ok(), "<1, 2, <>, <3>, 4>\n");
}

#[test]
fn with_no_final_line_a_run_ends_where_no_rule_applies() {
    let booleans = "syntax t\n  Zero  0\n  Succ  succ t\n  Pred  pred t\n  group  (t)\njudgement step  t → t\n\
        rule PRED\n  pred succ t → t\nrule SUCC\n  t → t'\n  ───\n  succ t → succ t'\n";
    assert_eq!(run(booleans, "succ (pred succ 0)").ok(), "succ 0\n");
}

#[test]
fn nested_guards_are_evaluated_once() {
    // Were IF1 and IF2 each to evaluate their guard, this would take 2^60 steps.
    let guard = (0..60).fold("1".to_string(), |inner, _| format!("({inner} = 0 ? 0 : 1)"));
    let program = format!("x := {guard}");
    assert_eq!(
        paso(&["run", "--engine", "rules", "-l", "lis-unr18", "-e", &program]).ok(),
        "x = 1\n"
    );
}

#[test]
fn a_part_that_sugar_repeats_is_desugared_once() {
    let nested = (0..60).fold("1".to_string(), |inner, _| format!("(< 0 {inner} 2)"));
    paso(&["run", "--engine", "rules", "-l", "minilisp", "-e", &nested]).fails(1, "type");
}

/// Each mistake: a title, the definition after its header, and a program.
const MISTAKES: &[(&str, &str, &str)] = &[
    (
        "an unbound metavariable",
        "extends lis-unr18\nsyntax c\n  Inc  inc x\nrule INC\n  ⟨inc x, σ⟩ ⇝ ⟨skip, [σ|x:n]⟩\n",
        "skip",
    ),
    (
        "a word that is no metavariable",
        "extends lis-unr18\nrule ASS\n  ⟨y := e, σ⟩ ⇝ ⟨skip, σ⟩\n",
        "skip",
    ),
    (
        "a metavariable of the wrong sort",
        "extends lis-unr18\nrule ASS\n  ⟨x := c, σ⟩ ⇝ ⟨skip, σ⟩\n",
        "skip",
    ),
    (
        "a rule with two readings",
        "extends lis-unr18\nsyntax c\n  Or  c or c\nrule OR\n  ⟨c0 or c1 or c2, σ⟩ ⇝ ⟨c0, σ⟩\n",
        "skip",
    ),
    (
        "a program with two readings",
        "extends lis-unr18\nsyntax c\n  Or  c or c\n",
        "skip or x := 1 or skip",
    ),
    (
        "two rules for the same terms",
        "extends lis-unr18\nsyntax c\n  Or  c or c  @left 2\nrule LEFT\n  ⟨c0 or c1, σ⟩ ⇝ ⟨c0, σ⟩\nrule RIGHT\n  ⟨c0 or c1, σ⟩ ⇝ ⟨c1, σ⟩\n",
        "x := 1 or x := 2",
    ),
    (
        "a rule that is its own premise",
        "extends lis-unr18\nrule LOOP\n  ⟨c, σ⟩ ⇓ σ'\n  ───\n  ⟨c, σ⟩ ⇓ σ'\n",
        "skip",
    ),
    (
        "a rule that goes round",
        "extends lis-unr18\nrule SWAP\n  ⟨e1 + e0, σ⟩ ⇓ n\n  ───\n  ⟨e0 + e1, σ⟩ ⇓ n\n",
        "x := 1 + 2",
    ),
    (
        "sugar that contains itself",
        "extends lis-unr18\nsyntax c\n  Loop  loop c end\nsugar LOOP\n  loop c end ⇒ c; loop c end\n",
        "loop skip end",
    ),
    ("a construct with no rule", "extends lis-unr18\nsyntax c\n  Inc  inc x\n", "x := 1; inc x"),
    (
        "a premise that fails",
        "extends lis-unr18\nsyntax c\n  Assert  assert b\nrule ASSERT\n  ⟨b, σ⟩ ⇓ true\n  ───\n  ⟨assert b, σ⟩ ⇝ ⟨skip, σ⟩\n",
        "assert 1 > 2",
    ),
    (
        "a binder that is not declared",
        "extends lambda\nremove judgement typing\nsyntax M\n  Let  let x = M in N\nrule E-Let\n  let x = V in N → N[x := V]\n",
        "let x = 1 in x",
    ),
    ("a construct with no typing rule", "extends lambda\nsyntax M\n  Unit  unit\n", "unit"),
    (
        "two premises with no wide gap",
        "extends lambda\nrule T-App\n  Γ ⊢ M : T -> U Γ ⊢ N : T\n  ───\n  Γ ⊢ M N : U\n",
        "0",
    ),
    ("a comment with no space", "extends lambda\n#note\n", "0"),
    ("a missing bar", "extends lis-unr18\nrule NEG\n  ⟨e, σ⟩ ⇓ n\n  ⟨-e, σ⟩ ⇓ -n\n", "skip"),
    ("an error with no code", "extends lis-unr18\nrule BAD\n  ⟨0, σ⟩ ⇓ error\n", "skip"),
    ("a sequence outside a list", "extends lis-unr18\nrule BAD\n  ⟨c..., σ⟩ ⇝ ⟨skip, σ⟩\n", "skip"),
    ("a cycle of extends", "extends mine.paso\n", "skip"),
    ("an unknown language", "extends lis-unr81\n", "skip"),
    ("a misspelt block", "extends lis-unr18\nsintax c\n  Inc  inc x\n", "skip"),
    ("a body that is not indented", "extends lis-unr18\nsyntax c\nInc  inc x\n", "skip"),
    ("a production with no constructor", "extends lis-unr18\nsyntax c\n  inc x\n", "skip"),
    ("an undeclared metavariable", "extends lis-unr18\nsyntax c\n  Inc  inc y\n", "skip"),
    ("a misspelt attribute", "extends lis-unr18\nsyntax e\n  Mod  e % e  @lft 7\n", "skip"),
    ("an optional child", "extends lis-unr18\nsyntax c\n  Return  return e?\n", "skip"),
    (
        "a constructor defined twice",
        "extends lis-unr18\nsyntax c\n  Inc  inc x\n  Inc  x++\n",
        "skip",
    ),
    ("a production of nothing but itself", "extends lis-unr18\nsyntax c\n  Same  c\n", "skip"),
    (
        "a notation with two children of one name",
        "extends lis-unr18\nsyntax b\n  also  e != e  means Not(Eq(e, e))\n",
        "skip",
    ),
    ("removing a rule that is not there", "extends lis-unr18\nremove rule REPET\n", "skip"),
    ("a judgement with no parts", "extends lis-unr18\njudgement ok  all ok\n", "skip"),
    ("a subset that is itself", "extends lambda\nvalues V of M\n  V\n", "0"),
    ("nothing to run by", "numbers n\nsyntax e\n  Num  n\n", "1"),
];

#[test]
fn each_kind_of_mistake_is_explained() {
    let mut told = String::new();
    let headless = [
        ("no version", "language mine\n"),
        ("a later version", "paso 2\nlanguage mine\n"),
        ("no name", "paso 1\n"),
        ("an empty file", ""),
    ];
    let headless = headless.into_iter().map(|(title, text)| (title, run_whole(text, "skip")));
    for (title, done) in headless.chain(
        MISTAKES.iter().map(|(title, definition, program)| (*title, run(definition, program))),
    ) {
        write!(told, "── {title} (exit {})\n{}\n", done.status, done.stderr).unwrap();
    }
    insta::assert_snapshot!(told);
}

#[test]
fn a_rule_that_asks_for_ever_larger_terms_is_named_at_the_memory_limit() {
    let growing = "extends lis-unr18\nrule GROW\n  ⟨--e, σ⟩ ⇓ n\n  ───\n  ⟨e, σ⟩ ⇓ n\n";
    assert!(run(growing, "x := 1").fails(3, "limit").contains("in the rule GROW at mine.paso:4"));
}
