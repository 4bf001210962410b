- title: literals are read as Python reads them
  expressions: |
    [0, 00, 1_000, 0x1F, 0XfF, 0o17, 0b1_01, 123456789012345678901234567890]
    [1.0, 1e3, 1E-3, 1_0.2_5, 1.5e+2, 1e15, 1e16, 0.0001, 0.00001, 1e100, 5e-324, 01.5]
    [true, True, false, False, none, None]
    'a' "b" 'c'
    ['\n\t\r\\\'\"', '\a\b\f\v\0', '\x41\101\u00e9\U0001F600', '\d\.\8', '\é']
    ["it's", 'say "x"', 'both \' and "', '\x7f\x80\xa0\xad\u200b\u2028é😀']
    [(), (1,), (1, 2), (1, 2,), (1), [], [1,], {}, {1: 2,}]
    1, 2
    1,
    {'a': {'b': {}}}
    {1: 'a', 1.0: 'b', true: 'c', (1, 2): 'd', none: 'e', 2.5: 'f', '1': 'g'}
    {'2': 0, 'b': 0, '1': 0}
    {2.0: 1, 2: 2, 1e20: 3, 10 ** 20: 4}
    '}}' ~ '%}' ~ "{{"
    TRUE ~ Null

- title: a malformed expression is a syntax error
  expressions: |
    012
    1__0
    1.
    .5
    0x
    1e
    '\x4'
    '\u12'
    '\U00110000'
    'open
    (1
    1)
    [1)
    [1,,]
    [,]
    {1}
    {1: }
    1 +
    * 2
    1 2
    a b
    a.
    a.'b'
    a ? b : c
    a && b
    !a
    a; b
    a = 1
    a if
    a if b else
    a not b
    a is
    a is odd is even
    a |
    a | 1
    f(a=1, 2)
    f(*a, 2)
    f(*a, *b)
    f(**a, b=1)
    f(**a, **b)
    f(,)
    a[1:2:3:4]
    a[1,]
    $a
    [x for x in y]

