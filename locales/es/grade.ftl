gen-about = Escribe programas al azar que terminan
gen-lang = Un lenguaje incluido (ver `paso languages`) o un archivo .paso
gen-seed = La misma semilla da siempre los mismos programas
gen-size = Cuántos nodos tienen, más o menos, los programas más grandes
gen-size-hint = escribe un número de 1 a { $most }
gen-without = Deja fuera estas construcciones; `paso gen --constructs` las enumera
gen-with = Agrega construcciones que el enunciado del curso no pide
gen-whole = Usa todo el lenguaje, y enteros de cualquier tamaño
gen-concrete = Escribe sintaxis concreta aunque el curso lea árboles
gen-count = Cuántos programas escribir
gen-first = El número del primer programa
gen-out = Escribe cada programa en un archivo de esta carpeta, y no en una línea de la salida
gen-constructs = Enumera las construcciones que --with y --without pueden nombrar
gen-constructs-in = Se usan: { $names }
gen-constructs-out = Quedan fuera: { $names }
gen-written = { $count ->
        [one] Se escribió 1 programa
       *[other] Se escribieron { $count } programas
    } en `{ $folder }`.
gen-which-dialect = `{ $name }` tiene varios dialectos, así que elige uno: { $ids }
gen-unknown-construct = este lenguaje no tiene ninguna construcción llamada `{ $name }`
gen-known-constructs = sus construcciones son: { $names }
gen-no-rules = `{ $id }` no tiene un juicio `step` ni uno `eval`, así que sus programas no se pueden ejecutar
gen-no-program = no sirvió { $attempts ->
        [one] el único programa
       *[other] ninguno de { $attempts } programas
    } al azar de `{ $id }`
gen-no-program-hint = un programa debe terminar y no usar construcciones excluidas: excluye menos, o prueba un `--size` menor
gen-file-exists = `{ $name }` ya contiene otro programa
gen-file-exists-hint = elige otra carpeta u otra semilla, o borra ese archivo
gen-cannot-write = no se puede escribir `{ $name }`: { $reason }

grade-about = Prueba el intérprete de otra persona contra paso; se ejecuta con tus propios permisos
grade-command = El intérprete. {"{}"} representa el archivo de un programa y {"{text}"} su texto; sin ninguno, el programa es su entrada estándar
grade-count = Cuántos programas al azar usar después de las preguntas fijas; por omisión, 200
grade-count-hint = escribe un número de 0 a { $most }
grade-programs = Usa también los programas de esta carpeta
grade-class = Corrige cada carpeta de esta, y ejecuta allí el comando; {"{submission}"} representa su ruta
grade-jobs = Cuántas ejecuciones a la vez; por omisión, una por procesador
grade-timeout = Detener el intérprete tras estos segundos con un programa; por omisión, 5
grade-shrink-time = Dedica como mucho estos segundos a reducir las discrepancias de cada intérprete
grade-format = Cómo escribir el informe; si no se indica, text o lo que diga la extensión de --out
grade-out = Escribir el informe en este archivo, de nuevo tras cada entrega, y mostrarlo como texto; puede repetirse
grade-generating = Generando
grade-grading = Corrigiendo
grade-no-command = no hay ningún intérprete que corregir
grade-no-command-hint = pon su comando después de `--`, como en `paso grade --lang minilisp -- ./interprete {"{}"}`
grade-no-class = `{"{submission}"}` necesita `--class`
grade-empty-class = `{ $folder }` no tiene entregas
grade-empty-class-hint = cada una es una carpeta dentro de ella, o bien un archivo que el comando nombra como `{"{submission}"}`
grade-empty-folder = `{ $folder }` no tiene programas de `{ $id }`
grade-no-programs = no hay programas con los que corregir: indica `--programs`, o un `--count` mayor que 0
grade-left-out = `{ $name }` queda fuera, porque paso no tiene una respuesta con la que comparar
grade-must-be-refused = un intérprete coincide en este archivo solo si también lo rechaza
grade-cannot-start = no se puede iniciar `{ $name }`: { $reason }
grade-no-such-command = no existe ese comando
grade-not-executable = no es un archivo ejecutable
grade-no-shell-hint = ningún shell lee el comando: escribe sus palabras por separado, sin comillas que las encierren a todas
grade-never-answers = { $count ->
        [one] el programa más pequeño no obtuvo
       *[other] ninguno de los { $count } programas más pequeños obtuvo
    } una respuesta que paso pueda leer
