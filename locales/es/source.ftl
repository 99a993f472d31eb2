note = nota
hint = ayuda
one-of = { $first } o { $last }
call-at = { $call }, en { $place }
did-you-mean = ¿quisiste decir `{ $name }`?
unbound-name = `{ $name }` no tiene valor aquí

source-not-text = `{ $name }` no es un archivo de texto
source-zero-byte = la línea { $line } tiene un byte nulo (U+0000)
source-not-text-hint = guárdalo como texto plano, no como PDF ni como documento de un procesador de textos
source-look-alike = esto solo se parece a `{ $other }`: tiene { $found } donde aquel tiene { $wanted }

interrupted = detenido con Ctrl-C
limit-source = el texto supera el límite de { $mebibytes } MiB
limit-file = `{ $name }` supera el límite de { $mebibytes } MiB
limit-source-hint = ninguna opción aumenta este límite; divide el texto
limit-nesting = los paréntesis y bloques se anidan más allá del límite de { $depth }
limit-nesting-hint = ninguna opción aumenta este límite; da nombre a algunas partes internas
limit-time = se agotó el límite de tiempo de { $seconds } s
limit-time-hint = busca un ciclo que no termina, o aumenta el límite con `--timeout SEGUNDOS`
limit-memory = el límite de memoria de { $size } no alcanza
limit-memory-hint = busca una recursión que no termina, o aumenta el límite con `--max-memory TAMAÑO`
