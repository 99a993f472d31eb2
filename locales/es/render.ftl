render-step = Muestra una ejecución paso a paso, con las reglas que se aplican
render-derive = Dibuja el árbol de derivación de un programa, o de un juicio con sus resultados por completar
render-desugar = Imprime un programa sin su azúcar sintáctico
render-rules = Imprime la gramática y las reglas de un lenguaje
render-flag-format = El tipo de documento que se escribe
render-flag-width = Las columnas disponibles; para texto, por defecto las de la terminal
render-flag-ascii = Escribe los símbolos en ASCII
render-flag-standalone = Con latex o typst, escribe un documento completo y no un fragmento
render-flag-full = Abrevia solo los términos que ocuparían muchas líneas
render-flag-max-steps = Muestra como máximo esta cantidad de pasos o nodos; 0 quita el límite
render-flag-state = El estado inicial, que puede ser simbólico: '[σ|x:0]'
render-flag-from = Empieza en este paso
render-flag-rule = Muestra solo los pasos que usan esta regla; se puede repetir
render-flag-typing = Deriva el tipo del programa
render-flag-big-step = Deriva la evaluación de paso grande del programa
render-flag-step = Deriva un solo paso, contando desde 1
render-flag-run = Deriva toda la ejecución, con sus pasos unidos por las reglas de clausura
render-flag-desugaring = Deriva la eliminación del azúcar del programa
render-flag-lang = Un lenguaje incluido (ver `paso languages`) o un archivo .paso
render-flag-rules-file = Un archivo .paso, o un programa en el lenguaje
render-count-hint = los pasos se cuentan desde 1

render-where = donde
render-by = por
render-when = si
render-stuck = ninguna regla se aplica
render-program = Programa { $number }
render-grammar = { $language }: gramática
render-grammar-key = A mayor nivel, mayor precedencia. { $dots } repite lo anterior, y ? lo hace opcional.
render-context = una secuencia de { $item }
render-set = un conjunto de { $item }
render-map = una función finita de { $key } en { $value }
render-level = nivel { $level }
render-left = nivel { $level }, a la izquierda
render-right = nivel { $level }, a la derecha
render-open = se extiende a la derecha todo lo posible
render-runtime = no aparece en programas
render-values = Valores
render-initial = Una ejecución empieza en
render-finals = Una ejecución termina en
render-sugar = Azúcar
render-judgement = Juicio { $name }
render-functions = Funciones
render-library = Biblioteca

render-too-many-nodes = la derivación tiene más de { $count ->
        [one] un nodo
       *[other] { $count } nodos
    }, y solo se muestra hasta ahí
render-too-many-steps = la ejecución sigue después del paso { $number }
render-more-hint = sube el límite con `--max-steps N`, o quítalo con `--max-steps 0`
render-from-hint = mira los pasos siguientes con `--from { $number }`
render-repeats = esta ejecución nunca termina: el paso { $number } da la misma configuración que el paso { $earlier }
render-repeats-start = esta ejecución nunca termina: el paso { $number } vuelve a la configuración inicial
render-no-such-step = no hay un paso { $number }: la ejecución termina después de { $count ->
        [one] un paso
       *[other] { $count } pasos
    }
render-unknown-rule = este lenguaje no tiene la regla `{ $name }`
render-unknown-rule-hint = `paso rules` muestra las reglas
render-rule-unused = ningún paso mostrado usa { $rules }
render-flag-all-steps = Muestra todas las ejecuciones: el grafo de todos los pasos que permiten las reglas
render-flag-summary = Con --all, muestra solo el tamaño del grafo, sus ciclos y dónde terminan sus ejecuciones
render-no-dot = solo un grafo se puede escribir en DOT
render-no-dot-hint = añade `--all`
render-no-graph = este lenguaje no tiene pasos con los que hacer un grafo
render-no-graph-hint = hace falta un juicio llamado `step` o `eval`, o uno con etiqueta como `P —a→ P'`
render-state-in-configuration = una configuración trae su propio estado, así que `--set` y `--state` no se aplican
render-graph-too-large = el grafo tiene más de { $count ->
        [one] { $count } nodo
       *[other] { $count } nodos
    }, y solo se muestra hasta ahí
