engine-an-integer = un entero
engine-a-boolean = un booleano
engine-a-list = una lista
engine-a-pair = un par
engine-a-record = un registro
engine-a-function = una función

engine-mismatch = se esperaba { $expected }, pero se encontró { $found }
engine-not-a-function = solo se puede llamar a una función, pero esto es { $found }
engine-not-a-test = una condición debe ser un booleano, pero esto es { $found }
engine-empty-list = se esperaba una lista con algún elemento, pero se encontró la lista vacía
engine-div-by-zero = división por cero
engine-div-by-zero-hint = comprueba que el divisor no sea 0 antes de dividir
engine-negative-root = un número negativo no tiene raíz cuadrada
engine-negative-exponent = el exponente es negativo, y solo hay enteros
engine-too-many-digits = este número tendría demasiadas cifras
engine-too-many-digits-hint = busca un número que crezca sin fin, o aumenta el límite con `--max-memory TAMAÑO`
engine-no-field = este registro no tiene el campo `{ $name }`

engine-was-here = el programa estaba aquí
engine-call = dentro de la llamada a { $callee }
engine-calls = { $times ->
    [one] dentro de { $times } llamada a { $callee }
   *[other] dentro de { $times } llamadas anidadas a { $callee }
}
engine-many-calls = dentro de llamadas anidadas a { $callee }
