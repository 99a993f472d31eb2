check-empty = `{ $name }` está vacío: no tiene ningún juicio que revisar
check-empty-hint = escribe un juicio por línea, como `JUICIO por REGLA`, con sus premisas debajo y con sangría
check-other-version = esta derivación está en el formato { $found }, y este paso lee el formato { $version }
check-abbreviation-twice = `{ $name }` ya abrevia otra cosa
check-abbreviation-circular = `{ $name }` se define en términos de sí mismo
check-side-condition = paso no pudo decidir esta condición lateral, y no se apoya en ella
check-false-condition = esta condición lateral no se cumple
check-no-start = este paso no tiene una configuración de la que partir

report-language = lenguaje: { $language } (si es otro, usa `--lang`)
report-tree = { $place }: un árbol de { $count ->
        [one] 1 línea
       *[other] { $count } líneas
    }
report-part = { $place }: una parte de otro árbol
report-chain = { $place }: una cadena de { $count ->
        [one] 1 paso
       *[other] { $count } pasos
    }
report-abbreviation = { $place }: la abreviatura `{ $name }`
report-stated = { $place }: sin corregir, porque es una regla o un caso de una demostración
report-foreign = { $place }: sin corregir, porque no está en este lenguaje
report-read-as = paso leyó esto como `{ $text }`
report-nothing = no se encontró ninguna derivación en `{ $name }`
report-nothing-hint = paso busca árboles y cadenas de pasos, en LaTeX, Typst, Markdown o texto plano; no puede leer imágenes
report-no-language = paso no pudo saber de qué lenguaje trata `{ $name }`
report-no-language-hint = usa `--lang`; `paso languages` muestra la lista
report-hand-in = entrega el archivo que escribiste (LaTeX, Typst, Markdown o texto plano), y no un PDF, una imagen ni un archivo de Word
report-outside = `{ $name }` no es un archivo de la carpeta del informe, así que no se leyó
report-cycle = se incluye demasiado; ¿`{ $name }` se incluye a sí mismo?
report-endless = esto se expande demasiado; ¿está definido en términos de sí mismo?
report-too-deep = esto tiene más de { $depth } niveles de anidamiento

braces-no-rule = a este juicio le falta su regla
braces-after-by = después de `by` van el nombre de una regla y `{"{"}`
braces-form-hint = la forma es `JUICIO by REGLA {"{"} PREMISA; PREMISA {"}"}`, con `{"{}"}` para un axioma
braces-no-semicolon = falta un `;` después de esta premisa
braces-spare-semicolon = este `;` no sigue a ninguna premisa
braces-spare-brace = esta `{"}"}` no cierra nada
braces-closed-early = por la sangría, el error está entre estas premisas
braces-missing-hint = las premisas van entre las llaves, separadas por `;`
braces-name-hint = se escribe exactamente `{ $rule }`
braces-order = las premisas no están en el orden que tienen en { $rule }
braces-order-here = esta debe ser la premisa { $number }

check-unfinished = la derivación está sin terminar
check-hole = falta completar esto
check-unnamed = esta línea no nombra ninguna regla
check-unnamed-hint = es correcta; termínala con `por { $rule }`

check-other-name = paso no conoce ninguna regla `{ $name }`; la que se usa aquí es { $rule }
check-unknown-name = paso no conoce ninguna regla `{ $name }`, pero el paso es correcto
check-unknown-rule = no existe la regla `{ $name }`
check-form = { $rule } no se aplica a este juicio
check-concludes = { $rule } concluye `{ $conclusion }`
check-applies = la regla que se aplica aquí es { $rule }
check-none-applies = aquí no se aplica ninguna regla
check-otherwise = { $rule } es solo para cuando no se aplica ninguna otra regla
check-condition = { $rule } necesita `{ $condition }`, que no se cumple
check-undefined = { $rule } daría `{ $conclusion }`, que no tiene valor
check-missing = { $rule } necesita la premisa `{ $premise }`, que falta
check-missing-hint = las premisas van en las líneas de abajo, con sangría
check-extra = esta línea tiene más premisas de las que { $rule } necesita
check-extra-here = esta sobra
check-outputs = { $rule } necesita la premisa `{ $premise }`
check-premise = { $rule } necesita la premisa `{ $premise }`
check-premise-of = es premisa de esta línea
check-found-here = en su lugar aparece esto
check-result = { $rule } da aquí `{ $needed }`, no `{ $found }`

check-differs = esto tiene `{ $found }` donde hace falta `{ $needed }`
check-entry-differs = aquí `{ $name }` vale `{ $found }`, y debería valer `{ $needed }`
check-entry-missing = aquí falta `{ $name }`, que debería valer `{ $needed }`
check-entry-extra = aquí `{ $name }` tiene un valor, y no debería tenerlo
check-base-differs = las entradas están bien, pero no aquello a lo que se agregan

check-step = este paso da `{ $needed }`, no `{ $found }`
check-not-equal = la línea anterior da `{ $needed }`, no `{ $found }`
check-step-rules = sus reglas son { $rules }
check-several-steps = son { $steps } pasos, no uno; escribe cada uno, o usa la flecha con `*`
check-rule-unused = este paso no usa `{ $name }`
check-broken-chain = este paso no empieza donde termina el anterior
check-step-before = el paso anterior

check-against = esto no demuestra `{ $asked }`
check-proves-this = la derivación termina en esto

check-help = Corrige una derivación escrita a mano
check-against-help = El juicio que la derivación debe demostrar; sus salidas pueden quedar abiertas
check-right = { $lines ->
        [one] correcta: 1 línea
       *[other] correcta: { $lines } líneas
    }
check-tally = líneas: { $right } bien, { $wrong } mal, { $unfinished } sin terminar
check-more = y { $count } más
check-no-language = `{ $name }` no dice de qué lenguaje trata
check-no-language-hint = empiézalo con una línea como `language lis-unr18`, o indica `--lang`
check-never-reached = la ejecución nunca llega aquí
check-undecided = paso no pudo decidir si esto es correcto
check-conclusion = con estas premisas { $rule } concluye `{ $conclusion }`
check-cannot-guess = no se encontraron valores que cumplan las condiciones de { $rule }, pero puede haberlos
check-assume-hint = para demostrar un caso, escribe antes una línea como `supongamos σ x > 0`
check-impossible = estas suposiciones no pueden valer todas a la vez

check-hints-help = Decir dónde está cada error y qué regla mirar, sin dar la respuesta
check-slip = hay un error en esta línea
check-slip-hint = mira la regla { $rule }
check-class-help = Corregir cada archivo o carpeta de esta carpeta, y dar una fila por cada uno
check-class-needed = `csv` y `junit` son formatos de `--class`
check-class-formats = `--class` escribe `text`, `csv`, `json` o `junit`
check-class-empty = `{ $name }` no tiene nada que corregir
check-class-no-file = aquí no hay ningún archivo de LaTeX, Typst, Markdown ni de texto
check-class-own-rules = una entrega no puede elegir su propia definición; indícala con `--lang`
check-class-submission = entrega
check-class-verdict = veredicto
check-class-lines = líneas bien
check-class-first-error = primer error
check-class-status = { $status ->
        [right] bien
        [wrong] mal
        [unread] sin leer
       *[unfinished] sin terminar
    }
