rules-a-judgement = un juicio
rules-a-premise = un juicio o una condición
rules-a-condition = una condición
rules-a-rewriting = un término, `⇒` y lo que abrevia
rules-an-entry = un nombre y su valor

rules-unbound-metavariable = nada le da valor a `{ $name }` antes de usarse aquí
rules-known-here = hasta aquí se conocen: { $known }
rules-two-ranges = `{ $name }` tiene dos rangos distintos en esta regla
rules-two-ranges-hint = solo `1..n` y `1..n+k` pueden ser rangos de una misma familia; escribe cualquier otra parte como un elemento o una familia aparte
rules-unbound-hint = una metavariable toma su valor de las entradas de la conclusión, o de las salidas de una premisa anterior
rules-stray-sequence = la secuencia `{ $name }` solo puede ir en una lista de su misma categoría
rules-computed-form = una línea de `values` o `final` es una forma simple, sin nada que calcular
rules-circular-values = con esta línea, un subconjunto se definiría como él mismo
rules-not-declared = este juicio o función ya no está declarado
rules-line-too-long = una línea de una regla puede tener a lo sumo { $most } nodos
rules-loops = la regla { $rule } entra en un ciclo
rules-loops-label = esta premisa pregunta lo mismo que la conclusión
rules-loops-hint = una premisa debe tratar de un término más pequeño, o de un estado posterior
rules-ambiguous = las reglas { $first } y { $second } son ambiguas: ambas se aplican a los mismos términos
rules-never-fires = una ejecución nunca usa esta
rules-tried-first = esta se prueba primero
rules-ambiguous-hint = distínguelas con una premisa o una condición
rules-no-binder = esta regla trata a `{ $name }` como ligada por { $constructor }, pero esa producción no lo declara
rules-no-binder-hint = agrégale `@binds x in M`, o las demás sustituciones ignorarán su alcance
rules-core-only = salvo `desugar`, los juicios tratan de términos sin azúcar, como los que imprime `paso desugar`
rules-sugar-loops = el azúcar { $rule } entra en un ciclo: se aplica una y otra vez
rules-sugar-loops-hint = lo que un azúcar abrevia no debe contener ese mismo azúcar

rules-no-such-judgement = este lenguaje no tiene un juicio `{ $name }`
rules-cannot-run = para ejecutar un programa, su lenguaje necesita un juicio llamado `step` o `eval`
rules-only-labelled = las transiciones de este lenguaje llevan etiqueta, así que un programa no tiene una única ejecución
rules-only-labelled-hint = `paso step --all` muestra todas sus transiciones
rules-cannot-start = paso no puede iniciar `{ $name }` desde un programa, porque tiene otra entrada
rules-cannot-start-hint = aparte del programa, sus entradas deben ser funciones finitas; o dale a `paso derive` un juicio completo
rules-no-state = este juicio no tiene un estado que indicar
rules-no-value = esto no tiene valor
rules-wrong-working = esta cuenta está mal: da `{ $result }`

rules-fails = `{ $term }` termina en un error
rules-div-by-zero = división por cero
rules-no-field = el registro no tiene el campo `{ $name }`
rules-by-rule = por la regla { $rule }
rules-no-rule = ninguna regla se aplica a `{ $term }`
rules-no-rule-hint = ninguna conclusión de una regla de `{ $judgement }` tiene esta forma
rules-needs = la más cercana es { $rule }, pero necesita `{ $needs }`
rules-needs-but = la más cercana es { $rule }, pero necesita `{ $needs }`, y lo que vale es `{ $found }`
rules-undefined-result = la más cercana es { $rule }, pero `{ $result }` no tiene valor
rules-endless = esto no termina nunca: para derivar `{ $term }`, antes hay que derivarlo
rules-endless-by = la regla { $rule }, en { $place }, lo vuelve a pedir
rules-endless-hint = o el programa no termina, o esa regla entra en un ciclo
rules-last-tried = la búsqueda estaba en la regla { $rule } de { $place }
rules-out-of-work = { $work ->
        [one] no se encontró nada dentro del límite de 1 regla probada
       *[other] no se encontró nada dentro del límite de { $work } reglas probadas
    }
rules-out-of-work-hint = aún puede haber respuesta: sube el límite con `--max-work { $more }`
rules-max-work = Cuántas reglas puede probar una búsqueda antes de rendirse (0 para no limitar)
rules-depends-on-unknown = esto depende de si `{ $condition }`, y eso no se sabe
rules-unknown-is-anything = una incógnita representa cualquier cosa, así que no se puede suponer nada de ella
rules-polynomial-too-large = un entero con incógnitas creció demasiado para seguir calculando
rules-no-derivation = no hay ninguna derivación de `{ $judgement }`
rules-no-rule-concludes = ninguna regla concluye `{ $judgement }`
rules-concludes-other = { $rule } es la que más se acerca, pero concluye `{ $conclusion }`
rules-holds-instead = lo que vale es `{ $found }`
rules-counterexample = eso es falso para `{ $value }`
rules-never-reached = no hay pasos que lleven de una configuración a la otra
rules-too-many-cases = hay más casos que los que se muestran
rules-too-many-cases-hint = un bucle cuya condición depende de una incógnita tiene un caso por cada cantidad de vueltas: dale un valor a esa incógnita
rules-more-derivations = { $count ->
        [one] hay más de 1 derivación
       *[other] hay más de { $count } derivaciones
    }
rules-more-derivations-hint = sube el límite con `--max-steps`
rules-obligation = esto queda por demostrar: `{ $conditions }`
rules-obligation-of = hace falta para `{ $judgement }`
rules-obligation-note = paso no pudo demostrarlo, y no encontró valores pequeños para los que sea falso
rules-no-output = este juicio no tiene ninguna salida que dar
rules-not-a-comparison = solo se puede suponer una comparación de enteros, como `σ x > 0`
rules-open-input = la configuración inicial no puede tener ningún `?`
rules-depends-on-what = esto depende de qué es `{ $unknown }`, y eso no se sabe
