//! `paso check` and `paso derive`, on the notation and the rule names of each course.

use crate::support::{Done, Folder, paso, paso_on};

fn check(language: &str, text: &str) -> Done {
    paso_on("d.txt", text, &["check", "--lang", language])
}

#[track_caller]
fn right(language: &str, text: &str) {
    let done = check(language, text);
    assert_eq!((done.status, done.stderr.as_str()), (0, ""), "{text}");
}

/// Asserts that a text has one slip, on this line.
#[track_caller]
fn wrong(language: &str, line: usize, text: &str) -> String {
    let said = check(language, text).fails(1, "derivation");
    assert_eq!(said.matches("error[").count(), 1, "{said}");
    assert!(said.contains(&format!("d.txt:{line}:")), "{said}");
    said
}

#[track_caller]
fn warned(language: &str, text: &str) -> String {
    let done = check(language, text);
    assert!(done.status == 0 && done.stderr.starts_with("warning["), "{}", done.stderr);
    done.stderr
}

#[test]
fn arrows_and_signs_may_have_subscripts() {
    right(
        "lis-unr18",
        "⟨-_u4 -_b x, [σ|y = 1 ∧ x : 2]⟩ ⇓_intexp -6 by MINUS\n  ⟨-_u 4, [σ|y:1, x:2]⟩ ⇓intexp-4 by UMINUS\n    \
         ⟨4, [σ|y:1, x:2]⟩ ⇓exp4 by NVAL\n  ⟨x, [σ|y:1, x:2]⟩ ⇓ 2 by VAR\n\
         ⟨true, σ⟩ ⇓boolexptrue by BVAL\n⟨x, []⟩ ⇓_exp error unbound by VAR-ERR\n",
    );
    paso(&["derive", "-l", "lis-unr", "-e", "⟨2 -_b 1, σ⟩ ⇓_exp ?"]).ok();
}

#[test]
fn abstract_syntax_is_read_and_reserves_no_word() {
    right("lis-unr", "⟨while false do a = 1; Skip, σ⟩ ⇝ ⟨Skip; skip, σ⟩ ⇝ ⟨skip, σ⟩\n");
    right("lis-unr", "⟨if true then do = 1 else then = 2, σ⟩ ⇝ ⟨do = 1, σ⟩ ⇝ ⟨skip, [σ|do:1]⟩\n");
    right("lambda", "⊢ λnat:nat. nat : Nat → nat by →i\n  {nat:Nat} ⊢ nat : Nat by ax_v\n");
    right("minilisp", "⟨Add(Num(1), Id(Add)), [Add ↦ Num(2)]⟩ → ⟨(+ 1 2), [Add ↦ 2]⟩\n");
    paso(&["run", "-l", "lis-unr", "-e", "while false do skip"]).fails(1, "syntax");
    paso(&["run", "-l", "lambda", "-e", "\\x:nat. x"]).fails(1, "syntax");
}

#[test]
fn an_environment_may_be_left_out() {
    right("minilisp", "If(Not(Bool(True)), Num(1), Num(-2))\n→ (if #f 1 -2)\n→ Num(-2)\n");
    wrong("minilisp", 2, "Sub(Num(3), Num(8))\n→ Num(5)\n");
    assert_ne!(check("minilisp", "Id(x) → Num(1)\n").status, 0);
    paso(&["derive", "-l", "minilisp", "-e", "Add(Num(1), Num(2)) → ?"]).ok();
}

#[test]
fn a_context_is_named_for_its_own_tree() {
    let tree = |of: &str, inner: &str| {
        format!("Γ = {{a:{of}}} ⊢ λb:Nat. a : Nat → {of} by ⇒i\n  Γ, b:Nat ⊢ a : {inner} by ax\n")
    };
    right("lambda", &(tree("Nat", "Nat") + &tree("Bool", "Bool")));
    wrong("lambda", 4, &(tree("Nat", "Nat") + &tree("Bool", "Nat")));
    paso(&["derive", "-l", "lambda", "-e", "Γ = {a:nat} ⊢ a : ?"]).ok();
    right("lambda", "{} ⊢ Zero : Nat by t-0\n");
}

