//! Programs as people save and paste them, and as long as they come.

use crate::support::{Folder, PASO, command, feed, files, paso, paso_on};

const PROGRAMS: [(&str, &str, &str); 5] = [
    ("a.lis", "// año\naño := 2;\nx := año * 3\n", "año = 2\nx = 6\n"),
    ("a.lis", "-- año\nprogram {\n  año := 2\n}\n", "año = 2\n"),
    ("a.lam", "(\\año:Nat.\n  succ(año)) 1\n", "2 : Nat\n"),
    ("a.mlisp", "; año\n(let (año 2)\n  año)\n", "2\n"),
    ("a.sml", "(* año *)\nevalProg\n  (RegExp [(\"año\", RegExp [])])\n", "{año = {}}\n"),
];

#[test]
fn every_way_to_save_a_file_gives_the_same_result() {
    for (name, text, result) in PROGRAMS {
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
        };
        let saved: [Vec<u8>; 10] = [
            format!("\u{feff}{text}").into(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            text.chars().map(|c| c as u8).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.trim_end().into(),
            text.replace(' ', "\u{a0}").into(),
            text.replace('ñ', "n\u{303}").into(),
        ];
        for (way, bytes) in saved.iter().enumerate() {
            assert_eq!(paso_on(name, bytes, &["run"]).ok(), result, "{name}, way {way}");
        }
        assert_eq!(paso_on(&name.to_uppercase(), text, &["run"]).ok(), result);
    }
}

#[test]
fn typeset_symbols_are_read_as_meant() {
    for (name, text, result) in [
        ("a.lis", "ﬁn’ := 7 − 2 × 3 ÷ 2; if ﬁn’ ≤ 4 then y := 1 end", "fin' = 4\ny = 1\n"),
        ("a.lis", "x = 1; if x ≠ 2 { x = 3 }", "x = 3\n"),
        ("a.lis", "– a comment\nprogram { x := 1 }", "x = 1\n"),
        ("a.mlisp", "(ﬁlter (lambda (x) (≥ x −1)) [−2, 0])", "[0]\n"),
        (
            "a.sml",
            "evalProg (ApExp (IdExp “−”, ParExp (ConstExp (Entera ˜1), ConstExp (Entera 1))))",
            "~2\n",
        ),
    ] {
        assert_eq!(paso_on(name, text, &["run"]).ok(), result, "{text}");
    }
}

#[test]
fn an_empty_file_is_called_empty() {
    for name in ["a.lis", "a.lam", "a.mlisp", "a.fun", "a.sml"] {
        assert!(paso_on(name, " \n", &["run"]).fails(1, "syntax").contains("empty"), "{name}");
    }
}

#[test]
fn a_source_may_fill_the_size_limit_but_not_pass_it() {
    let padded = |size: usize| "1".to_string() + &" ".repeat(size - 1);
    assert_eq!(paso_on("a.mlisp", padded(16 << 20), &["run"]).ok(), "1\n");
    assert!(
        paso_on("a.mlisp", padded((16 << 20) + 1), &["run"]).fails(3, "limit").contains("16 MiB")
    );
    feed(command(PASO).args(["run", "--lang", "fun", "-"]), padded(20 << 20).as_bytes())
        .fails(3, "limit");
}

#[test]
fn a_long_program_runs() {
    let statements = format!("x = 0{}", "; x = x + 1".repeat(100_000));
    assert_eq!(paso_on("a.lis", statements, &["run"]).ok(), "x = 100000\n");
}

#[test]
fn a_long_list_is_read_and_printed() {
    let list = format!("[{}0]\n", "1, ".repeat(99_999));
    assert!(paso_on("a.mlisp", &list, &["run"]).ok() == list);
}

#[test]
fn long_chains_are_not_nesting() {
    let chain = |link: &str| link.repeat(12_000);
    for (name, text, result) in [
        ("a.lis", format!("x := 0{}", chain(" + 1")), "x = 12000\n"),
        ("a.lis", format!("program {{ x := 7{} }}", chain(" * 1")), "x = 7\n"),
        ("a.mlisp", format!("(<= 0{})", chain(" 1")), "#t\n"),
        ("a.mlisp", format!("(let* (x 0){} x)", chain(" (x (add1 x))")), "12000\n"),
        ("a.fun", format!("let val x = 0{} in x end", chain(" val x = x + 1")), "12000\n"),
        (
            "a.lam",
            format!("(\\f:Nat->Nat.{}7) \\x:Nat.x", chain(" if false then 0 else ")),
            "7 : Nat\n",
        ),
    ] {
        assert_eq!(paso_on(name, text, &["run"]).ok(), result, "{name}");
    }
}

#[test]
fn nesting_is_allowed_up_to_its_limit() {
    for (name, before, opener, core, result) in [
        ("a.lis", "x := ", "(1 + ", "0", "x = 9000\n"),
        ("a.mlisp", "", "(add1 ", "0", "9000\n"),
        ("a.fun", "", "(", "0", "0\n"),
        ("a.lam", "", "succ(", "0", "9000 : Nat\n"),
        ("a.sml", "evalProg ", "(", "RegExp []", "{}\n"),
    ] {
        let nested = |depth| format!("{before}{}{core}{}", opener.repeat(depth), ")".repeat(depth));
        assert_eq!(paso_on(name, nested(9_000), &["run"]).ok(), result, "{name}");
        paso_on(name, nested(10_001), &["run"]).fails(3, "limit");
    }
}

#[test]
fn named_parts_stay_shared() {
    let doubled = "val a = IfExp (ConstExp (Booleana true), a, a)\n".repeat(200);
    let folder = Folder::new();
    folder.write("a.sml", format!("val a = RegExp []\n{doubled}evalProg a"));
    assert_eq!(folder.paso(&["run", "a.sml"]).ok(), "{}\n");
    folder.paso(&["parse", "--max-memory", "32M", "a.sml"]).fails(3, "limit");
    folder.paso(&["compile", "a.sml"]).fails(3, "limit");
}

#[test]
fn every_example_runs_alike_on_each_engine_and_compiles() {
    for id in ["lis-unlp", "lis-unr18", "lis-unr", "lambda", "minilisp", "fun"] {
        let in_folder = |extension| files(format!("examples/{id}"), extension);
        let examples: Vec<_> =
            ["lis", "lam", "mlisp", "fun", "sml"].into_iter().flat_map(in_folder).collect();
        assert!(examples.len() >= 3, "{id}");
        for path in examples.iter().map(|path| path.to_str().unwrap()) {
            let result = paso(&["run", "--format", "json", path]).ok();
            assert!(
                result.starts_with(&format!(r#"{{"language":"{id}","warnings":[]"#)),
                "{result}"
            );
            for engine in ["vm", "native", "rules"] {
                assert_eq!(
                    paso(&["run", "--format", "json", "--engine", engine, path]).ok(),
                    result,
                    "{path}"
                );
            }
            assert_ne!(paso(&["compile", path]).ok().trim(), "");
        }
    }
}
