- title: tests of type tell the kinds of value apart
  context:
    values: [null, true, false, 0, 1, 1.0, 1.5, 100000000000000000000, "", a, [], {}, 2024-01-02]
  expressions: |
    values|select('none')|list
    values|select('boolean')|list
    values|select('true')|list
    values|select('false')|list
    values|select('integer')|list
    values|select('float')|list
    values|select('number')|list
    values|select('string')|list
    values|select('mapping')|list
    values|select('sequence')|list
    values|select('iterable')|list
    values|select('callable')|list
    [none is none, 1 is boolean, 1 is true, 0 is false, true is integer, 1 is float, missing is number, 'a'|e is string]
    [missing is defined, missing is undefined, none is defined, missing is mapping, namespace() is mapping]
    [missing is sequence, range(1) is sequence, {}.keys() is sequence, []|select is sequence, () is sequence]
    [missing is iterable, []|select is iterable, {}.keys() is iterable, namespace() is iterable]
    [range is callable, 'a'.upper is callable, missing is callable, joiner() is callable, cycler(1) is callable]
    ['a' is escaped, 'a'|e is escaped, missing is escaped]
    1 is none(1)
    1 is defined(1)
    1 is string(x=1)
    missing.a is defined
  lines: |
    {% macro m() %}{% endmacro %}{{ m is callable }}{% for i in [1] %} {{ loop is callable }} {{ loop is iterable }}{% endfor %}
- title: odd, even and divisibleby use the % operator
  expressions: |
    [1 is odd, -1 is odd, 2 is odd, 1.0 is odd, 1.5 is odd, true is odd, (10 ** 20 + 1) is odd, '%s' is odd]
    [0 is even, -2 is even, 1 is even, 2.0 is even]
    [6 is divisibleby 3, 7 is divisibleby(3), 1.5 is divisibleby(0.5), -6 is divisibleby(num=-3)]
    'a' is odd
    none is even
    missing is odd
    1 is divisibleby 0
    1 is divisibleby
    1 is divisibleby 'a'
- title: comparisons are tests too
  expressions: |
    [1 is eq 1.0, 'a' is equalto 'a', [1] is ne [1], 1 is lt 2, 1 is lessthan 1, 1 is le 1, 'b' is gt 'a', 1 is greaterthan 1, 1 is ge 1]
    [[1, 2]|select('==', 1)|list, [1, 2]|select('!=', 1)|list, [1, 2]|select('<', 2)|list]
    [[1, 2]|select('<=', 1)|list, [1, 2]|select('>', 1)|list, [1, 2]|select('>=', 1)|list]
    [1 is in [1], 'a' is in 'abc', 'a' is in {'a': 1}, 1 is in missing, 1 is in(seq=[2])]
    [none is sameas none, false is sameas false, 0 is sameas false, [] is sameas [], 1 is sameas 1, 1 is sameas 1.0]
    1 is lt 'a'
    none is ge 1
    missing is gt 1
    1 is eq
    1 is eq(b=1)
    1 is in 1
    1 is in 'a'
    1 is sameas
- title: lower, upper, filter and test look at text
  expressions: |
    ['a1' is lower, 'aB' is lower, '1' is lower, 'é' is lower, none is lower, ['a'] is lower, missing is lower]
    ['A1' is upper, 'Ab' is upper, '' is upper, 'É' is upper, 1 is upper]
    ['upper' is filter, 'nope' is filter, 'constructor' is filter, 1 is filter, 'odd' is test, 'toString' is test]
    [] is filter
    {} is test