#[test]
fn a_name_may_be_given_again_after_a_tree() {
    right("lis-unr18", "let s = [x:1]\n⟨x, s⟩ ⇓ 1 by VAR\nlet s = [s|x:2]\n⟨x, s⟩ ⇓ 2 by VAR\n");
    right("lis-unr18", "⟨x, s⟩ ⇓ 1 by VAR\nwhere s = [x:1]\n⟨x, s⟩ ⇓ 2 by VAR\nwhere s = [x:2]\n");
    check("lis-unr18", "let s = [x:1]\nlet s = [x:2]\n⟨x, s⟩ ⇓ 2 by VAR\n").fails(1, "syntax");
}

#[test]
fn an_equation_in_a_chain_is_no_step() {
    let start = "(λx:Nat. λy:Nat. x) 0\n→ (λy:Nat. x){x := 0}";
    right("lambda", &format!("{start} by β\n= λy:Nat. 0\n=α λz:Nat. 0\n"));
    right("lambda", &format!("{start} = λy:Nat. 0 by β\n"));
    wrong("lambda", 3, &format!("{start}\n= λy:Nat. y\n"));
    wrong("lambda", 2, "pred(1)\n= 0\n");
}

#[test]
fn an_arrow_may_have_names_on_it_and_end_its_line() {
    right("lambda", "(λx:Nat. x) Zero →β Zero\n");
    right("lambda", "succ((λx:Nat. pred(x)) 0)\n→_{E-Succ, β} succ(pred(0))\n→_E-Pred0 1\n");
    right("lambda", "(λx:Nat. pred(x)) 0 →β\npred(0) →\n0\n");
    wrong("lambda", 2, "pred(0)\n→β 0\n");
    wrong("lambda", 3, "pred(pred(2)) →\npred(1) →\n1\n");
}

#[test]
fn many_steps_have_several_arrows() {
    for arrow in ["↠", "→→", "→^*"] {
        right("lambda", &format!("pred(pred(2))\n{arrow} 0\n"));
        right("lambda", &format!("pred(pred(2)) {arrow} 0\n"));
        wrong("lambda", 1, &format!("pred(pred(2)) {arrow} 2\n"));
    }
}

#[test]
fn a_side_condition_among_the_premises_must_hold() {
    right("lis-unr", "⟨k, σ⟩ ⇓ ⟨σ k, σ⟩ by Var\n  k ∈ dom σ\n  k ∈ dom(σ)\n");
    right("lambda", "a:Nat ⊢ a : Nat by T-Var\n  a:Nat ∈ {a:Nat}\n");
    wrong("lambda", 2, "a:Nat ⊢ a : Nat by T-Var\n  a:Bool ∈ {a:Nat}\n");
    wrong("lis-unr18", 2, "⟨k, [j:1]⟩ ⇓ 1 by VAR\n  k ∈ dom([j:1])\n");
    wrong("minilisp", 2, "(* 3 3) → 9 by Mult-Num\n  8 = 3 * 3\n");
    warned("lis-unr18", "⟨k, σ⟩ ⇓ σ k by VAR\n  σ k > 0\n");
}

#[test]
fn a_truth_value_may_be_left_as_its_test() {
    let tree = |result: &str| {
        format!(
            "⟨x < 5, [x:3]⟩ ⇓ {result} by LT\n  ⟨x, [x:3]⟩ ⇓ 3 by VAR\n  ⟨5, [x:3]⟩ ⇓ 5 by NVAL\n"
        )
    };
    right("lis-unr18", &tree("3 < 5"));
    wrong("lis-unr18", 1, &tree("5 < 3"));
    wrong("lis-unr18", 1, &tree("x < 5"));
    right("lis-unr", "⟨¬false, σ⟩ ⇓ ⟨¬false, σ⟩ by Not\n  ⟨false, σ⟩ ⇓ ⟨false, σ⟩ by BVal\n");
}

