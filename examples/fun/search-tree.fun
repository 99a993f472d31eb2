(* A search tree is `false` when empty, or else (left, key, right). *)
let val rec insert = fn (x, false) => (false, x, false)
                      | (x, tree as (left, key, right)) =>
                          cond x < key => (insert (x, left), key, right)
                             | x > key => (left, key, insert (x, right))
                             | else => tree
                          end
    val rec smallest = fn (false, key, _) => key | (left, _) => smallest left
    val rec size = fn false => 0 | (left, _, right) => size left + 1 + size right
    val tree = insert (4, insert (~2, insert (9, insert (4, false))))
in {size = size tree, smallest = smallest tree} end
