definition-no-version = una definición empieza con la línea `paso { $version }`
definition-header-hint = empieza con `paso { $version }`, sigue con `language NOMBRE` y, si hace falta, `extends LENGUAJE`
definition-other-version = esta definición está en el formato `{ $found }`, y este paso lee el formato { $version }
definition-no-name = a esta definición le falta la línea `language NOMBRE`
definition-no-syntax = esta definición no tiene producciones ni extiende ningún lenguaje
definition-twice = una definición tiene una sola línea `{ $word }`
definition-indented = esta línea tiene sangría, pero no hay un bloque que empiece antes
definition-unknown-block = `{ $word }` no inicia nada en una definición
definition-indent-hint = las líneas de un bloque `syntax` o `rule` deben llevar sangría
definition-comment-hint = un comentario necesita un espacio después de su `#`
definition-premise-hint = pon cada premisa en su propia línea, o deja al menos dos espacios entre ellas
definition-no-body = `{ $word }` no admite líneas con sangría
definition-empty-block = este bloque necesita líneas con sangría debajo
definition-unclosed-string = `"` sin cerrar

definition-expected = se esperaba { $what }
definition-line-end = el final de la línea
definition-a-name = un nombre
definition-a-number = un número
definition-a-token = un token
definition-a-language = el identificador de un lenguaje, o la ruta de un archivo `.paso`
definition-a-metavariable = una metavariable
definition-a-constructor = el nombre de un constructor, `also`, `write` o `group`
definition-a-unary-constructor = un constructor de un argumento
definition-a-level = un número de 0 a 99
definition-a-tree = un árbol, como `Cond(b, c, Skip)`
definition-a-comment = lo que abre un comentario, y lo que lo cierra si lo hay
definition-a-judgement-name = el nombre del juicio, como `step`, `eval` o `typing`
definition-a-rule-name = el nombre de la regla
definition-a-term-of = un término de la categoría `{ $sort }`
definition-a-map = una función finita `{ $sort }`

definition-unknown-metavariable = `{ $word }` no es una metavariable
definition-declare-metavariable = `syntax`, `names`, `numbers`, `values` y `map` declaran metavariables
definition-quote-keyword = si es una palabra reservada, escribe `"{ $word }"`
definition-bad-metavariable = una metavariable se declara solo con letras; las reglas le agregan dígitos y primas
definition-metavariable-taken = `{ $word }` ya representa { $what }

definition-production-hint = una producción es un nombre con mayúscula y luego su texto, como en `For  for x := e to e do c end`
definition-empty-production = esto necesita al menos un símbolo que no sea opcional
definition-spaced-token = un token no puede estar vacío ni tener espacios
definition-bad-list = `...` sigue a una metavariable, o a una metavariable y un separador: `e...`, `e,...`
definition-optional-child = solo un token o una lista pueden ser opcionales
definition-optional-child-hint = dale su propia línea a la forma corta: `also if b then c end means Cond(b, c, Skip)`
definition-bad-group = un `group` encierra un término de su misma categoría, como en `group (e)`
definition-not-a-child = `{ $word }` no es parte de esta producción
definition-child-twice = esta producción tiene más de un `{ $word }`
definition-child-twice-hint = distínguelos como `{ $word }1` y `{ $word }2`
definition-constructor-twice = `{ $name }` está definido dos veces
definition-constructor-twice-hint = escribe su otra forma como `also … means …`
definition-first-here = la primera vez, aquí
definition-circular-production = con esta producción, un término podría constar solo de sí mismo
definition-nothing-to-remove = el lenguaje extendido no tiene ningún `{ $name }` que quitar

definition-no-parts = un juicio necesita al menos una metavariable
definition-not-an-output = `{ $word }` debe ser una parte de este juicio, y no la primera
definition-other-judgement = esto debe ser un juicio `{ $name }`
definition-a-string = una cadena
definition-a-name-like = un nombre como `{ $example }`
definition-a-context = un contexto `{ $sort }`
definition-bad-item = un elemento de un contexto es una metavariable, o una clave y un valor
definition-bad-item-hint = como en `context Γ of A` o `context Γ of x:T`; para otros elementos, declara una categoría con `syntax`
definition-one-hole = una forma de un contexto de evaluación tiene exactamente un `□` o un `{ $name }`
definition-initial-without-run = `initial` necesita un juicio llamado `step` o `eval`
definition-initial-program = `initial` necesita exactamente una metavariable, que representa al programa
definition-no-arrow-hint = como en `judgement eval ⟨e, σ⟩ ⇓ n`; las flechas son ⇓ ⇝ → ⇒ ↦ y `:`, o `==>` `~>` `->` `=>` en ASCII
definition-step-shape = ambos lados de `step` deben tener la misma forma, para que un paso pueda seguir a otro
definition-final-without-step = `final` necesita un juicio llamado `step`
definition-no-conclusion = esta regla no tiene conclusión
definition-bar-hint = pon una línea `---` entre las premisas y la conclusión
definition-no-code = un error necesita un código, como en `error div-by-zero`
definition-misplaced-words = aquí solo pueden seguir `say "…"` y `hint "…"`, y solo en una regla que termina en `error`

definition-too-optional = una producción puede tener a lo sumo { $most } partes opcionales
definition-too-many-sorts = un lenguaje puede tener a lo sumo { $most } categorías
definition-too-many-productions = un lenguaje puede tener a lo sumo { $most } producciones
definition-too-many-rules = una definición puede tener a lo sumo { $most } reglas
definition-too-many-forms = un lenguaje puede tener a lo sumo { $forms } juicios y funciones, de a lo sumo { $parts } partes cada uno
