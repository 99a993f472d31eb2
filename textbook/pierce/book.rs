book! {
    folder: "pierce",
    title: "Benjamin C. Pierce, Types and Programming Languages"
        "Benjamin C. Pierce, Types and Programming Languages",
    systems:
        "arith"
}
