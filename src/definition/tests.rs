//! The books' notation is read as the terms that it means, and printed as it was written.

use super::*;
use crate::source::Locale;
use crate::syntax::{Printer, SortId};

const LIMIT: usize = 2000;

struct Sample {
    definition: Definition,
    book: Book,
}

fn definition(body: &str, parent: Option<&str>) -> Result<Definition, Diagnostic> {
    let source = Source::new("sample.paso", &format!("paso 1\nlanguage sample\n{body}"));
    Definition::read(&source, &mut |_| definition(parent.unwrap_or(""), None).map(Arc::new))
}

fn shown(error: Diagnostic) -> String {
    error.render(Locale::English, false)
}

fn read(body: &str) -> Result<Sample, String> {
    let definition = definition(body, None).map_err(shown)?;
    let book = rulebook::read(&definition, Book::default()).map_err(shown)?;
    Ok(Sample { definition, book })
}

fn sample(body: &str) -> Sample {
    read(body).unwrap_or_else(|error| panic!("{error}"))
}

impl Sample {
    fn term(&self, text: &str, sort: SortId) -> Result<Term, String> {
        let source = Source::new("question", text);
        let grammar = self.definition.grammar();
        grammar.parse_part(&source, source.all(), Mode::Judgement, sort, &()).map_err(shown)
    }

    fn claim(&self, text: &str) -> Term {
        let sort = self.definition.signature.claim_sort;
        self.term(text, sort).unwrap_or_else(|error| panic!("{error}"))
    }

    fn refuses(&self, text: &str) -> bool {
        self.term(text, self.definition.signature.claim_sort).is_err()
    }

    fn print(&self, term: &Term) -> String {
        let sort = self.definition.signature.premise_sort;
        self.definition.grammar().printer(LIMIT).print(term, sort).to_string()
    }

    fn tree(&self, term: &Term) -> String {
        self.definition.grammar().tree(term, LIMIT)
    }

    /// The two sides of a judgement, as trees.
    fn sides(&self, text: &str) -> Vec<String> {
        self.claim(text).args().iter().map(|side| self.tree(side)).collect()
    }

    #[track_caller]
    fn prints_back(&self, texts: &[&str]) {
        for text in texts {
            assert_eq!(self.print(&self.claim(text)), *text);
        }
    }

    fn written(&self, term: &Term) -> String {
        let spellings = Some(&self.book.spellings);
        let printer = Printer { spellings, ..self.definition.grammar().printer(LIMIT) };
        printer.print(term, self.definition.signature.premise_sort).to_string()
    }

    /// The lines of the last rule, as the sheet shows them.
    fn last_rule(&self) -> Vec<String> {
        self.book.rules.last().unwrap().terms().map(|term| self.written(term)).collect()
    }
}

/// Checks that each premise is read as a tree and shown as it is written.
#[track_caller]
fn premises(language: &str, conclusion: &str, cases: &[(&str, &str)]) {
    for (premise, tree) in cases {
        let sample = sample(&format!("{language}\nrule R\n  {premise}\n  ---\n  {conclusion}\n"));
        assert_eq!(sample.tree(&sample.book.rules.last().unwrap().premises[0]), *tree);
        assert_eq!(sample.last_rule(), [premise, conclusion]);
    }
}

const LAMBDA: &str = "
names x y X
names l written @l
numbers n
syntax t s
  Var    x
  Abs    λx:T. t   @open @binds x in t
  App    t t       @left 10
  Loc    l
  Record {f,...?}
  Field  t.x
  group  (t)
syntax f
  Is     x = t
syntax T S
  TVar   X
  Nat    Nat
  Arrow  T → T     @right 1
  All    ∀X. T     @open @binds X in T
  group  (T)
values v of t
  λx:T. t
map Γ from x to T written Γ, x:T
map μ from l to t written μ[l ↦ v]
judgement typing   Γ ⊢ t : T
judgement step     t | μ → t' | μ'
judgement subtype  S <: T
judgement isvalue  t value
";