grade-was-given = el primero fue: { $program }
grade-paso-gives = paso da: { $answer }
grade-it-gave = el intérprete dio: { $answer }
grade-hangs-hint = si está esperando una entrada, revisa `{"{}"}` y `{"{text}"}`; si tarda en arrancar, aumenta `--timeout`
grade-unreadable-hint = debe imprimir el resultado del programa en la salida estándar; para un menú que paso no sabe recorrer, indica `input` en un archivo de tarea
grade-fails-hint = ejecuta el comando a mano con ese programa, y revisa `--lang`, `{"{}"}` y `{"{text}"}`
grade-no-output = (sin salida)
grade-empty-state = (sin variables)
grade-exit-status = (estado de salida { $status })
grade-crashed = (terminó de golpe, con señal o estado { $number })
grade-timed-out = (detenido al agotar el tiempo)
grade-flooded = (detenido tras 1 MiB de salida)
grade-error = error[{ $code }]: { $message }
grade-untested = ningún programa generado usa: { $names }
grade-untested-hint = aumenta `--count`, o agrega programas propios con `--programs CARPETA`
grade-generated = programa { $number } de la semilla { $seed }
grade-score = { $agreed } de { $run } { $run ->
        [one] programa coincide
       *[other] programas { $agreed ->
            [one] coincide
           *[other] coinciden
        }
    } con paso ({ $language }, semilla { $seed }).
grade-score-so-far = Interrumpido. Hasta ahora, { $score }
grade-cause = { $title } ({ $count ->
        [one] 1 programa
       *[other] { $count } programas
    })
grade-not-shrunk = { $count ->
        [one] Queda 1 discrepancia
       *[other] Quedan { $count } discrepancias
    } sin reducir, quizá con las mismas causas. `--shrink-time` da más tiempo.
grade-both = paso da { $expected }, y el intérprete { $answer }
grade-program = programa
grade-input = dado como
grade-expected = paso
grade-answer = respuesta
grade-rule = regla
grade-from = origen
grade-submission = entrega
grade-agreed = coinciden
grade-found = hallazgo
grade-all-agree = ninguna discrepancia
grade-unfinished = sin terminar

grade-title = { $subject } { $symptom }
grade-title-when = { $subject } { $symptom } { $when }
grade-missing = falta implementar { $subject }
grade-always-fails = { $subject } siempre falla
grade-missing-too = { $title }, igual que { $other }
grade-symptom-crash = provoca un fallo imprevisto del intérprete
grade-symptom-hang = cuelga el intérprete
grade-symptom-flood = imprime sin fin
grade-symptom-wrong-error = da otro error
grade-symptom-refused = da un error de sintaxis
grade-symptom-fails = da un error
grade-symptom-accepted = se acepta
grade-symptom-no-error = no da ningún error
grade-symptom-no-answer = no da ningún valor
grade-symptom-backwards = está al revés
grade-symptom-wrong-trace = no muestra las asignaciones que se hicieron
grade-symptom-gives = da `{ $value }`
grade-symptom-wrong-type = recibe un tipo incorrecto
grade-symptom-wrong = da un resultado incorrecto
grade-no-trace = (sin traza)
grade-question = pregunta { $number }
grade-it-printed = imprimió: { $line }
grade-learned = Lo que paso aprendió de este intérprete, sin que nada de ello sea una falta:
grade-learned-argument = los argumentos del comando
grade-learned-input = la entrada estándar
grade-learned-repl = un REPL con el indicador `{ $prompt }`
grade-learned-menu = un menú o un REPL, que recibe estas líneas: { $lines }
grade-learned-as = { $usual } como `{ $own }`
grade-learned-trace = una traza de sus asignaciones
grade-learned-lacks = le falta { $subject }, que no se exige
grade-learned-differs = difiere en { $subject }, que los enunciados dejan abierto
grade-learned-kind = { $kind ->
        [input] entrada
        [spelling] lee
        [value] imprime
        [error] errores
       *[left-out] se omite
    }
grade-learned-unread = { $kind ->
        [boolean] los booleanos no se comparan, pues no se entiende cómo los imprime
        [pair] los pares no se comparan, pues no se entiende cómo los imprime
        [list] las listas no se comparan, pues no se entiende cómo las imprime
        [record] los registros no se comparan, pues no se entiende cómo los imprime
        [function] de una función solo se compara el tipo, pues no se entiende cómo la imprime
       *[type] los tipos no se comparan, pues no imprime ninguno que se entienda
    }
