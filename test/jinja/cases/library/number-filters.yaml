- title: int reads what Python's int and float read, else gives the default
  context: { inf: .inf }
  expressions: |
    ['42'|int, ' -4_2\n'|int, '+7'|int, '007'|int, '4.9'|int, '1e3'|int, '-0'|int]
    ['x'|int, ''|int, '1__0'|int, '0x1f'|int, none|int, [1]|int, 'x'|int('d'), 'x'|int(default=none)]
    ['0x1F'|int(0, 16), 'ff'|int(base=16), '0o17'|int(base=8), '0b11'|int(base=0), '010'|int(base=0), 'z'|int(base=36)]
    ['12'|int(base=1), '19'|int(base=8), 17|int(base=8), '0b1'|int(base=16), '0x_f'|int(base=16), '7'|int(base='8')]
    [3.99|int, -3.99|int, -0.5|int, true|int, 1e22|int]
    '123456789012345678901234567890'|int + 1
    '١٢'|int
    ['nan'|int, 'inf'|int, 'nan'|float|int]
    inf|int
    missing|int
    1|int(1, 2, 3)
- title: float reads what Python's float reads, else gives the default
  expressions: |
    ['1'|float, ' 1_0.5 '|float, '.5'|float, '5.'|float, '1E-7'|float, '-Infinity'|float, 'NaN'|float, '-0'|float]
    [''|float, '0x1'|float, '1_'|float, '.'|float, none|float, []|float, 'x'|float(1), 'x'|float(default='d')]
    [1|float, true|float, (10 ** 20)|float, '１.５'|float]
    (10 ** 400)|float
    missing|float
- title: abs keeps the type
  expressions: |
    [-1|abs, -1.0|abs, -0.0|abs, true|abs, (-10 ** 21)|abs]
    '1'|abs
    none|abs
    missing|abs
    1|abs(1)
- title: round goes to the even neighbour of the exact value
  context: { inf: .inf }
  expressions: |
    [2.5|round, 3.5|round, -0.4|round, 2.675|round(2), 0.125|round(2), 1e300|round(2), 1.5|round(400)]
    [7|round, 7|round(2), 25|round(-1), 35|round(-1), -25|round(-1), true|round, 1234.5|round(-2), 5.0|round(-400)]
    [999999.5|round(-4, 'ceil'), 10000000000.0|round(-4, 'floor')]
    [2.5|round(none), 7|round(none)]
    [2.1|round(0, 'ceil'), 2.19|round(1, 'floor'), 7|round(method='ceil'), -0.5|round(0, 'ceil'), 1234|round(-2, 'floor')]
    ['inf'|float|round, 'nan'|float|round(1)]
    inf|round(0, 'ceil')
    1.5|round(0, 'up')
    1.5|round(1.0)
    '1.5'|round
    '1.5'|round(0, 'ceil')
    none|round
    missing|round
- title: filesizeformat names decimal and binary units
  expressions: |
    [0, 1, 999, 1000, 1050, 1250, 999999, 10 ** 9, 10 ** 30, -5000, 1.5, '2048']|map('filesizeformat')|list
    [1023, 1024, 1536, 2 ** 40]|map('filesizeformat', binary=true)|list
    'x'|filesizeformat
    none|filesizeformat
    missing|filesizeformat
- title: sum adds from the start value
  expressions: |
    [[]|sum, [1, 2]|sum, [1, 2.0]|sum, [true, true]|sum, [2 ** 53, 1]|sum, missing|sum, {1: 2}|sum]
    [{'a': {'b': 1}}, {'a': {'b': 2}}]|sum('a.b', 10)
    [[1], [2]]|sum(start=[])
    ['a']|sum
    ['a']|sum(start='')
    [none]|sum
    1|sum
    [{}]|sum(attribute='a')
