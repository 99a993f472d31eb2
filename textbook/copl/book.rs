book! {
    folder: "copl",
    title: "Atsushi Igarashi, Concepts of Programming Languages"
        "Atsushi Igarashi, Concepts of Programming Languages",
    systems:
        "copl-nat"
        "copl-comparenat1"
        "copl-comparenat2"
        "copl-comparenat3"
        "copl-evalnatexp"
        "copl-reducenatexp"
        "copl-evalml1"
        "copl-evalml1err"
        "copl-evalml2"
        "copl-evalml3"
        "copl-namelessml3"
        "copl-evalnamelessml3"
        "copl-evalml4"
        "copl-evalml5"
        "copl-typingml4"
        "copl-polytypingml4"
        "copl-evalcontml1"
        "copl-evalcontml4"
        "copl-evalrefml3"
        "copl-while"
}