grade-noun = { $noun ->
        [assignment] una asignación
        [inner-assignment] una asignación dentro de una expresión
        [variable] una variable
        [number] un número
        [boolean] un booleano
        [constant] una constante
        [negation] el `-` unario
        [function] una función
        [application] una aplicación
        [pair] un par
        [list] una lista
        [record] un registro
        [field] la selección de un campo
        [record-pattern] un patrón de registro
        [constant-pattern] un patrón constante
        [several-rules] una función con varias reglas
        [sequence] una secuencia de declaraciones
        [long-arithmetic] la aritmética con más de dos operandos
        [long-comparison] una comparación de más de dos operandos
        [long-function] una función con varios parámetros
        [other-names] un nombre que no sea `x`, `y` ni `z`
        [large] un entero de más de 30 bits
        [division-by-zero] una división por cero
        [unset] una variable sin valor
        [unbound] una variable libre
        [ill-typed] un término mal tipado
        [comment] un comentario
        [trace] la traza
       *[program] un programa
    }
grade-circumstance = { $when ->
        [equal] con números iguales
        [zero] con cero
        [negative] con un número negativo
        [negative-result] con un resultado negativo
        [negative-exponent] con un exponente negativo
        [inexact] cuando hay que redondear el resultado
        [large] cuando es grande
        [long-name] (un nombre de varias letras)
        [grouping] (precedencia o asociatividad)
        [order] (el orden de evaluación, o un efecto perdido)
        [guard] cuando una guarda cambia el estado
        [compound] cuando falta evaluar una de sus partes
        [nested] al anidarse
        [inside] dentro de otra construcción
        [sequence] con varios comandos dentro
        [reassigned] cuando se vuelve a asignar una variable
        [unevaluated] cuando una parte no debe evaluarse
        [evaluated] (hay que evaluar todas las partes)
        [unused] (un valor se calcula aunque nunca se use)
        [several-true] cuando se cumple más de un caso
        [none-true] cuando no se cumple ningún caso
        [several-bindings] con varias ligaduras
        [several-arguments] con varios argumentos
        [shadowing] cuando una ligadura oculta a otra o dura de más
        [outer-name] cuando un nombre se liga más afuera
        [function-argument] cuando un parámetro es una función
        [applied-twice] cuando un parámetro se aplica dos veces
        [recursive] con una llamada recursiva
        [result] como resultado
        [missing-field] (el campo no existe)
        [mismatch] (el patrón no concuerda)
        [duplicate] (un nombre se liga dos veces)
        [operand-type] (un operando de tipo incorrecto)
        [guard-type] cuando la guarda no es un booleano
        [branch-types] cuando las ramas tienen tipos distintos
        [callee-type] cuando lo que se aplica no es una función
        [argument-type] con un argumento de tipo incorrecto
        [empty-list] (la lista está vacía)
        [dormant] en una parte que nunca se evalúa
        [trailing] con texto después del final del programa
        [malformed] (no es un programa)
       *[sometimes] en algunos programas
    }

grade-assignment = Un archivo TOML con el lenguaje, el peso de cada construcción y los comandos que compilan y ejecutan una entrega
grade-feedback = Escribir en esta carpeta un archivo para cada estudiante
grade-bad-assignment = esto no es un archivo de tarea: { $reason }
grade-bad-command = esto no es un solo comando
grade-bad-command-hint = cierra cada comilla; no lo lee ningún shell, así que para varios comandos escribe `sh -c 'uno && dos'`
grade-not-positive = debe ser un número mayor que 0, y a lo sumo un millón
grade-input-lacks-program = el programa nunca llega al intérprete: pon `{"{text}"}` donde deba escribirse
grade-no-such-submission = la tarea tiene ajustes para `{ $name }`, y el curso no tiene esa entrega
grade-xlsx-needs-out = un libro de cálculo necesita un archivo: indica `--out notas.xlsx`
grade-one-submission = este formato es para una sola entrega, así que no admite `--class`
grade-build-failed = la compilación falló: { $reason }
grade-mark = nota
grade-run = programas
grade-construct = construcción
grade-submissions = entregas
grade-who = cuáles
grade-mark-of = Nota: { $mark } de { $most }
grade-commonest = Las faltas más comunes, y cuántas entregas tienen cada una:
grade-sheet-marks = Notas
grade-sheet-causes = Causas
grade-sheet-common = Faltas más comunes
grade-standing = { $standing ->
        [right] bien
        [wrong] tiene una falta
        [blocked] no se puede probar hasta corregir otra falta
       *[unasked] no cuenta
    }