const IMP: &str = "
names x
numbers n
syntax c
  Skip    skip
  Assign  x := a
  Seq     c; c          @right 1
  While   while P do c  @open
syntax a
  Num   n
  Var   x
  Plus  a + a  @left 6
syntax P Q
  Less  a < a
map σ from x to n
judgement triple  {P} c {Q}
judgement value   ⟨a, σ⟩ ⇓ ⟨n, σ⟩
judgement step    ⟨c, σ⟩ → σ'
judgement step    ⟨c, σ⟩ → ⟨c', σ'⟩
judgement step    ⟨c, σ⟩ → abort n
";

const ML: &str = "
names x y
names l written @l
numbers i
negative -
syntax e
  Int    i
  Var    x
  Index  #i
  Minus  e - e  @left 6
  App    e e    @left 10
  Fun    fun x -> e  @open
syntax v
  Number   i
  True     true
  Loc      l
  Closure  (E)[fun x -> e]
context E of x = v
context S of l = v
judgement eval  S1 / E |- e evalto v / S2
judgement less  i1 less than i2 is v
  write i1 is less than i2  means i1 less than i2 is true
judgement fails  x doesn't match v
judgement leftmost  e -d-> e'
judgement any  e ---> e'
judgement give  v1 => e evalto v2
  outputs v2
";

#[test]
fn a_judgement_divides_at_its_arrow_or_its_last_word() {
    let language = "names a\nsyntax P Q\n  Stop stop\nsyntax n\n  Zero zero\n  Succ S(n)\n";
    for (form, question, inputs, has_arrow) in [
        ("n1 plus n2 is n3", "zero plus S(zero) is zero", 2, false),
        ("n1 is less than n2", "zero is less than S(zero)", 1, false),
        ("n1 < n2", "zero < zero", 1, false),
        ("{P} n {Q}", "{stop} zero {stop}", 2, false),
        ("sub(P, Q)", "sub(stop, stop)", 1, false),
        ("⊢ P", "⊢ stop", 1, false),
        ("P ⇓", "stop ⇓", 1, false),
        ("P —a→ P'", "stop —tea→ stop", 1, true),
        ("P =a=> P'", "stop =tea⇒ stop", 1, true),
        ("P -*-> P'", "stop -*-> stop", 1, true),
    ] {
        let sample = sample(&format!("{language}judgement j {form}"));
        let judgement = &sample.definition.signature.judgements[0];
        assert_eq!((judgement.inputs.len(), judgement.has_arrow), (inputs, has_arrow), "{form}");
        sample.prints_back(&[question]);
        assert_eq!(sample.claim(question).args().len(), 2, "{form}");
    }
}

#[test]
fn a_labelled_arrow_after_a_brace_is_no_comment() {
    let sample = sample("comment --\nnames a\nsyntax P\n  Only {a}\njudgement move P —a→ P'");
    assert_eq!(sample.sides("{a} —?→ ?")[1], "side ? ?");
}

#[test]
fn a_labelled_step_makes_no_run() {
    let sample = sample("names a\nsyntax P\n  Stop stop\n  Do a.P\njudgement step P —a→ P'");
    assert_eq!(sample.definition.signature.named("step"), None);
    assert_eq!(sample.sides("a.stop -?-> stop")[1], "side ? Stop");
    for arrow in ["--a-->", "─a→", "-a->"] {
        assert_eq!(sample.claim(&format!("stop {arrow} stop")), sample.claim("stop —a→ stop"));
    }
}

#[test]
fn a_judgement_may_have_no_outputs() {
    let lambda = sample(LAMBDA);
    assert_eq!(lambda.claim("x --> y"), lambda.claim("x | [] → y | []"));
    assert_eq!(lambda.sides("x value"), ["side (Var \"x\")", "side"]);
    lambda.prints_back(&["λx:Nat. x value", "Nat → Nat <: ?", "? <: Nat"]);
}

