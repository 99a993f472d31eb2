//! Rules as relations: the search, every derivation, bound names and unknowns.

use std::fs;

use crate::support::{Done, PASO, command, feed, finish, paso, paso_on};

const FOLDER: &str = "tests/relations";

fn ask(verb: &str, language: &str, text: &str, flags: &[&str]) -> Done {
    let file = format!("{FOLDER}/{language}.paso");
    let language = if fs::exists(&file).unwrap() { &file } else { language };
    paso(&[&[verb, "--lang", language, "-e", text], flags].concat())
}

fn derive(language: &str, judgement: &str) -> Done {
    ask("derive", language, judgement, &["--format", "outline"])
}

fn check(language: &str, lines: &str) -> Done {
    ask("check", language, lines, &[])
}

/// The judgement that an outline proves, once `check` has passed the outline.
fn proved(language: &str, judgement: &str) -> String {
    let outline = derive(language, judgement).ok();
    feed(command(PASO).args(["check", "-"]), outline.as_bytes()).ok();
    outline.lines().nth(1).unwrap().split("   by ").next().unwrap().to_string()
}

fn with_definition(definition: &str, arguments: &[&str]) -> Done {
    let arguments = [arguments, &["--lang"]].concat();
    paso_on("mine.paso", format!("paso 1\nlanguage mine\n{definition}"), &arguments)
}

