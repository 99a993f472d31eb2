languages-unknown = no hay ningún lenguaje llamado `{ $name }`
languages-unknown-hint = indica un archivo `.paso`, o uno de estos: { $ids }
languages-rename-hint = si el archivo `{ $name }` es una definición, cámbiale el nombre para que termine en `.paso`
languages-undetected = no se sabe en qué lenguaje está `{ $name }`
languages-choose-hint = agrega `--lang` y uno de estos: { $ids }
languages-extension-hint = un archivo no necesita `--lang` si su nombre termina en { $extensions }
languages-cycle = una definición se extiende a sí misma: { $cycle }
languages-cycle-hint = haz que una de ellas extienda un lenguaje incorporado, o ninguno
languages-rules-only = `{ $id }` es solo una definición, así que no tiene bytecode ni código nativo
languages-rules-only-hint = `paso run` sin `--engine` lo ejecuta con sus reglas
languages-too-long-to-print = el resultado es demasiado largo para imprimirlo, con un límite de { $mebibytes } MiB
languages-too-long-to-print-hint = pide solo una parte, o aumenta el límite con `--max-memory TAMAÑO`, del que es una fracción
languages-too-shared = al expandir sus partes con nombre, esto supera el límite de { $nodes ->
        [one] 1 nodo
       *[other] { $nodes } nodos
    }
languages-too-shared-hint = ninguna opción aumenta este límite; `paso run` sí puede ejecutarlo
languages-value-found = el valor es `{ $value }`
languages-record-found = el registro es `{ $value }`
languages-bound-elsewhere = este `{ $name }` no es visible allí

languages-lis-assigned-elsewhere = esta asignación no se ha ejecutado
languages-lis-unset-hint = asígnale un valor antes, o dale uno inicial con `--set { $name }=0`
languages-lis-grouping = en este lenguaje `*`, `/` y `%` asocian a la derecha
languages-lis-grouping-label = esto es `{ $grouped }`
languages-lis-grouping-hint = escribe esos paréntesis para dejarlo claro, o `{ $grouped }` para operar desde la izquierda
languages-lis-comma = esta coma es un operador, y no parte de un número
languages-lis-comma-label = `a, b` da `b`
languages-lis-comma-hint = un número no lleva separadores de miles ni decimales; si quieres el operador, pon un espacio después

languages-lambda-free = El término no es cerrado ({ $name } está libre)
languages-lambda-operand = { $operator } espera un valor de tipo Nat
languages-lambda-guard = La guarda del if debe ser de tipo Bool
languages-lambda-guard-hint = `iszero(…)` convierte un número en un `Bool`
languages-lambda-branches = Las dos opciones del if deben tener el mismo tipo
languages-lambda-argument = La parte izquierda de la aplicación no es una función con dominio en { $found }, sino en { $expected }
languages-lambda-not-function = La parte izquierda de la aplicación ({ $term }) no es una función con dominio en { $domain }
languages-lambda-extra-argument-hint = quizá sobra un argumento; `f g x` significa `(f g) x`, no `f (g x)`
languages-lambda-has-type = esto tiene tipo `{ $ty }`

languages-minilisp-let-star-hint = las asignaciones de un `let` no se ven entre sí; las de un `let*` ven las anteriores
languages-minilisp-letrec-hint = para que `{ $name }` se use a sí mismo, defínelo con `letrec`
languages-minilisp-pair-hint = `{ $used }` es para listas; con un par, usa `{ $meant }`
languages-minilisp-list-hint = `{ $used }` es para pares; con una lista, usa `{ $meant }`
languages-minilisp-empty-hint = comprueba antes si la lista está vacía, con `(null? l)`
languages-minilisp-cons-hint = `cons` agrega a una lista; un par se escribe `(a, b)`
languages-minilisp-if0-hint = `if0` comprueba si un número es 0
languages-minilisp-call-hint = revisa si sobra un argumento; una lista se escribe `[1, 2]` y un par `(1, 2)`

languages-fun-no-rule = ninguna regla de esta función concuerda con su argumento
languages-fun-no-rule-hint = una última regla `| _ => …` acepta todo lo demás
languages-fun-no-match = este patrón no concuerda con su valor
languages-fun-no-else = ninguna cláusula de este `cond` es verdadera, y no tiene `else`
languages-fun-no-else-hint = agrega una última cláusula `| else => …`
languages-fun-no-field = el registro no tiene el campo `{ $name }`
languages-fun-duplicate-pattern = este patrón liga `{ $name }` dos veces
languages-fun-duplicate-and = ambos lados de este `and` ligan `{ $name }`
languages-fun-duplicate-iter = este `iter` liga `{ $name }` dos veces
languages-fun-duplicate-hint = cambia el nombre de uno de los dos
languages-fun-again = y otra vez aquí
languages-fun-rec-hint = para que `{ $name }` sea visible en su propia definición, decláralo con `val rec`
languages-fun-rec-function-hint = los nombres de un `val rec` solo son visibles en un `fn` que esté donde el patrón pone un nombre
languages-fun-and-hint = los dos lados de un `and` no se ven entre sí; escribe `;` para declarar uno después del otro
languages-fun-iter-hint = los valores iniciales de un `iter` no ven sus variables
languages-fun-operator-hint = un operador recibe sus dos operandos en un par, como en `op + (1, 2)`
languages-fun-argument-hint = quizá falta un argumento; uno negativo se escribe `f ~1`
languages-fun-call-hint = `a b` aplica `a` a `b`; revisa si falta un operador o una coma, o si sobra un argumento

languages-sml-nothing = `{ $name }` no tiene ninguna expresión que ejecutar
languages-sml-nothing-hint = escribe una como `evalProg (ConstExp (Entera 1))`
languages-sml-unclosed = { $opener } sin cerrar
languages-sml-unclosed-hint = ciérralo con { $closer }
languages-sml-opened-here = se abre aquí
languages-sml-unexpected = se esperaba { $expected }, pero hay `{ $found }`
languages-sml-ends-early = se esperaba { $expected } después de esto, pero el texto termina
languages-sml-a-name = un nombre
languages-sml-a-tree = un árbol, como `IdExp "x"`
languages-sml-minus-hint = en ML un número negativo se escribe `~1`, y en un archivo las líneas no llevan el indicador `-`
languages-sml-unknown = `{ $word }` no es un constructor, y ningún `val` anterior lo define
languages-sml-unknown-hint = un archivo `.sml` contiene árboles del curso, como `IdExp "x"`; un programa en la sintaxis concreta de Fun va en un archivo `.fun`
languages-sml-bare-constructor = aquí `{ $name }` queda sin su argumento
languages-sml-bare-constructor-hint = pon ambos entre paréntesis: `({ $name } …)`
languages-sml-mismatch = aquí `{ $user }` necesita { $expected }, no { $found }
languages-sml-used-here = se usa aquí
languages-sml-shape-hint = se escribe `{ $shape }`
languages-sml-expression = una expresión
languages-sml-declaration = una declaración
languages-sml-pattern = un patrón
languages-sml-constant = una constante
languages-sml-name = un nombre entre comillas
languages-sml-integer = un entero
languages-sml-list = una lista
languages-sml-tuple = una tupla de { $count }