#[test]
fn a_variant_of_a_rule_is_accepted_and_never_run() {
    let start = "⟨while x < 1 do x := 1; y := 2, [x:0]⟩";
    right(
        "lis-unr18",
        &format!("{start}\n⇝ ⟨x := 1; while x < 1 do x := 1; y := 2, [x:0]⟩ by SEQ2, WHILE1\n"),
    );
    right(
        "lis-unr18",
        "⟨while false do skip, σ⟩ ⇝ ⟨skip, σ⟩ by WHILE2\n  ⟨false, σ⟩ ⇓ false by BVAL\n",
    );
    wrong("lis-unr18", 2, &format!("{start}\n⇝ ⟨skip; y := 2, [x:0]⟩ by WHILE2\n"));
    assert!(
        !paso(&["step", "-l", "lis-unr18", "-e", "while false do skip end"])
            .ok()
            .contains("WHILE2")
    );
    assert!(!paso(&["rules", "-l", "lis-unr18"]).ok().replace("B-WHILE", "").contains("WHILE2"));
}

#[test]
fn a_variant_goes_with_the_rule_that_an_extension_replaces() {
    let folder = Folder::new();
    let header = "paso 1\nlanguage mine\nextends lis-unr18\n";
    folder.write("same.paso", header);
    folder.write("other.paso", format!("{header}rule WHILE\n  ⟨while b do c end, σ⟩ ⇝ ⟨c, σ⟩\n"));
    folder.write("d.txt", "⟨while false do x := 1, σ⟩\n⇝ ⟨skip, σ⟩\n");
    folder.paso(&["check", "-l", "same.paso", "d.txt"]).ok();
    folder.paso(&["check", "-l", "other.paso", "d.txt"]).fails(1, "derivation");
}

#[test]
fn an_unknown_name_is_a_warning_and_a_known_one_binds() {
    assert!(warned("lis-unr18", "⟨1, σ⟩ ⇓ 1 by CONST\n").contains("NVAL"));
    assert!(warned("lambda", "pred(0)\n→ 0 by resta\n").contains("E-PredZero"));
    assert!(!wrong("lis-unr18", 1, "⟨1, σ⟩ ⇓ 2 by CONST\n").contains("CONST`"));
    wrong("lis-unr18", 1, "⟨1, σ⟩ ⇓ 1 by VAR\n");
    right(
        "lambda",
        "(λx:Nat. λy:Nat. y) 0 pred(0)\n→ (λy:Nat. y) pred(0) by µ, β\n→ (λy:Nat. y) 0 by ν, E-Pred₀\n",
    );
    wrong("lambda", 2, "pred(0)\n→ 0 by resta, β\n");
    check("copl-nat", "Z plus Z is Z by Cero {}\n").fails(1, "derivation");
}

#[test]
fn the_rules_of_a_run_are_told_by_their_shape() {
    let names = "a = ⟨skip; skip; skip, σ⟩\nb = ⟨skip; skip, σ⟩\nc = ⟨skip, σ⟩\n\
        a ⇝ b by SEQ2\n  b ⇝ c by SEQ1\nb ⇝ c by SEQ1\n";
    for tree in [
        "a ⇝* c by R2\n  a ⇝* b by R1\n    a ⇝ b\n  b ⇝* c\n    b ⇝ c\n",
        "a ⇝* c by TRANSITIVIDAD\n  a ⇝ b\n  b ⇝* c\n",
        "a ⇝* c\n  a ⇝ b\n  b ⇝ c\n  c ⇝* c by R3\n",
    ] {
        right("lis-unr18", &format!("{names}{tree}"));
    }
    wrong("lis-unr18", 7, &format!("{names}a ⇝* c by R1\n  a ⇝ b\n"));
    wrong("lis-unr18", 7, &format!("{names}a ⇝* c by R1\n"));
}