#[test]
fn rules_as_books_print_them_give_their_answers() {
    let table = fs::read_to_string(format!("{FOLDER}/expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [arguments, status, output, shows] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let done = finish(command(PASO).current_dir(FOLDER).args(shlex::split(arguments).unwrap()));
        let printed: String = done.stdout.split_whitespace().collect();
        assert_eq!(done.status.to_string(), status, "{shows}: {}", done.stderr);
        assert!(printed.contains(output), "{shows}: {}", done.stdout);
        assert!(
            !done.stderr.contains("error[syntax]") && !done.stderr.contains("[definition]"),
            "{shows}"
        );
    }
}

#[test]
fn any_part_of_a_question_may_be_open() {
    assert_eq!(proved("curry", "⊢ λx. x : ?"), "∅ ⊢ λ x. x : α → α");
    assert_eq!(proved("curry", "⊢ λx. λy. x : Nat → ?"), "∅ ⊢ λ x. λ y. x : Nat → α → Nat");
    assert_eq!(proved("curry", "? ⊢ f x : Nat"), "f:α → Nat, x:α ⊢ f x : Nat");
    assert!(proved("curry", "⊢ ? : (Nat → Nat) → Nat → Nat").starts_with("∅ ⊢ λ"));
    assert_eq!(proved("sums", "1 + ? ⇓ 5"), "1 + 4 ⇓ 5");
    assert_eq!(proved("hoare", "{?} x := x + 1 {x < 3}"), "{x + 1 < 3} x := x + 1 {x < 3}");
    assert_eq!(proved("lis-unr", "⟨x = 2, [y:1]⟩ ⇓ [x:?, y:1]"), "⟨x = 2, [y:1]⟩ ⇓ [y:1, x:2]");
    derive("lis-unr", "⟨x = 2, [y:1]⟩ ⇓ [x:?, y:2]").fails(1, "stuck");
}

#[test]
fn no_derivation_shows_how_far_it_got() {
    let done = ask("derive", "subtyping", "Nat -> Top <: Top -> Top", &[]);
    assert!(done.stdout.contains("S-Arrow?"), "{}", done.stdout);
    assert!(done.fails(1, "stuck").contains("no rule concludes `Top <: Nat`"));
    assert!(derive("sums", "1 + 2 ⇓ 4").fails(1, "stuck").contains("what holds is `1 + 2 ⇓ 3`"));
    let said = derive("hoare", "{x < 3} x := x + 1 {x < 3}").fails(1, "stuck");
    assert!(said.contains("it concludes `{x + 1 < 3} x := x + 1 {x < 3}`"), "{said}");
}

#[test]
fn an_endless_search_ends_at_its_limit_of_work_or_of_memory() {
    let said = ask("derive", "modus-ponens", "⊢ p", &["--max-work", "20000"]).fails(3, "limit");
    assert!(said.contains("--max-work 200000"), "{said}");
    let said = ask("derive", "modus-ponens", "⊢ p", &["--max-work", "0", "--max-memory", "4M"]);
    assert!(said.fails(3, "limit").contains("4 MiB"));
}

#[test]
fn every_derivation_is_given_once() {
    let count = |language, judgement| {
        let outline = ask("derive", language, judgement, &["--all", "--format", "outline"]).ok();
        outline.lines().filter(|line| line.contains(" by ") && !line.starts_with(' ')).count()
    };
    assert_eq!(count("peano", "? plus ? is S(S(Z))"), 3);
    assert_eq!(count("full-beta", r"(\x. x x) ((\y. y) z) → ?"), 2);
    // Two steps that give the same term.
    assert_eq!(count("full-beta", r"(\x. x) ((\x. x) z) → (\y. y) z"), 2);
    // Subsumption twice, or once with transitivity.
    assert_eq!(count("subsumption", "zero : Real"), 2);
    assert_eq!(count("lis-unr", "⟨1 / 1, []⟩ ⇓ ?"), 1);
    let endless = ask("derive", "peano", "? plus Z is ?", &["--all", "--max-steps", "50"]);
    assert!(endless.stdout.contains("Derivation 5") && !endless.stdout.contains("Derivation 6"));
    endless.fails(3, "limit");
}

#[test]
fn a_run_may_take_any_rule_to_where_it_is_said_to_go() {
    let omega = r"(\x. x x) (\x. x x)";
    proved("full-beta", r"(\x. x x) ((\y. y) z) →* (\w. w w) z");
    derive("full-beta", &format!("{omega} →* z")).fails(1, "stuck");
    check("full-beta", "  (\\x. x x) ((\\y. y) z)\n→* ((\\y. y) z) z\n→ z z").ok();
    let misnamed = check("full-beta", "  (\\x. x x) ((\\y. y) z)\n→ (\\x. x x) z by App-L");
    misnamed.fails(1, "derivation");
}

#[test]
fn a_bound_name_may_be_any_name_that_captures_nothing() {
    check("curry", "⊢ λx. x : Nat → Nat by Abs\n  y:Nat ⊢ y : Nat by Var").ok();
    let captured =
        "y:Nat ⊢ λx. y : (Nat → Nat) → Nat → Nat by Abs\n  y:Nat → Nat ⊢ y : Nat → Nat by Var";
    check("curry", captured).fails(1, "derivation");
    check("lambda", r"(\x:Nat. \y:Nat. x) 0 → \z:Nat. 0 by E-AppAbs").ok();
    check("lambda", r"(\x:Nat. \y:Nat. x) 0 → \z:Nat. z by E-AppAbs").fails(1, "derivation");
}

#[test]
fn any_fresh_name_will_do() {
    let definition = "names x y\nsyntax M\n  Var x\n  Abs \\x. M @open @binds x in M\n  App M M @left 9\n  \
        Eta eta M @right 5\njudgement step M → M\nrule Eta\n  y fresh\n  ───\n  eta M → \\y. M y\n";
    let check = |line: &str| with_definition(definition, &["check", "-e", line]);
    check("eta f → \\w. f w by Eta").ok();
    check("eta f → \\f. f f by Eta").fails(1, "derivation");
}

#[test]
fn premises_may_stand_in_any_order() {
    let definition = "extends lis-unr18\nrule TWICE\n  ⟨c1, σ'⟩ ⇓ σ''\n  ⟨c0, σ⟩ ⇓ σ'\n  ───\n  ⟨c0; c1, σ⟩ ⇓ σ''\n";
    let arguments = ["derive", "--big-step", "--format", "outline", "-e", "x := 1; x := x + 1"];
    assert!(with_definition(definition, &arguments).ok().contains("⇓ [x:2]   by TWICE"));
}

#[test]
fn a_metavariable_with_no_value_is_refused_only_by_a_run() {
    let definition =
        "numbers n\nsyntax e\n  Num n\n  Any any\njudgement step e → e\nrule Any\n  any → n\n";
    with_definition(definition, &["run", "-e", "any"]).fails(1, "definition");
    let asked = with_definition(definition, &["derive", "-e", "any → 7"]);
    assert!(
        asked.status == 0 && asked.stderr.starts_with("warning[definition]"),
        "{}",
        asked.stderr
    );
    with_definition(definition, &["check", "-e", "any → 7 by Any"]).ok();
}

#[test]
fn an_unknown_state_is_not_empty() {
    check("lis-unr", "<k, s> ==> error unbound by Var-Err").fails(1, "derivation");
    check("lis-unr", "<k, []> ==> error unbound by Var-Err").ok();
    check("lis-unr", "⟨k, σ⟩ ⇓ ⟨0, σ⟩ by Var").fails(1, "derivation");
}

#[test]
fn integers_over_unknowns_are_equal_as_polynomials() {
    for sum in ["σ k + 1", "σ(k) + 1", "1 + σ k", "2 * σ k - (σ k - 1)"] {
        let judgement = format!("⟨k++, σ⟩ ⇓ ⟨{sum}, [σ|k: σ k + 1]⟩");
        assert_eq!(proved("lis-unr", &judgement), "⟨k++, σ⟩ ⇓ ⟨σ k + 1, [σ|k:σ k + 1]⟩");
        check("lis-unr", &format!("{judgement} by VarInc")).ok();
    }
    for wrong in ["σ k", "σ j + 1", "σ k + 2", "σ' k + 1"] {
        check("lis-unr", &format!("⟨k++, σ⟩ ⇓ ⟨{wrong}, [σ|k: σ k + 1]⟩ by VarInc"))
            .fails(1, "derivation");
    }
    assert_eq!(proved("lis-unr", "⟨k = k + 1; k = k - 1, σ⟩ ⇓ ?"), "⟨k = k + 1; k = k - 1, σ⟩ ⇓ σ");
    assert!(proved("lis-unr", "⟨(k + 1) * (k - 1), [k: a]⟩ ⇓ ?").contains("⇓ ⟨a * a - 1, "));
}

#[test]
fn a_guard_on_an_unknown_gives_each_case_with_its_assumption() {
    let program = "if k > 0 { j = 1 } else { if k > 5 { j = 2 } else { j = 3 } }";
    let judgement = format!("⟨{program}, σ⟩ ⇓ ?");
    let outline = derive("lis-unr", &judgement).ok();
    let assumed: Vec<_> = outline.lines().filter(|line| line.starts_with("assume")).collect();
    assert_eq!(assumed, ["assume σ k > 0", "assume σ k ≤ 0"]);

    let against = |text: &str| ask("check", "lis-unr", text, &["--against", &judgement]);
    against(&outline).ok();
    let (first_case, _) = outline.split_once("assume σ k ≤ 0").unwrap();
    check("lis-unr", first_case).ok();
    against(first_case).fails(1, "derivation");
    check("lis-unr", &first_case.replace("assume σ k > 0", "assume σ k > 3")).ok();
    for weaker in ["assume σ k ≥ 0", ""] {
        check("lis-unr", &first_case.replace("assume σ k > 0", weaker)).fails(1, "derivation");
    }
    check("lis-unr", &format!("assume σ k < 0\n{}", first_case.replace("language lis-unr", "")))
        .fails(1, "derivation");

    let steps = ask("step", "lis-unr", program, &["--state", "σ"]).ok();
    let (positive, others) = steps.split_once("Assuming σ k ≤ 0").unwrap();
    assert!(
        positive.starts_with("Assuming σ k > 0") && positive.contains("⟨skip, [σ|j:1]⟩"),
        "{steps}"
    );
    assert!(others.contains("⟨skip, [σ|j:3]⟩") && !others.contains("Assuming"), "{steps}");
    derive("lis-unr", "⟨while k > 0 { k = k - 1 }, σ⟩ ⇓ ?").fails(3, "limit");
}

#[test]
fn an_unknown_type_is_equal_only_to_itself() {
    assert_eq!(proved("lambda", r"⊢ \x:τ. x : ?"), r"∅ ⊢ \x:τ. x : τ -> τ");
    derive("lambda", r"x:τ ⊢ succ(x) : ?").fails(1, "unknown");
    check("lambda", "x:τ ⊢ x : Nat by T-Var").fails(1, "derivation");
}

const POLYMORPHIC: &str = "names x X Y\nsyntax t\n  Var x\n  Abs λx:T. t @binds x in t\n  TAbs λX. t @binds X in t\n\
    syntax T\n  TVar X\n  Arrow T → T @right 1\n  All ∀X. T @binds X in T\n\
    syntax b\n  Term x:T\n  Type X\ncontext Γ of b\njudgement typing Γ ⊢ t : T\n\
    rule T-Var\n  x:T ∈ Γ\n  ---\n  Γ ⊢ x : T\n\
    rule T-Abs\n  Γ, x:T1 ⊢ t : T2\n  ---\n  Γ ⊢ λx:T1. t : T1 → T2\n\
    rule T-TAbs\n  Γ, X ⊢ t : T\n  ---\n  Γ ⊢ λX. t : ∀X. T\n";

#[test]
fn a_book_s_variable_convention_is_kept() {
    let holds = |judgement| with_definition(POLYMORPHIC, &["derive", "-e", judgement]).status;
    assert_eq!(holds("⊢ λX. λx:X. λX. x : ∀X. X → ∀Y. X"), 0);
    assert_eq!(holds("⊢ λX. λx:X. λX. x : ∀X. X → ∀Y. Y"), 1);
    assert_eq!(holds("⊢ λx:A. λx:B. x : A → B → B"), 0);
    assert_eq!(holds("⊢ λx:A. λx:B. x : A → B → A"), 1);
}

#[test]
fn with_no_variables_a_name_is_put_for_a_name() {
    let definition = "names x y z\nsyntax P Q\n  Nil nil\n  Out x!y.P @right 8\n  In x(z).P @right 8 @binds z in P\n  \
        Par P | P @left 4\njudgement step P → Q\nrule Comm\n  x!y.P | x(z).Q → P | Q{y/z}\n";
    let steps = |to: &str| {
        let judgement = format!("a!b.nil | a(c).c(b).b!c.nil → nil | {to}");
        with_definition(definition, &["derive", "-e", &judgement]).status
    };
    assert_eq!((steps("b(w).w!b.nil"), steps("b(b).b!b.nil")), (0, 1));
}

#[test]
fn a_chain_may_choose_what_a_rule_leaves_open() {
    let definition = "names l\nnumbers n\nsyntax t\n  New new\n  Any any\n  Loc l\n  Num n\n  Box box t @right 5\n\
        map μ from l to n written μ[l ↦ n]\njudgement step ⟨t, μ⟩ → ⟨t, μ⟩\n\
        rule New\n  l ∉ dom(μ)\n  ---\n  ⟨new, μ⟩ → ⟨l, μ[l ↦ 0]⟩\nrule Any\n  ⟨any, μ⟩ → ⟨n, μ⟩\n\
        rule Box\n  ⟨box t, μ⟩ → ⟨t, μ⟩\n";
    let status = |chain: &str| with_definition(definition, &["check", "-e", chain]).status;
    assert_eq!(status("⟨new, []⟩\n→ ⟨m, [m ↦ 0]⟩ by New"), 0);
    assert_eq!(status("⟨new, [m ↦ 1]⟩\n→ ⟨m, [m ↦ 0]⟩ by New"), 1);
    assert_eq!(status("⟨box new, []⟩ →* ⟨m, [m ↦ 0]⟩"), 0);
    assert_eq!(status("⟨any, []⟩\n→ ⟨7, []⟩ by Any"), 0);
}

#[test]
fn a_run_on_one_line_is_judged_by_taking_it() {
    check("lis-unr", "⟨x = 1, σ⟩ ⇝* ⟨skip, [σ|x:1]⟩").ok();
    check("lis-unr", "⟨x = 1, σ⟩ ⇝* ⟨skip, [σ|x:2]⟩").fails(1, "derivation");
}

#[test]
fn a_rule_that_never_ends_hides_no_other() {
    let definition = "numbers n\nsyntax e\n  Num n\n  Up up n\n  Or e or e @left 1\njudgement eval e ⇓ n\n\
        rule Num\n  n ⇓ n\nrule Up\n  n1 = n + 1\n  up n1 ⇓ n2\n  ---\n  up n ⇓ n2\n\
        rule Left\n  e1 ⇓ n\n  ---\n  e1 or e2 ⇓ n\nrule Right\n  e2 ⇓ n\n  ---\n  e1 or e2 ⇓ n\n";
    assert!(with_definition(definition, &["derive", "-e", "up 0 or 1 ⇓ 1"]).ok().contains("Right"));
}

#[test]
fn a_division_that_leaves_nothing_over_is_done() {
    let outline = derive("lis-unr", "⟨(x * x - 1) / (x + 1), σ⟩ ⇓ ?").stdout;
    assert!(outline.contains("⇓ ⟨σ x - 1, σ⟩   by Div"), "{outline}");
    assert!(proved("lis-unr", "⟨(2 * x + 1) / 2, σ⟩ ⇓ ?").contains("⟨(2 * σ x + 1) / 2, σ⟩"));
}

#[test]
fn a_sequent_is_proved_or_refuted_from_its_two_sets() {
    let definition = "names p\nsyntax A B\n  Atom p\n  Implies A → A @right 3\n  group (A)\nset Γ Δ of A\n\
        judgement sequent Γ ⊢ Δ\nrule Ax\n  Γ, A ⊢ A, Δ\nrule →R\n  Γ, A ⊢ B, Δ\n  ---\n  Γ ⊢ A → B, Δ\n\
        rule →L\n  Γ ⊢ A, Δ    Γ, B ⊢ Δ\n  ---\n  Γ, A → B ⊢ Δ\n";
    let status = |sequent| with_definition(definition, &["derive", "-e", sequent]).status;
    assert_eq!((status("⊢ ((p → q) → p) → p"), status("p → q ⊢ q → p")), (0, 1));
}
