- title: default replaces what is undefined, or false on request
  expressions: |
    [missing|default, missing|d('x'), none|default('x'), ''|default('x'), ''|default('x', true), []|d(1, boolean=true)]
    missing|default(default_value=0.0)
    missing|default(other)|default('x')
    missing.a|default('x')
    1|default(1, 2, 3)
    1|default(value=2)
- title: length, list, first, last and reverse take any sequence
  expressions: |
    ['a😀'|length, [1]|count, {'a': 1}|length, missing|length, range(5)|length, {'a': 1}.items()|length]
    1|length
    none|count
    [1]|select|length
    ['a😀'|list, {'a': 1}|list, (1,)|list, missing|list, range(2)|list]
    1|list
    none|list
    ['😀a'|first, [1, 2]|first, {'a': 1}|first, []|first, missing|first, range(3, 9)|first, [0, 2]|select|first]
    ([]|first).a
    1|first
    ['a😀'|last, (1, 2)|last, {'a': 1, 'b': 2}|last, ''|last, missing|last, range(9)|last, {'a': 1}.values()|last]
    [1]|select|last
    none|last
    ['a😀'|reverse, [1, 2]|reverse|list, {'a': 1, 'b': 2}|reverse|list, [1, 2]|select|reverse, missing|reverse|list]
    [1]|reverse|length
    1|reverse
  lines: |
    {% set g = [1, 2, 3]|select %}{{ g|first }} {{ g|first }} {{ g|list }} {{ g|list }}
    {% set a = [1] %}{% set b = a|list %}{% do b.append(2) %}{{ a }}
- title: random picks an item
  expressions: |
    [[7]|random, 'é'|random, []|random, range(3, 4)|random, missing|random]
    [1, 2, 3]|random in [1, 2, 3]
    none|random
    {'a': 1}|random
    [1]|select|random
- title: join converts each item to text
  expressions: |
    [1, none, 2.0, [3], missing]|join(', ')
    ['abc'|join('-'), {'a': 1, 'b': 2}|join, missing|join, [1, 2]|join(0), [1, 2]|join(d=none)]
    [{'n': 'a'}, {}, {'n': 'b'}]|join(',', attribute='n')
    [[1, 2], [3, 4]]|join(',', 1)
    ['<'|safe, '>']|join|e
    1|join
    none|join(',')
    [1]|join(sep=',')
- title: sort, dictsort, min, max and unique ignore case unless told
  context:
    people:
      [
        { name: bo, age: 30, at: { city: B } },
        { name: Al, age: 30, at: { city: a } },
        { name: cy, age: 2, at: { city: b } },
      ]
  expressions: |
    [['b', 'A', 'a', 'B']|sort, ['b', 'A', 'a', 'B']|sort(true), ['b', 'A', 'a', 'B']|sort(case_sensitive=true)]
    [[10, 9, 1.5, true]|sort, 'bca'|sort, {'b': 1, 'a': 2}|sort, missing|sort, [(2, 'a'), (1, 'b')]|sort]
    ['😀', '\uffff', 'é', 'z']|sort
    people|sort(attribute='age,name')|join(',', 'name')
    people|sort(attribute='at.city', reverse=true)|join(',', 'name')
    people|sort(attribute='nope')|join(',', 'name')
    [[none, none]|sort, [{}, {}]|sort, [[2, 1], [1, 2]]|sort(attribute=1), [[2, 1], [1, 2]]|sort(attribute='0')]
    [1, 'a']|sort
    [1, none]|sort
    people|sort
    [{'a': 1}, {}]|sort(attribute='a')
    1|sort
    [1]|sort(reverse='yes')
    [1]|sort(key='a')
    [{'b': 1, 'A': 3, 'C': 2}|dictsort, {'b': 1, 'A': 3, 'C': 2}|dictsort(true), {}|dictsort]
    {'b': 1, 'A': 3, 'C': 2}|dictsort(by='value', reverse=true)
    {'a': 1}|dictsort(by='size')
    {'a': 1, 1: 2}|dictsort
    {'a': none, 'b': none}|dictsort(by='value')
    []|dictsort
    none|dictsort
    missing|dictsort
    [[2, 1.0, 1]|min, [2, 2.0]|max, ['a', 'B']|max, ['a', 'B']|max(true), []|min, missing|max, 'bca'|min]
    [(people|min(attribute='age')).name, (people|max(attribute='age')).name]
    [1, 'a']|min
    [none, none]|max
    1|max
    []|max + 1
    [['a', 'A', 1, 1.0, true, '1', none, none]|unique|list, 'aAb'|unique(true)|list, [(1,), (1,)]|unique|list]
    people|unique(attribute='at.city')|join(',', 'name')
    [[1], [1]]|unique|list
    1|unique|list
    [1]|unique|length
    people|groupby('age')|map(attribute='grouper')|list
    people|groupby('at.city')|map('first')|list
    people|groupby('at.city', case_sensitive=true)|map(attribute='list')|map('length')|list
    [{'a': 1}, {}]|groupby('a', default=0)
    [[1, 2], [1, 3]]|groupby(0)|tojson
    [{'a': 1}, {}]|groupby('a')
    people|groupby
    1|groupby('a')
  lines: |
    {% for age, group in people|groupby('age') %}{{ age }}={{ group|join('+', 'name') }};{% endfor %}
