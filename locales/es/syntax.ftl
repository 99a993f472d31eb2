syntax-empty = `{ $name }` está vacío
syntax-only-comments = `{ $name }` está vacío, salvo por comentarios
syntax-empty-hint = escribe un programa en él y comprueba que quedó guardado

syntax-unexpected = se esperaba { $expected }, pero aparece `{ $found }`
syntax-wrong-sort = se esperaba { $expected }, pero aparece { $found }
syntax-this-is = esto es { $what }
syntax-ends-early = se esperaba { $expected }, pero el texto termina aquí
syntax-expected-here = se esperaba { $expected }
syntax-an-operator = un operador
syntax-a-keyword = una palabra reservada
syntax-the-end = el final del texto
syntax-character = carácter inesperado { $character }
syntax-unknown-word = `{ $word }` no es una metavariable, una palabra reservada ni una función
syntax-unknown-word-hint = las metavariables son { $known }, con dígitos o primas; un nombre concreto va entre comillas dobles

syntax-unclosed = `{ $opener }` sin cerrar
syntax-unclosed-comment = comentario sin cerrar
syntax-opened-here = se abre aquí
syntax-close-it = ciérralo con `{ $closer }`
syntax-stray-closer = no hay nada abierto que esto pueda cerrar

syntax-write-instead = escribe `{ $meant }` en lugar de `{ $written }`
syntax-slip-here = el descuido puede estar aquí
syntax-insert = agrega `{ $token }` antes de `{ $before }`
syntax-braces = esto va entre llaves: `{ $shape }`
syntax-backticks = las comillas invertidas marcan código en un chat o en Markdown; quítalas, junto con el texto que rodee al código
syntax-needs-two = esta forma lleva al menos dos operandos
syntax-reserved = `{ $word }` es una palabra reservada y no puede ser un nombre

syntax-decimal = `{ $number }` no es un entero
syntax-decimal-hint = el lenguaje solo tiene enteros
syntax-grouped-digits = un número no lleva separadores entre sus dígitos
syntax-digit-first = un nombre no puede empezar con un dígito
syntax-digit-first-hint = pon un espacio o un operador después del número
syntax-dash = la raya { $character } podría significar `-` o `--`
syntax-dash-hint = los procesadores de texto la ponen por ambos; escribe `-` o `--` en su lugar

syntax-ambiguous = esto es ambiguo: se puede leer de dos maneras
syntax-one-reading = una lectura es { $reading }
syntax-other-reading = la otra es { $reading }
syntax-ambiguous-hint = agrega paréntesis, o da precedencia a las producciones en la definición, como `@left 6`
syntax-too-ambiguous = la gramática da demasiadas lecturas de este texto como para probarlas

outline-comment-hint = en una derivación, un comentario empieza con `#` y un espacio
outline-tabs = este archivo mezcla tabuladores y espacios en la sangría
outline-tabs-hint = { $columns ->
        [one] paso cuenta un tabulador como 1 columna, y tu editor quizá no; usa solo espacios
       *[other] paso cuenta un tabulador como { $columns } columnas, y tu editor quizá no; usa solo espacios
    }
outline-look-alike = dos nombres distintos se ven iguales
outline-misplaced = esta línea es la premisa que le falta a { $rule }, con la sangría equivocada
outline-indented = { $columns ->
        [0] sin sangría
        [one] con 1 columna de sangría
       *[other] con { $columns } columnas de sangría
    }
outline-needs-it = esta línea la necesita
outline-align-hint = { $columns ->
        [one] dale 1 columna de sangría, como a la premisa anterior
       *[other] dale { $columns } columnas de sangría, como a la premisa anterior
    }
outline-indent-hint = dale más sangría que a la línea que la necesita
