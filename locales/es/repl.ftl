repl-about = Prueba programas, una entrada a la vez
repl-file-help = Un archivo que se ejecuta primero
repl-text-help = Una entrada que se ejecuta primero
repl-lang-help = El lenguaje: un identificador o un archivo .paso. Si falta, lo decide la primera entrada
repl-ascii-help = Dibuja los pasos y los árboles en ASCII
repl-max-steps-help = Cuántos pasos o nodos mostrar, o 0 para todos
repl-set-needs-lang = `--set` necesita un lenguaje: agrega `--lang`
repl-welcome = paso { $version }. Escribe :help para ver los comandos y :q para salir.
repl-help =
    Escribe un programa para ejecutarlo. Las variables y declaraciones pasan a la entrada siguiente.

      :step PROGRAMA      muestra cada paso
      :derive PROGRAMA    muestra el árbol de derivación, también de un juicio
      :type PROGRAMA      muestra el tipo
      :desugar PROGRAMA   muestra el programa sin azúcar sintáctico
      :parse PROGRAMA     muestra el árbol de sintaxis
      :rules [LENGUAJE]   muestra la gramática y las reglas
      :load ARCHIVO       ejecuta un archivo
      :lang [LENGUAJE]    cambia a un lenguaje o a un archivo .paso, o lista los lenguajes
      :state              lista las variables y declaraciones
      :reset              las olvida
      :help               muestra esta ayuda
      :q, salir           sale

    En lambda, `let id = \x:Nat. x` da nombre a un término. En minilisp, `(define (f x) …)`.
    Una línea que empieza con `else` o `|` continúa la entrada anterior.
    Una entrada incompleta sigue en la línea siguiente, y dos líneas vacías la terminan.
    Tab completa, ↑ y Ctrl-R recuperan entradas, Ctrl-C detiene una ejecución y Ctrl-D sale.
repl-help-hint = `:help` lista los comandos
repl-unknown-command = no existe el comando `{ $name }`
repl-needs = `{ $name }` necesita { $what } a continuación
repl-a-program = un programa
repl-a-file = el nombre de un archivo
repl-language = lenguaje { $id }: { $title }
repl-choose = `:lang` acepta un archivo .paso o uno de estos: { $ids }
repl-no-language = no se eligió un lenguaje, y ninguno puede leer esto
repl-no-state = no hay variables ni declaraciones
repl-no-types = `{ $id }` no tiene tipos
repl-no-types-hint = una definición da tipos a un lenguaje con un juicio `typing`
repl-no-judgement = este lenguaje no tiene un juicio sobre { $what }
repl-bug = paso falló con esta entrada por un error propio; la sesión queda como estaba
repl-a-language = un lenguaje
repl-name-needs-term = se esperaba el término que llevará este nombre
repl-keyword-as-name = `{ $name }` es una palabra reservada, y no puede ser un nombre
repl-bad-define = un `define` lleva un nombre, una expresión y un `)` de cierre
repl-bad-define-hint = escribe `(define x 1)`, o `(define (f x) (+ x 1))` con al menos un parámetro
repl-too-large-to-name = el valor de `{ $name }` es demasiado grande para guardarlo con un nombre
repl-declared-later = `{ $name }` se declaró después de esto, y una declaración solo ve las anteriores
