//! `paso step --all`.

use serde_json::{Value, json};

use crate::support::{Done, Folder, paso};

const BETA: &str = "examples/definitions/beta.paso";
const PROCESSES: &str = "examples/definitions/processes.paso";

/// A choice, a division that can fail, and a term that is no number.
const CHOICE: &str = "paso 1
language choice
numbers n
syntax e \"an expression\"
  Num   n
  Junk  junk
  Over  e / e   @left 7
  Or    e or e  @left 2
  group (e)
judgement step  e → e
final n
rule Left
  e1 or e2 → e1
rule Right
  e1 or e2 → e2
rule Zero
  n / 0 → error div-by-zero
rule Divide
  n2 ≠ 0
  n3 = n1 / n2
  ───
  n1 / n2 → n3
rule Divisor
  e → e'
  ───
  n / e → n / e'
";

fn all(language: &str, text: &str, flags: &[&str]) -> Done {
    paso(&[&["step", "--all", "--lang", language, "-e", text], flags].concat())
}

fn parsed(printed: &str) -> Value {
    serde_json::from_str(printed).unwrap()
}

fn graph(language: &str, text: &str) -> Value {
    parsed(&all(language, text, &["--format", "json"]).ok())
}

fn each(graph: &Value, list: &str, field: &str) -> Vec<Value> {
    graph[list].as_array().unwrap().iter().map(|it| it.pointer(field).unwrap().clone()).collect()
}

#[test]
fn terms_that_differ_in_bound_names_are_one_node_and_each_redex_is_an_edge() {
    let graph = graph(BETA, "(λx. x) ((λy. y) z)");
    assert_eq!(each(&graph, "nodes", "/status"), ["steps", "steps", "normal"]);
    assert_eq!(each(&graph, "edges", "/to"), [2, 2, 3]);
    assert_eq!(graph["edges"][1]["rules"], json!(["Arg", "Beta"]));
    assert_eq!(graph["cycles"], json!([]));
}

#[test]
fn normal_forms_stuck_terms_and_errors_are_told_apart() {
    let folder = Folder::new();
    let path = folder.write("choice.paso", CHOICE).path().join("choice.paso");
    let graph = graph(path.to_str().unwrap(), "6 / (2 or 0 or junk)");
    let terms = each(&graph, "nodes", "/term/text");
    let of = |kind: &str| -> Vec<&Value> {
        each(&graph, kind, "").iter().map(|id| &terms[id.as_u64().unwrap() as usize - 1]).collect()
    };
    assert_eq!(of("normal_forms"), ["3"]);
    assert_eq!(of("stuck"), ["6 / junk"]);
    assert_eq!(of("errors"), ["error div-by-zero"]);
}

#[test]
fn a_graph_that_just_fits_is_whole_and_a_larger_one_has_a_frontier() {
    let text = "(λx. x) ((λy. y) z)";
    all(BETA, text, &["--max-steps", "3"]).ok();
    let done = all(BETA, text, &["--max-steps", "2", "--format", "json"]);
    assert_eq!(each(&parsed(&done.stdout), "nodes", "/status"), ["steps", "frontier"]);
    assert!(done.fails(3, "limit").contains("--max-steps"));
}

#[test]
fn labels_are_on_the_edges_and_separate_cycles_are_found() {
    let graph = graph(PROCESSES, "a.(rec X. b.c.X) + d.(rec X. e.X)");
    assert_eq!(each(&graph, "edges", "/label"), ["a", "d", "b", "e", "c"]);
    assert_eq!(each(&graph, "cycles", "/path"), [json!([2, 4, 2]), json!([3, 3])]);
    assert_eq!(all(PROCESSES, "a.stop —?→ ?", &[]).ok(), all(PROCESSES, "a.stop", &[]).ok());
    for verb in ["step", "run"] {
        let error = paso(&[verb, "--lang", PROCESSES, "-e", "a.stop"]).fails(2, "usage");
        assert!(error.contains("step --all"), "{error}");
    }
}

#[test]
fn a_configuration_is_a_start_and_an_unknown_guard_is_not_stuck() {
    let of_program = all("lis-unr18", "x := x + 1", &["--set", "x=4"]).ok();
    assert!(of_program.contains("⟨skip, [x:5]⟩"));
    assert_eq!(all("lis-unr18", "⟨x := x + 1, [x:4]⟩", &[]).ok(), of_program);

    let done = all("lis-unr18", "⟨if x > 0 then skip else skip end, σ⟩", &["--format", "json"]);
    assert_eq!(each(&parsed(&done.stdout), "nodes", "/status"), ["frontier"]);
    assert_ne!(done.status, 0);
}

#[test]
fn a_language_with_only_big_steps_has_an_edge_to_its_result() {
    let graph = graph("fun", "(fn x => (x, true)) 1");
    assert_eq!(graph["nodes"][1]["term"]["text"], "(1, true)");
    assert_eq!(each(&graph, "edges", "/rule"), ["ApExp"]);
}

#[test]
fn a_value_that_is_in_a_subset_does_not_differ_from_it() {
    let of = |program| each(&graph("fun", program), "nodes", "/status");
    assert_eq!(of("if true then 3 else 4"), ["steps", "normal"]);
    assert_eq!(of("if 0 then 3 else 4"), ["steps", "error"]);
}

#[test]
fn a_large_graph_is_drawn_in_part_and_listed_whole() {
    let page = all(PROCESSES, &["a.b.stop"; 4].join(" | "), &["--format", "html"]).ok();
    assert!(page.contains("81 states and 216 transitions."));
    assert!((20..=60).contains(&page.matches("<g class=\"vertex").count()));
    assert!(page.contains("goes on below") && page.contains("#81"));
}

#[test]
fn a_term_stays_text_in_a_drawing() {
    let page = all("lis-unr18", "if 1 < 2 then skip else skip end", &["--format", "html"]).ok();
    let drawing = page.split_once("<svg").unwrap().1.split_once("</svg>").unwrap().0;
    assert!(drawing.contains("1 &lt; 2") && !drawing.contains("1 < 2"));
}

#[test]
fn only_a_graph_is_written_as_dot() {
    assert!(all(BETA, "(λx. x) y", &["--format", "dot"]).ok().contains("1 -> 2 [label=\"Beta\"];"));
    let flags = ["--lang", BETA, "-e", "x", "--format", "dot"];
    assert!(paso(&[&["step"], &flags[..]].concat()).fails(2, "usage").contains("--all"));
    paso(&[&["derive"], &flags[..]].concat()).fails(2, "usage");
}

#[test]
fn a_rule_that_stands_in_for_another_is_no_second_way_to_step() {
    for program in ["(+ 1 ((lambda (x) x) ((lambda (y) y) 2)))", "((lambda (x) x) 2)"] {
        let summary =
            paso(&["step", "--all", "--summary", "--lang", "minilisp", "-e", program]).ok();
        assert!(summary.contains("1 normal form:"), "{summary}");
    }
}
