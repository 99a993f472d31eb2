book! {
    folder: "classics",
    title: "Classic systems" "Sistemas clásicos",
    systems: "curry" "miniml" "imp" "hoare" "natural-deduction" "natural-deduction-classical" "ccs" "cek"
}