#[test]
fn a_later_form_of_result_keeps_the_first_one_s_arity() {
    let imp = sample(IMP);
    assert_eq!(imp.sides("⟨skip, []⟩ → []")[1], "side form 2 empty");
    assert_eq!(imp.sides("⟨skip, []⟩ →* abort 1")[1], "side (form 3 1) form 3");
    imp.prints_back(&["⟨skip, []⟩ →* [x:1]", "⟨skip, σ⟩ → ⟨skip, σ⟩", "⟨skip, σ⟩ → abort 1"]);
    imp.prints_back(&["{x < 1} while x < 1 do x := x + 1 {1 < x}"]);
}

#[test]
fn empty_contexts_and_stores_are_left_out() {
    let ml = sample(ML);
    ml.prints_back(&[
        "⊢ 1 evalto 1",
        "@a = 1 / ⊢ #2 - 1 evalto @a / @a = 1, @b = @a",
        "x = 1, x = true ⊢ fun y -> x evalto (x = 1)[fun y -> x]",
        "⊢ x evalto ()[fun y -> x] / @a = -1",
        "x doesn't match true",
        "1 - 1 -d-> f (-1) - -1",
        "1 - 1 ---> 0",
    ]);
    assert_eq!(
        ml.sides("x = 1 |- x evalto 1")[0],
        "side nothing (then nothing (\"x\", Number 1)) (Var \"x\")"
    );
    assert_eq!(ml.claim("∅ / · ⊢ 1 evalto 1 / ∅"), ml.claim("|- 1 evalto 1"));
    assert_eq!(ml.sides("1 => 2 evalto 3")[1], "side (Number 3)");
}

#[test]
fn a_judgement_may_have_further_spellings() {
    let ml = sample(ML);
    assert_eq!(ml.claim("1 is less than 2"), ml.claim("1 less than 2 is true"));
    ml.prints_back(&["1 is less than 2", "1 less than 2 is 3"]);
}

#[test]
fn sequents_have_sets_on_both_sides() {
    let logic = "names p\nsyntax A B\n  Atom p\n  And A ∧ A @left 3\n  group (A)\nset Γ Δ of A\njudgement proves Γ ⊢ Δ\n";
    let sample = sample(logic);
    sample.prints_back(&["p, q ⊢ p ∧ q", "⊢ p", "p ⊢", "Γ, p ⊢ ?"]);
    assert_eq!(
        sample.sides("Γ, p ⊢ p, ?"),
        ["side (among Γ (Atom \"p\"))", "side (among (among nothing (Atom \"p\")) ?)"]
    );
    premises(
        logic,
        "Γ, A, Δ ⊢ A, Δ",
        &[
            ("A ∈ Γ", "member A Γ"),
            ("Δ = Γ ∪ {A}", "= Δ (++ Γ (among nothing A))"),
            ("A ∧ B ∉ Γ, Δ", "not-member (And A B) (++ Γ Δ)"),
        ],
    );
}

#[test]
fn a_production_may_be_empty() {
    let sample = sample(
        "syntax e\n  Block begin s end\nsyntax s\n  None\n  More tick; s\n  Both s s @avoid\n",
    );
    for (text, tree) in [("begin end", "Block None"), ("begin tick; end", "Block (More None)")] {
        let program = sample.definition.parse(&Source::new("program", text)).unwrap();
        assert_eq!(sample.tree(&program), tree);
        assert_eq!(sample.definition.grammar().print(&program, LIMIT), text);
    }
}

#[test]
fn maps_are_read_in_every_style() {
    let imp = sample(IMP);
    let usual = imp.claim("⟨skip, [σ|x:1]⟩ → σ");
    for map in ["σ[x ↦ 1]", "σ[1/x]", "σ[x := 1]", "[x |-> 1]σ", "(σ, x ↦ 1)"] {
        assert_eq!(imp.claim(&format!("⟨skip, {map}⟩ → σ")), usual, "{map}");
    }
    premises(
        LAMBDA,
        "t | μ → t | μ, l ↦ v",
        &[
            ("μ' = [l ↦ v]μ", "= μ' (with μ [(l, v)])"),
            ("x:T ∈ Γ", "member (x, T) Γ"),
            ("T = Γ x", "= T (lookup Γ x)"),
            ("l ∉ dom μ", "∉ l μ"),
        ],
    );
    premises(
        ML,
        "S / E ⊢ x evalto v / S[l ↦ v]",
        &[("v = E(x)", "= v (lookup E x)"), ("l fresh", "fresh l")],
    );
}

