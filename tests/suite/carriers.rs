//! A random derivation, written in each carrier with random macros and spacing, must read back.

use fastrand::Rng;

use crate::support::paso_on;

/// A derivation in lis-unr18 of an expression's value, in a state where `x` is 3.
#[derive(Clone)]
struct Node {
    expression: String,
    value: i64,
    rule: &'static str,
    premises: Vec<Node>,
}

/// What no right line has, so that the changed one can be found.
const WRONG: i64 = 987_654_321;

fn random(rng: &mut Rng, depth: usize) -> Node {
    let node = |expression, value, rule, premises| Node { expression, value, rule, premises };
    if depth == 0 {
        let number = rng.i64(0..9);
        return match rng.bool() {
            true => node("x".to_string(), 3, "VAR", vec![]),
            false => node(number.to_string(), number, "NVAL", vec![]),
        };
    }
    let left = random(rng, depth - 1);
    let smaller = rng.usize(..depth);
    let right = random(rng, smaller);
    let (sign, value, rule) = match rng.bool() {
        true => ('+', left.value + right.value, "PLUS"),
        false => ('-', left.value - right.value, "MINUS"),
    };
    let expression = format!("({} {sign} {})", left.expression, right.expression);
    node(expression, value, rule, vec![left, right])
}

fn change_one(node: &mut Node, rng: &mut Rng) {
    match node.premises.get_mut(rng.usize(..3)) {
        Some(premise) => change_one(premise, rng),
        None => node.value = WRONG,
    }
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn outline(node: &Node, depth: usize) -> String {
    let Node { expression, value, rule, premises } = node;
    let over: String = premises.iter().map(|premise| outline(premise, depth + 1)).collect();
    format!("{}⟨{expression}, [σ|x:3]⟩ ⇓ {value} by {rule}\n{over}", " ".repeat(depth))
}

const LATEX_MACROS: &str = r"\newcommand{\conf}[2][{[\sigma \mid x : 3]}]{\left\langle #2, #1 \right\rangle}
\def\gives#1#2{#1 \Downarrow_{\text{intexp}} #2}
\let\down\Downarrow
";

fn latex_judgement(node: &Node, rng: &mut Rng) -> String {
    let Node { expression, value, .. } = node;
    let space = pick(rng, &["", " ", r"\,", r"\; ", "~", r"\!"]);
    match rng.usize(..3) {
        0 => format!(r"\gives{{\conf{{{expression}}}}}{{{space}\mathbf{{{value}}}}}"),
        1 => format!(r"\conf[\sigma_0]{{\textcolor{{red}}{{{expression}}}}}{space}\down {value}"),
        _ => format!(r"\langle {expression},{space}[\sigma|x:3] \rangle \Downarrow {value}"),
    }
}

fn latex(node: &Node, package: &str, rng: &mut Rng) -> String {
    let over: Vec<String> = node.premises.iter().map(|it| latex(it, package, rng)).collect();
    let under = latex_judgement(node, rng);
    let name = format!("\\{}{{{}}}", pick(rng, &["text", "textsc", "mathrm"]), node.rule);
    match package {
        "proof" => format!("\\infer[{name}]\n{{{under}}}\n{{{}}}", over.join(" &\n")),
        "mathpartir" => {
            format!("\\inferrule*[right={name}]{{{}}}\n{{{under}}}", over.join(" \\\\\n"))
        }
        "ebproof" => format!("{}\\infer{}[{name}]{{{under}}}\n", over.concat(), over.len()),
        "bussproofs" if over.is_empty() => {
            format!("\\AxiomC{{}}\\RightLabel{{{name}}}\\UnaryInfC{{${under}$}}\n")
        }
        "bussproofs" => {
            format!("{}\\RightLabel{{{name}}}\\BinaryInfC{{${under}$}}\n", over.concat())
        }
        _ => format!("\\dfrac{{{}}}\n{{{under}}}\\,{name}", over.join(" \\qquad\n")),
    }
}

fn typst(node: &Node, version: &str, rng: &mut Rng) -> String {
    let mut parts: Vec<String> = node.premises.iter().map(|it| typst(it, version, rng)).collect();
    let Node { expression, value, rule, .. } = node;
    let under = match rng.bool() {
        true => format!("conf({expression}) arrow.b.double bold({value})"),
        false => {
            format!("angle.l {expression}, thin sigma_0 angle.r arrow.b.double_\"exp\" {value}")
        }
    };
    if version.is_empty() {
        return format!("({})\n/ ({under}) \"{rule}\"", parts.join(" quad\n"));
    }
    parts.insert(if version == "0.6.0" { parts.len() } else { 0 }, format!("${under}$"));
    format!("rule(name: [{rule}],\n{})", parts.join(",\n"))
}

/// The rows of a tree with bars, all of one width, the last first.
fn bars(node: &Node, rng: &mut Rng) -> Vec<String> {
    let mut over: Vec<String> = Vec::new();
    for premise in &node.premises {
        let rows = bars(premise, rng);
        let width = over.first().map_or(0, |row| row.len() + rng.usize(3..7));
        over.resize(over.len().max(rows.len()), String::new());
        for (at, row) in over.iter_mut().enumerate() {
            *row = format!("{row:width$}{}", rows.get(at).map_or("", String::as_str));
        }
    }
    let under =
        format!("<{}, [s|x:3]> ==> {}", node.expression, node.value).replace("[s", "[sigma");
    let length = over.iter().map(String::len).chain([under.len()]).max().unwrap();
    let bar = pick(rng, &["-", "_"]).repeat(length) + pick(rng, &["", " "]) + node.rule;
    let width = bar.len();
    let rows = [format!("{under:^length$}"), bar].into_iter().chain(over);
    rows.map(|row| format!("{row:width$}")).collect()
}

fn documents(node: &Node, rng: &mut Rng) -> Vec<String> {
    let state = r"Sea $\sigma_0 = [\sigma \mid x : 3]$.";
    let mut all = Vec::new();
    for package in ["proof", "mathpartir", "ebproof", "bussproofs", "amsmath"] {
        let tree = latex(node, package, rng);
        let tree = match package.ends_with("bproof") || package == "bussproofs" {
            true => format!("\\begin{{prooftree}}\n{tree}\\end{{prooftree}}"),
            false => format!("\\[\n{tree}\n\\]"),
        };
        all.push(format!("\\usepackage{{{package}}}\n{LATEX_MACROS}{state}\n{tree}\n"));
    }
    let tree = latex(node, "amsmath", rng);
    all.push(format!("# Tarea\n\n$${LATEX_MACROS}$$\n\n{state}\n\n$$\n{tree}\n$$\n"));

    let macros =
        "#let conf(e) = $angle.l #e, [sigma | x : 3] angle.r$\nSea $sigma_0 = [sigma | x : 3]$.";
    for version in ["0.5.1", "0.6.0"] {
        let tree = typst(node, version, rng);
        all.push(format!(
            "#import \"@preview/curryst:{version}\": *\n{macros}\n#prooftree({tree})\n"
        ));
    }
    all.push(format!("{macros}\n$\n{}\n$\n", typst(node, "", rng)));

    let rows: Vec<String> = bars(node, rng).into_iter().rev().collect();
    all.push(format!("Ejercicio 1\n\n{}\n", rows.join("\n")));
    all
}

#[test]
fn a_derivation_reads_back_from_each_carrier_and_a_change_is_found_on_its_line() {
    let check = ["check", "--lang", "lis-unr18", "--format", "outline"];
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let mut tree = random(rng, 1 + seed as usize % 3);
        let expected = paso_on("report", outline(&tree, 0), &check).ok();
        for document in documents(&tree, rng) {
            let done = paso_on("report", &document, &check);
            assert_eq!((done.status, &done.stdout), (0, &expected), "{document}\n{}", done.stderr);
        }

        change_one(&mut tree, rng);
        for document in documents(&tree, rng) {
            let line = document.lines().position(|line| line.contains(&WRONG.to_string())).unwrap();
            let said = paso_on("report", &document, &check).fails(1, "derivation");
            assert_eq!(said.matches("error[").count(), 1, "{document}\n{said}");
            assert!(said.contains(&format!("--> report:{}:", line + 1)), "{document}\n{said}");
        }
    }
}