- title: batch and slice make rows and columns
  expressions: |
    [range(5)|batch(2)|list, 'abc'|batch(2, '-')|list, []|batch(2)|list, [1, 2]|batch(0)|list, [1, 2]|batch(-1)|list]
    [[1, 2]|batch('1')|list, [1, 2]|batch(1.0)|list, [1]|batch(linecount=3, fill_with=0)|list]
    1|batch(2)|list
    [1]|batch
    [1]|batch('2', 0)|list
    [range(7)|slice(3)|list, range(7)|slice(3, 0)|list, []|slice(2)|list, [1, 2]|slice(2, fill_with='x')|list, [1]|slice(-1)|list]
    [1]|slice(0)|list
    [1]|slice('1')|list
    none|slice(1)|list
- title: items and attr read mappings and attributes
  expressions: |
    [{'a': 1, 2: 3}|items|list, missing|items|list]
    [1]|items|list
    none|items|list
    [{'a': 1}|attr('a'), ('a'|attr('upper'))(), namespace(a=1)|attr('a'), 1|attr('real'), 'a'|attr('constructor')]
    ({'items': 1}|attr('items'))()|list
    missing|attr('a')
    'a'|attr(1)
    'a'|attr
- title: map, select and reject apply filters and tests lazily
  context:
    hosts: [{ name: a, up: true, port: 80, tags: [x] }, { name: b, up: false, port: 443, tags: [] }, { name: c }]
  expressions: |
    hosts|map(attribute='port')|list
    hosts|map(attribute='port', default=22)|list
    hosts|map(attribute='tags.0', default='-')|list
    [['a', 'b']|map('upper')|list, ['a']|map('replace', 'a', new='b')|list, none|map('upper')|list, []|map('nope')|list]
    [[1, 2], [3]]|map('map', 'string')|map('join', '+')|list
    hosts|map(attribute='tags.0')|list
    [1]|map|list
    [1]|map('nope')|list
    [1]|map(attribute='a', other=1)|list
    1|map('string')|list
    [1]|map(missing)|list
    'yes' if []|map('upper') else 'no'
    [[0, 1, '', none, 'a']|select|list, [0, 1, '']|reject|list, range(5)|select('odd')|list, range(5)|reject('>', 2)|list]
    [range(7)|select('divisibleby', num=3)|list, 'abc'|select('in', 'ac')|list, none|select|list, missing|reject|list]
    [1]|select('nope')|list
    ['a']|reject('gt', 1)|list
    [1]|select('eq')|list
    5|select|list
    hosts|selectattr('up')|join(',', 'name')
    hosts|rejectattr('up')|join(',', 'name')
    hosts|selectattr('port', 'defined')|selectattr('port', 'ge', 100)|join(',', 'name')
    hosts|rejectattr('name', 'in', ['a', 'b'])|list
    hosts|selectattr('port', 'equalto', 80)|first
    hosts|selectattr('port', 'gt', 80)|list
    hosts|selectattr|list
    hosts|rejectattr('a.b')|list
- title: filters fail on a strict undefined value
  options: { undefined: StrictUndefined }
  expressions: |
    missing|default('x')
    missing|items|list
    [{}]|map(attribute='a', default=1)|list
    [{}]|selectattr('a', 'defined')|list
    missing is sequence
    missing is iterable
    missing|upper
    missing|length
    missing|list
    missing|join
    missing|first
    missing|last
    missing|reverse
    missing|sort
    missing|e
    missing|urlencode
    missing|map('upper')|list
    [missing]|join
    [missing]|unique|list
    [{}]|selectattr('a')|list
    [{}]|selectattr('a', 'eq', 1)|list
    '%s' % missing
    '{}'.format(missing)
- title: printing an iterator, which in Python shows an address in memory, is refused
  refused: list
  expressions: |
    [1]|map('string')
    [1]|reverse
    [1]|unique
- title: comparing methods, which Python does by the identity of their owners, is refused
  refused: a method that is not called
  expressions: |
    ['a', 'a']|unique(attribute='upper')|list
    [{'a': 1}, {'a': 1}]|unique(attribute='keys')|list
    ['a', 'a']|map(attribute='upper')|unique|list|length
    'a'.upper == 'a'.upper
    'a'.upper in ['a'.upper]
- title: a method differs from other methods and from values
  expressions: |
    ['a'.upper == 'a'.lower, 'a'.upper == 'A', {}.keys != none]
- title: unique prefers an item to a method of the same name
  expressions: |
    [{'keys': 1}, {'keys': 1}]|unique(attribute='keys')|list