#[test]
fn an_extension_may_replace_a_map() {
    let child =
        definition("extends parent\nmap σ from x to a written σ[x ↦ a]", Some(IMP)).unwrap();
    let sample = Sample { definition: child, book: Book::default() };
    sample.prints_back(&["⟨skip, [x ↦ y + 1]⟩ → []"]);
}

#[test]
fn substitution_is_read_in_every_style() {
    let tree = "= t' (substitute Var t x s)";
    let styles =
        ["t' = t[x := s]", "t' = [x ↦ s]t", "t' = t[s/x]", "t' = [s/x]t", "t' = t{x := s}"];
    premises(LAMBDA, "t value", &styles.map(|style| (style, tree)));
    premises(
        LAMBDA,
        "t value",
        &[
            ("t' = [X ↦ S](t s)", "= t' (substitute TVar (App t s) X S)"),
            ("t' = λy:T. t{x := s}", "= t' (Abs y T (substitute Var t x s))"),
        ],
    );
    let lambda = sample(LAMBDA);
    assert_eq!(lambda.claim("[x ↦ y]x value"), lambda.claim("x[x := y] value"));
}

#[test]
fn conditions_on_names_and_schemes() {
    premises(
        LAMBDA,
        "t value",
        &[
            ("x ∉ FV(t)", "not-free-in x t"),
            ("X ∈ FTV(Γ)", "free-in X Γ"),
            ("x is fresh", "fresh x"),
            ("T is an instance of Γ(x)", "instance T (lookup Γ x)"),
            ("S ≻ T", "instance T S"),
            ("S generalises T under Γ", "generalises S T Γ"),
            ("S = gen(Γ, T)", "generalises S T Γ"),
            ("{f...} is a permutation of {f1...}", "permutation (Record [f...]) (Record [f1...])"),
            ("x ∈ {y...}", "member x [y...]"),
        ],
    );
}

#[test]
fn functions_and_predicates_have_any_notation() {
    let functions = format!(
        "{IMP}function A⟦a⟧σ : n\n  A⟦a1 + a2⟧σ = A⟦a1⟧σ + A⟦a2⟧σ\n\
         function |c| : n\n  |c1; c2| = n, if n = |c1|\n  |c| = 1  otherwise\n\
         function σ ⊨ P\n  σ ⊨ a1 < a2\n    when A⟦a1⟧σ < A⟦a2⟧σ\n"
    );
    premises(
        &functions,
        "{P} c {Q}",
        &[
            ("|c| > A⟦a⟧σ[x ↦ 1]", "> (call |c| c) (call A⟦a⟧σ a (with σ [(x, 1)]))"),
            ("∀σ. σ ⊨ P ⟹ σ ⊨ Q", "∀ σ (∨ (¬ (call σ ⊨ P σ P)) (call σ ⊨ P σ Q))"),
        ],
    );
    let sample = sample(&functions);
    assert_eq!(sample.last_rule(), ["A⟦a1⟧σ < A⟦a2⟧σ", "σ ⊨ a1 < a2"]);
    assert!(sample.book.rules[2].says_otherwise());
}

#[test]
fn premises_stand_side_by_side_or_after_where() {
    for layout in [
        "S <: T    x ≠ y    t value\n  ---\n  s value",
        "S <: T, x ≠ y   and t value\n  --- (R)\n  s value",
        "S <: T\n  ---  x ≠ y,  t value\n  s value",
        "S <: T\n  ---\n  s value   where x ≠ y and t value",
        "S <: T\n  ---\n  s value\n  if x ≠ y\n  if t value",
    ] {
        let sample = sample(&format!("{LAMBDA}rule R\n  {layout}"));
        assert_eq!(sample.last_rule(), ["S <: T", "x ≠ y", "t value", "s value"], "{layout}");
    }
}