render-graph-picture = El grafo, que se lista más abajo
render-graph-start = inicio
render-graph-result = resultado
render-graph-halted = sin transiciones
render-graph-normal = forma normal
render-graph-stuck = atascado
render-graph-frontier = sin explorar del todo
render-graph-not-drawn = sigue más abajo
render-graph-drawn-part = El dibujo tiene { $count ->
        [one] el nodo más cercano
       *[other] los { $count } nodos más cercanos
    } al inicio. La lista de abajo los tiene todos.
render-graph-numbers-only = No hay sitio para los términos. Señala una caja para ver el suyo.
render-graph-size = { $nodes ->
        [one] { $nodes } nodo
       *[other] { $nodes } nodos
    } y { $edges ->
        [one] { $edges } paso
       *[other] { $edges } pasos
    }.
render-graph-states = { $nodes ->
        [one] { $nodes } estado
       *[other] { $nodes } estados
    } y { $edges ->
        [one] { $edges } transición
       *[other] { $edges } transiciones
    }.
render-graph-no-normal-form = Ninguna ejecución llega a una forma normal.
render-graph-normal-forms = { $count ->
        [one] { $count } forma normal:
       *[other] { $count } formas normales:
    }
render-graph-halted-states = { $count ->
        [one] { $count } estado sin transiciones:
       *[other] { $count } estados sin transiciones:
    }
render-graph-results = { $count ->
        [one] { $count } resultado:
       *[other] { $count } resultados:
    }
render-graph-stuck-terms = { $count ->
        [one] { $count } término atascado:
       *[other] { $count } términos atascados:
    }
render-graph-errors = { $count ->
        [one] { $count } error:
       *[other] { $count } errores:
    }
render-graph-cycles = { $count ->
        [one] Un ciclo, así que alguna ejecución no termina:
       *[other] { $count } ciclos separados, así que hay ejecuciones que no terminan:
    }
render-graph-among = (y otros, entre { $count ->
        [one] { $count } nodo
       *[other] { $count } nodos
    } que se alcanzan entre sí)
render-graph-unexplored = { $count ->
        [one] { $count } nodo queda
       *[other] { $count } nodos quedan
    } sin explorar del todo: { $nodes }
render-graph-more = y { $count } más
render-no-outline = solo las derivaciones se pueden escribir como esquema
render-no-outline-hint = usa `paso derive --format outline`
render-no-braces = solo las derivaciones se pueden escribir con llaves
render-braces-cases = esta derivación tiene casos, y con llaves no hay forma de decir qué supone cada uno
render-braces-too-long = esta derivación superaría los { $mebibytes } MiB que lee `paso check`
render-outline-part = parte { $number }
render-outline-see-part = ver parte { $number }
render-outline-too-long = este esquema superaría los { $mebibytes } MiB que lee `paso check`
render-outline-too-long-hint = deriva un solo paso con `--step N`, o elige otro formato
render-desugared-too-long = sin su azúcar, este programa ocupa más de { $mebibytes } MiB
render-desugared-too-long-hint = `--max-memory TAMAÑO` sube el límite, y `paso derive --desugaring` da nombre a las partes que se repiten
render-cannot-set = `--set` da valores enteros a variables, y aquí no hay un estado así
render-cannot-set-hint = da un ambiente o contexto completo con `--state`
render-nothing-to-derive = este lenguaje no tiene un juicio `typing`, `eval` ni `step` que derivar de un programa
render-give-judgement = da un juicio en lugar del programa, con `?` en sus resultados
render-try-flags = en este lenguaje, prueba { $flags }
render-state-in-judgement = un juicio ya tiene su estado, así que `--set` y `--state` no se aplican
render-flag-and-judgement = este juicio no es del tipo que pide la opción
render-case = Suponiendo { $assumptions }
render-derivation = Derivación { $number }
render-titles = { $outer }: { $inner }
render-all-runs = `--all` da las derivaciones de un paso, y no las de una ejecución entera
render-all-runs-hint = agrega `--step 1`, o mira todas las ejecuciones con `paso step --all`
render-flag-all-derivations = Todas las derivaciones, y no solo la primera
render-in-case = eso es en el caso en que { $assumptions }
