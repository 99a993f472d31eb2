book! {
    folder: "pierce",
    title: "Benjamin C. Pierce, Types and Programming Languages"
        "Benjamin C. Pierce, Types and Programming Languages",
    systems:
        "arith"
        "untyped" "untyped-normal" "untyped-by-name" "untyped-by-value"
        "stlc" "stlc-ref" "stlc-error" "stlc-exn" "stlc-sub"
        "system-f"
}