#[test]
fn evaluation_contexts_have_one_hole() {
    let language = format!("{LAMBDA}contexts E of t\n  []\n  E t\n  v E\n");
    premises(
        &language,
        "E[t] value",
        &[("s = E[x[y := t]]", "= s (plug E (substitute Var (Var x) y t))")],
    );
    let sample = sample(&language);
    let forms = sample.book.values[1..].iter().map(|(_, form, _)| sample.tree(form));
    assert_eq!(forms.collect::<Vec<_>>(), ["hole", "App E t", "App v E"]);
    assert!(read(&format!("{language}  E E")).is_err_and(|error| error.contains("exactly one")));
}

#[test]
fn indexed_families_keep_their_ranges_only_for_show() {
    let conclusion = "{x_i = v_i ^ i∈1..j-1, x_j = t_j, x_k = t_k ^ k∈j+1..n} value";
    premises(
        LAMBDA,
        conclusion,
        &[
            ("for each i Γ ⊢ t_i : T_i", "each (judgement typing (side Γ t_i) (side T_i))"),
            ("s = {x_i = v_i ^{i in 1..n}}.x_j", "= s (Field (Record [each (Is x_i v_i)]) x_j)"),
        ],
    );
    let sample =
        sample(&format!("{LAMBDA}rule R\n  t value   for each i   t_i value\n  ---\n  t value"));
    assert_eq!(sample.last_rule(), ["t value", "for each i t_i value", "t value"]);
}

#[test]
fn strings_are_joined_and_measured() {
    let language = "names x\nnumbers n\nstrings s\nsyntax e\n  Str s\n  Var x\n  Cat e ++ e @left 5\njudgement eval e ⇓ s\n";
    premises(
        language,
        "s1 ++ s2 ⇓ s1 ++ s2",
        &[("n = length(s ++ \"a\")", "= n (length (++ s (string \"a\")))")],
    );
    let sample = sample(language);
    sample.prints_back(&["\"a \\\" b\" ++ a ⇓ \"\""]);
    let program = sample.definition.parse(&Source::new("program", "\"x\" ++ x")).unwrap();
    assert_eq!(sample.tree(&program), "Cat (Str (string \"x\")) (Var \"x\")");
}

#[test]
fn unknowns_lose_to_any_other_reading() {
    let imp = sample(IMP);
    imp.prints_back(&["⟨k + 1, σ⟩ ⇓ ⟨σ k + 1, [σ|k:(σ k + k0) * 2]⟩"]);
    assert_eq!(imp.claim("⟨k, s⟩ ⇓ ⟨s(k), s⟩"), imp.claim("⟨k, s⟩ ⇓ ⟨s k, s⟩"));
    assert_eq!(imp.sides("⟨k, []⟩ ⇓ ⟨k0, []⟩"), ["side (Var \"k\") empty", "side k0 empty"]);
    assert_eq!(imp.sides("{P} c1; α {Q'}"), ["side P (Seq c1 α)", "side Q'"]);
    assert!(imp.refuses("{P} foo {Q}") && imp.refuses("⟨k, σ⟩ ⇓ ⟨foo k, σ⟩"));

    let condition =
        imp.term("σ k > 0 ∧ ¬(k0 = 1)", imp.definition.signature.condition_sort).unwrap();
    assert_eq!(imp.print(&condition), "σ k > 0 ∧ ¬(k0 = 1)");
}

#[test]
fn a_run_may_start_from_any_configuration() {
    let sample = sample(&format!("{IMP}initial ⟨c; skip, [\"x\":0]⟩"));
    let (inputs, _) = sample.book.initial.as_ref().unwrap();
    assert_eq!(sample.tree(inputs), "side (Seq c Skip) (with empty [(\"x\", 0)])");
    assert!(
        read(&format!("{IMP}initial ⟨c, σ⟩")).is_err_and(|error| error.contains("exactly one"))
    );
}
