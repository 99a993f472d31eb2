book! {
    folder: "classics",
    title: "Classic systems" "Sistemas clásicos",
    systems:
}
