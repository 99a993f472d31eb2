book! {
    folder: "copl",
    title: "Atsushi Igarashi, Concepts of Programming Languages"
        "Atsushi Igarashi, Concepts of Programming Languages",
    systems:
}
