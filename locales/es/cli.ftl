cli-about = Ejecuta, recorre paso a paso y verifica los pequeños lenguajes de un curso de lenguajes de programación
cli-after-help = Prueba: paso run --lang minilisp -e '(+ 1 2)'
cli-usage = Uso
cli-commands = Comandos
cli-arguments = Argumentos
cli-options = Opciones
cli-default = por omisión: { $value }
cli-values = valores: { $values }
cli-help = Muestra la ayuda
cli-version = Muestra la versión
cli-locale = El idioma de los mensajes y de la ayuda, si no es el del sistema
cli-placeholders = ARCHIVO TEXTO LENGUAJE NOMBRE VALOR FORMATO MOTOR SEGUNDOS TAMAÑO IDIOMA COMANDO OPCIONES CARPETA SEMILLA CANTIDAD JUICIO REGLA PUERTO DIRECCIÓN CONSTRUCCIÓN COLUMNAS

cli-file = El archivo del programa, o - para la entrada estándar
cli-text = El programa mismo, en lugar de un archivo
cli-lang = Un lenguaje incorporado (ver `paso languages`) o un archivo .paso; por omisión, decide la extensión del archivo
cli-set = Da a una variable su valor inicial; se puede repetir
cli-timeout = Se detiene después de esta cantidad de segundos
cli-max-memory = Se detiene al superar esta memoria, como 512M o 4G
cli-run = Ejecuta un programa y muestra su resultado
cli-run-trace = Muestra antes cada asignación, a medida que ocurre
cli-run-format = Cómo mostrar el resultado; course imita al intérprete del curso
cli-run-engine = Con qué se ejecuta el programa; todos dan el mismo resultado
cli-parse = Muestra el árbol de sintaxis abstracta de un programa
cli-parse-format = Cómo mostrar el árbol
cli-compile = Muestra el bytecode de un programa bajo sus líneas de código
cli-languages = Lista los lenguajes incorporados
cli-languages-all = Lista también los sistemas de los libros de texto
cli-languages-format = Cómo mostrar la lista
cli-completions = Muestra un script que completa los comandos de paso en una shell
cli-completions-shell = La shell que leerá el script
cli-man = Muestra la página de manual
cli-exit-status = ESTADO DE SALIDA
cli-exit-statuses = 0 si todo salió bien; 1 si el programa, la derivación o el intérprete evaluado tienen un error; 2 por un uso incorrecto o un archivo ilegible; 3 si se alcanzó un límite; 130 tras Ctrl-C.

cli-unknown-option = argumento inesperado `{ $argument }`
cli-unknown-command = no existe el comando `{ $name }`
cli-file-as-command = para ejecutar un programa, escribe `paso run { $name }`
cli-invalid-value = `{ $value }` no es un valor válido para `{ $argument }`
cli-missing-value = `{ $argument }` necesita un valor
cli-choose-value = elige { $values }
cli-missing-argument = falta `{ $argument }`
cli-missing-command = falta un comando
cli-conflict = `{ $argument }` no se puede usar con `{ $other }`
cli-repeated = `{ $argument }` aparece más de una vez
cli-bad-usage = no se pueden interpretar estos argumentos
cli-see-help = consulta `{ $command } --help`
cli-number-hint = escribe un número entero dentro de su rango
cli-size-hint = escribe un tamaño como `512M` o `4G`
cli-seconds-hint = escribe una cantidad de segundos mayor que 0, como `10` o `0.5`
cli-set-hint = escribe un nombre y un entero, como `n=4`
cli-locale-hint = elige `en` o `es`

cli-no-program = no hay ningún programa que leer
cli-no-program-hint = indica un archivo, o `-` para la entrada estándar, o escribe el programa con `-e TEXTO`
cli-cannot-read = no se puede leer `{ $name }`: { $reason }
cli-cannot-write = no se puede escribir la salida: { $reason }
cli-not-found = no existe ese archivo
cli-not-allowed = permiso denegado
cli-is-folder = es una carpeta
cli-text-as-file = para escribir el programa mismo, pon `-e` delante
cli-definition-as-program = `{ $name }` define un lenguaje, no es un programa
cli-definition-as-program-hint = indica un programa y agrega `--lang { $name }`
cli-no-state = `{ $flag }` es para lenguajes con asignación, y `{ $id }` no la tiene
cli-no-trace-hint = `paso step` muestra cómo se ejecuta un programa
cli-still-running = sigue en ejecución tras { $seconds } s; Ctrl-C lo detiene

cli-clambda-help =
    Uso: CLambda [EXPRESION]

    Verifica el tipo de un término λ con Bool y Nat, lo evalúa y muestra valor:Tipo.
    Si no se indica la EXPRESION, la lee de la entrada estándar.