- title: arithmetic keeps ints exact and apart from floats
  context: { big: 9007199254740991, two: 2, half: 0.5, whole: 3.0 }
  expressions: |
    [7 / 2, 7 // 2, -7 // 2, 7 // -2, 7 % -2, -7 % -2, 0 / 5, 0 * -1, 0 / -5, -0, -0.0]
    [7.5 // 2, -7.5 // 2, 7.5 % 2, -7.5 % 2, 7.5 % -2, 6.0 % -2, 1 // 0.1, -0.0 // 1]
    [big + 1, big + 2, -big - 2, big * big, big * big // big, big * big % 97, -big * big // 7, big + 2 - 2]
    [2 ** 64, 2 ** -1, 2 ** 0.5, 2.0 ** 3, 0 ** 0, (-8) ** 3, 1 ** (10 ** 30), 10 ** -5, 10 ** -7]
    [10 ** 30 / 10 ** 10, 10 ** 400 / 10 ** 399, 1 / 10 ** 30, (2 ** 64 + 1) / 3, 10 ** 20 + 0.5]
    [half + half, whole * two, whole - 3, 0.1 + 0.2, 1e308 * whole, -1e308 * whole]
    [10.0 ** 22, 1.1 ** 100, 0.5 ** 1074, 4 ** half, 27 ** (1 / 3), (-1.5) ** 3, 1.0000001 ** 1e9, 1e-310 ** half]
    [true + true, true * 2.5, -true, +false, true / true, true // true]
    [2 ** 3 ** 2, -2 ** 2, -2 ** two, -two ** 2, (0 - 2) ** two, -2.5 ** two, 2 * 3 ** 2]
    [1 + 2 * 3, 10 - 2 - 3, 10 - 2 + 3, 24 / 4 * 2, 24 // 5 % 3, 2 * 7 % 4, - - 1, -+-1]
    [1 ~ 2 * 3, 'a' ~ 1 ~ none ~ [2], 'a' + 'b' ~ 1, -1|abs, -two|abs, 1 + -2|abs]
    ['ab' * 2, 2 * 'ab', 'a' * -1, 'a' * true, [1] * 3, 2 * (1, 2), [] * 5, (1,) + (2,)]
    [(5).real, (5).imag, (5).numerator, true.denominator, 2.5.real, 2.5.imag]

- title: an operator refuses what Python refuses
  context: { zero: 0, text: a }
  expressions: |
    1 / zero
    1 // zero
    1 % zero
    1.5 / 0.0
    1.5 % zero
    zero ** -1
    10.0 ** 400
    10 ** 400 * 1.0
    10 ** 400 / 1
    1 + 2 ~ 3
    1 + text
    text - text
    text * text
    text * 1.0
    text * 10 ** 30
    text / 2
    [1] + (2,)
    [1] + text
    [1] - [1]
    {} + {}
    none + 1
    -text
    +none
    -[1]
    1 < text
    none < none
    [1] < (1,)
    [1] < [text]
    {} <= {}
    1 in text
    1 in 1
    text in none
    [] in {}
    {[]: 1}
    {({},): 1}
    1()
    text()
    none()

- title: comparison, membership and logic follow Python
  context: { nan: .nan, big: 9007199254740993 }
  expressions: |
    [1 == 1.0, 1 == true, 0 == false, 0 == none, '' == none, [] == (), (1,) == (1.0,), 'a' == 'a'|safe]
    [{'a': 1, 'b': 2} == {'b': 2, 'a': 1}, {'a': none} == {'b': none}, range(3) == [0, 1, 2], range(0) == range(2, 2)]
    [big == big - 1, big == big + 0.0, big > big + 0.0, nan == nan, nan < 1, nan >= 1, nan in [nan], not nan]
    ['a' < 'B', 'ab' < 'b', '' < 'a', '\uffff' < '😀', [1, 2] < [1, 3], [1] < [1, 0], (2,) > (1, 9), [1, 'a'] < [2, 0]]
    [1 < 2 < 3, 3 > 2 > 2, 1 == 1 != 2, 1 < 2 in [2], 2 < 1 < missing.x]
    ['b' in 'abc', '' in '', 1 in [1.0], 'a' in {'a': 0}, 0 in {'a': 0}, 2 not in (1,), 4 in range(0, 9, 2), [1] in [[1]]]
    [0 or 'a', 1 or 'a', '' and 1, 'a' and [], none or none, [] or {} or 0.0, 1 or 1 / 0, 0 and 1 / 0]
    [not 0, not '', not [], not {}, not (), not 0.0, not range(0), not '0', not [0], not not 2]
    [not 1 in [1], not 0 and 0, 1 or 0 and 0, not 1 is even]
    ['a' if 1 else 'b', 'a' if 0 else 'b' if 0 else 'c', 'a' if 1 if 1, 1 + 1 if 0 else 5]
    '[' ~ ('a' if 0) ~ ']'
    [{'a': 1}.keys() == {'a': 2}.keys(), {'a': 1}.items() == {'a': 2}.items(), {'a': 1}.keys() < {'a': 1, 'b': 1}.keys()]
    [3 is divisibleby 3, 3 is not in [3], 1 is eq(1) and 2 is even, 'x' if 1 is odd else 'y', 2 + 1 is odd]

- title: attributes, items and slices are found as in Jinja2
  context: { d: { a: 1, items: 2, 3: x, n: null }, l: [10, 20, 30, 40], s: "a😀cd", rows: [[1, 2], [3, 4]] }
  expressions: |
    [d.a, d['a'], d['items'], d.3, d[3], d['3'], d.n, d.z, d[[]], d[3.0]]
    d.items()|list
    d['get']('a')
    [l[0], l[-1], l[4], l[-5], l[true], l[1.0], l['0'], l[none], l.1, rows.1.0, l[10 ** 30]]
    [s[1], s[-1], s[9], s[1:3], s[::-1], s[:-1], s[3:1], s|length]
    [l[1:], l[:2], l[:], l[::2], l[::-1], l[-9:9], l[3:0:-2], l[none:none], l[2:1], l[:10 ** 30]]
    [(1, 2, 3)[1:], range(10)[2:8:2], range(5)[::-1], range(5)[-1], ('<b>'|safe)[1:], ('<b>'|safe)[0]]
    {(1, 2): 'x'}[1, 2]
    [none.a, none[0], (1).a, true['x']]
    [l.__class__.__name__, d.__class__.__name__, s.__iter__ is defined, (1).__iter__ is defined, l.__len__()]
    d.z.y
    d.n.x.y
    l[9].x
    l[::0]
    l['a':]
    l[1.0:]
    d[1:]
    d.a[1:]
    d.z[1:]
    d.z()

- title: calls take positional, keyword and unpacked arguments
  lines: |
    {{ dict(a=1, **{'b': 2}) }} {{ range(*[1, 3]) }} {{ range(1, *(5, 2),) }} {{ dict(class=1, if=2, true=3) }}
    {{ 'a-b'|replace(*['-', '+']) }} {{ 'a'|center(**{'width': 3}) }} {{ 4 is divisibleby(num=2) }}
    {{ dict(a=1, **{'a': 2}) }}
    {{ dict(**{1: 2}) }}
    {{ dict(**[1]) }}
    {{ range(*1) }}
    {{ 1|nope }}
    {{ 1 is nope }}
    {% if false %}{{ 1|nope }}{% endif %}{{ 1|a.b if false }}ok
    {% if true %}{{ 1|nope }}{% endif %}
    {% if false %}{% for i in [] %}{{ 1|nope }}{% endfor %}{% endif %}

- title: the globals behave as Python's do
  lines: |
    {{ range(3) }} {{ range(1, 9, 3)|list }} {{ range(3, 0, -1)|list }} {{ range(-2)|list }} {{ range(2, 9).stop }}
    {{ range(10 ** 12)|length }} {{ 10 ** 11 in range(10 ** 12) }} {{ range(true)|list }}
    {{ dict() }} {{ dict([(1, 2), 'ab'], c=3) }} {{ dict({'a': 1}, a=2) }} {{ dict.fromkeys('ab') }} {{ dict.fromkeys([1], 0) }}
    {{ namespace(a=1) }} {{ namespace({'a': 1}, b=2).b }} {{ namespace(a=1)['a'] }} [{{ namespace().a }}]
    {% set c = cycler('a', 'b') %}{{ c.current }}{{ c.next() }}{{ c.next() }}{{ c.next() }}{{ c.reset() }}{{ c.current }}{{ c.items }}
    {% set j = joiner() %}{% set k = joiner(sep='|') %}{% for i in 'abc' %}{{ j() }}{{ k() }}{{ i }}{% endfor %}
    {{ lipsum(2, false, 5, 6).split()|length }} {{ lipsum(3).count('<p>') }} {{ lipsum(1) is escaped }} {{ lipsum(0) }}
    {{ range }} {{ dict }} {{ namespace }} {{ cycler }} {{ joiner }} {{ namespace is defined }} [{{ namespace.name }}]
    {% set range = 5 %}{{ range }}
    {{ range() }}
    {{ range(1.0) }}
    {{ range('3') }}
    {{ range(1, 2, 0) }}
    {{ range(stop=2) }}
    {{ range(missing) }}
    {{ dict(1) }}
    {{ dict([1]) }}
    {{ dict(['abc']) }}
    {{ dict({}, {}) }}
    {{ dict(missing) }}
    {{ cycler() }}
    {{ joiner()(1) }}
    {{ lipsum(min=5, max=5) }}
    {% for a in namespace(a=1) %}{% endfor %}

- title: dates print, compare and subtract as Python's do
  context:
    {
      day: 2024-02-28,
      later: 2024-03-01,
      at: 2024-02-28 13:05:00,
      utc: 2024-02-28T13:05:09.5Z,
      east: 2024-02-28T15:05:09.5+02:00,
    }
  expressions: |
    day ~ '|' ~ at ~ '|' ~ utc ~ '|' ~ east
    [day, at, utc, east]
    [day.year, at.minute, utc.microsecond, day.hour]
    [day < later, day == at, utc == east, at == utc, {day: 1}[day]]
    [later - day, (later - day).days, day + (later - day) * 2, at - (later - day), (day - later)|string]
    day < at
    at < utc
    day + 1
    day < '2024'

- title: a container that holds itself prints as in Python
  lines: |
    {% set l = [1] %}{% do l.append(l) %}{{ l }}
    {% set d = {} %}{% do d.update(me=d, l=[d]) %}{{ d }}

- title: what cannot be given exactly is refused
  refused: not supported
  context: { two: 2, d: { a: 1 } }
  expressions: |
    (0 - two) ** 0.5
    '\N{BULLET}'
    d.items
    lipsum
    [1]|map('string')
    ''.__class__.__mro__
    lipsum.__module__
    d.__hash__
    dict.name
    dict(**{'a'|safe: 1})
    range(10 ** 20)
