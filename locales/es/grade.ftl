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
grade-count = Cuántos programas generar
grade-count-hint = escribe un número de 0 a { $most }
grade-programs = Usa también los programas de esta carpeta
grade-class = Corrige cada carpeta de esta, y ejecuta allí el comando; {"{submission}"} representa su ruta
grade-jobs = Cuántas entregas corregir a la vez; si no se indica, una por procesador
grade-timeout = Detiene el intérprete tras estos segundos en un programa
grade-shrink-time = Dedica como mucho estos segundos a reducir las discrepancias de cada intérprete
grade-format = Cómo escribir el informe; si no se indica, text o lo que diga la extensión de --out
grade-out = Escribe el informe en este archivo, de nuevo tras cada entrega, y lo muestra como texto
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
grade-unreadable-hint = debe imprimir su respuesta como `paso run`, o como `paso run --format course`
grade-fails-hint = ejecuta el comando a mano con ese programa, y revisa `--lang`, `{"{}"}` y `{"{text}"}`
grade-no-output = (sin salida)
grade-empty-state = (sin variables)
grade-exit-status = (estado de salida { $status })
grade-crashed = (terminó de golpe, con señal o estado { $number })
grade-timed-out = (detenido al agotar el tiempo)
grade-flooded = (detenido tras 1 MiB de salida)
grade-error = error[{ $code }]: { $message }
grade-wrong-answer = Una respuesta incorrecta
grade-untested = ningún programa generado usa: { $names }
grade-untested-hint = aumenta `--count`, o agrega programas propios con `--programs CARPETA`
grade-wrong-error = Un error donde paso no da ninguno, o da otro
grade-no-answer = Ninguna respuesta que paso pueda leer
grade-crash = Una caída
grade-hang = Un bloqueo
grade-flood = Una salida desbordada
grade-near-rule = { $what }, donde se aplica { $rule }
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
