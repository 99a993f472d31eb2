//! Proofs in the classic systems, written as a student writes them, with and without a slip.

use crate::support::{Done, Folder, paso};

fn check(language: &str, derivation: &str) -> Done {
    paso(&["check", "--lang", language, "-e", derivation])
}

/// A proof that a loop sums the numbers up to `n`, with `INV(s, i)` for its invariant.
const SUM: &str = "\
{i = 0 ∧ s = 0} while i ≠ n do (i := i + 1; s := s + i) {2 * s = n * (n + 1)} by Consequence
  i = 0 ∧ s = 0 ⇒ INV(s, i)
  {INV(s, i)} while i ≠ n do (i := i + 1; s := s + i) {INV(s, i) ∧ ¬(i ≠ n)} by While
    {INV(s, i) ∧ i ≠ n} i := i + 1; s := s + i {INV(s, i)} by Consequence
      {INV(s + (i + 1), i + 1)} i := i + 1; s := s + i {INV(s, i)} by Seq
        {INV(s + (i + 1), i + 1)} i := i + 1 {INV(s + i, i)} by Assign
        {INV(s + i, i)} s := s + i {INV(s, i)} by Assign
  ⊨ INV(s, i) ∧ ¬(i ≠ n) ⇒ 2 * s = n * (n + 1)
";

fn sum_with(invariant: fn(&str, &str) -> String) -> Done {
    let uses = [("s", "i"), ("s + i", "i"), ("s + (i + 1)", "i + 1")];
    let fill = |proof: String, (s, i)| proof.replace(&format!("INV({s}, {i})"), &invariant(s, i));
    check("hoare", &uses.into_iter().fold(SUM.to_string(), fill))
}

#[test]
fn a_loop_is_proved_by_its_invariant_and_by_no_other() {
    let right = sum_with(|s, i| format!("2 * ({s}) = ({i}) * ({i} + 1)"));
    assert_eq!(right.status, 0, "{}", right.stderr);

    let wrong = sum_with(|s, i| format!("2 * ({s}) = ({i}) * ({i})")).fails(1, "derivation");
    assert!(wrong.contains("that is false for"), "{wrong}");
}

#[test]
fn only_an_undecided_implication_is_an_obligation() {
    let cubes = "x * x * x + y * y * y = z * z * z";
    let proof = format!(
        "{{{cubes}}} skip {{x * y * z = 0}} by Consequence\n  {{{cubes}}} skip {{{cubes}}} by Skip"
    );
    let error = check("hoare", &proof).fails(1, "obligation");
    assert!(error.contains(&format!("`⊨ {cubes} ⇒ x * y * z = 0`")), "{error}");
}

#[test]
fn a_search_does_not_pass_an_obligation_as_proved() {
    let triple = "{x * x * x + y * y * y = z * z * z} skip {x * y * z = 0}";
    let derived = paso(&["derive", "--lang", "hoare", "-e", triple]);
    assert_eq!(derived.status, 1);
    assert!(derived.stderr.contains("error[obligation]"), "{}", derived.stderr);
    assert!(derived.stderr.contains("⇒ x * y * z = 0"), "{}", derived.stderr);
}

#[test]
fn an_assignment_substitutes_backwards() {
    check("hoare", "{x + 1 = 2} x := x + 1 {x = 2} by Assign").ok();
    check("hoare", "{x = 2} x := x + 1 {x + 1 = 2} by Assign").fails(1, "derivation");
}

#[test]
fn a_connective_tells_two_rules_apart() {
    let by = |rule: &str| check("natural-deduction", &format!("⊥ ⊢ p by {rule}\n  ⊥ ⊢ ⊥ by Ax"));
    by("⊥E").ok();
    by("_|_E").ok();
    by("→E").fails(1, "derivation");
    by("->E").fails(1, "derivation");
}

#[test]
fn reductio_is_classical() {
    let proof = "\
¬¬p ⊢ p by RAA
  ¬¬p, ¬p ⊢ ⊥ by ¬E
    ¬p, ¬¬p ⊢ ¬¬p by Ax
    ¬¬p, ¬p ⊢ ¬p by Ax";
    check("natural-deduction-classical", proof).ok();
    check("natural-deduction", proof).fails(1, "derivation");
}

#[test]
fn a_type_variable_of_the_context_is_not_generalised() {
    let with = |scheme: &str| {
        let proof = format!(
            "x:'a ⊢ let y = x in y : 'a by LET\n  x:'a ⊢ x : 'a by TAUT\n  x:'a, y:{scheme} ⊢ y : 'a by TAUT"
        );
        check("miniml", &proof)
    };
    with("'a").ok();
    with("∀'a. 'a").fails(1, "derivation");
}

#[test]
fn an_extension_does_not_inherit_big_steps() {
    let folder = Folder::new();
    let header = "paso 1\nlanguage mine\nextends lambda\n";
    let derive = || folder.paso(&["derive", "--lang", "mine.paso", "--big-step", "-e", "true"]);
    folder.write("mine.paso", header);
    derive().fails(2, "usage");

    folder.write("mine.paso", format!("{header}judgement eval M ⇓ M\nrule Zero\n  0 ⇓ 0\n"));
    derive().fails(1, "stuck");
}
