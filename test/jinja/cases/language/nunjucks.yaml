- title: what stock nunjucks renders differently comes out as in Jinja2
  lines: |
    {% if [] %}yes{% else %}no{% endif %}
    {{ true }} {{ none }}
    {{ ['a', 1] }}
    {{ {'k': 'v'} }}
    {{ 4 / 2 }}
    {{ 3 * 5 // 2 }}
    {{ -7 % 3 }}
    {{ '-' * 5 }}
    {{ [1] + [2] }}
    {{ '1' == 1 }}
    {{ [1] == [1] }}
    {{ 1 < 3 < 2 }}
    {{ '%s:%04d' % ('a', 7) }}
    {% set n = 0 %}{% for i in [1,2] %}{% set n = n + i %}{% endfor %}{{ n }}
    {{ missing.attr }}
    {{ 'a' + 1 }}
    {{ [1,2][-1] }}
    {{ 'abc'[1:] }}
    {% for i in [1,2,3] if i > 1 %}{{ i }}{% endfor %}
    {% for k in {'a':1} %}{{ k }}{% endfor %}
    {{ 'ab'.startswith('a') }}
    {{ 'aXbX'.replace('X','') }}
    {{ 'a b'.split() }}
    {% do [].append(1) %}
    {% for i in [1,2] %}{% break %}{% endfor %}
    {% set ns = namespace(n=0) %}{% set ns.n = 1 %}{{ ns.n }}
    {{ [{'a':1}]|map(attribute='a')|list }}
    {{ {'a':1}|tojson }}
    {{ none|default('d') }}
    {{ 2.5|round }}
    {{ not 1 == 2 }}
    {{ not x is defined }}
    {{ range.constructor('return process.version')() }}

- title: the syntax that only nunjucks has is an error
  lines: |
    {% if 0 %}{% elseif 1 %}{% endif %}
    {% verbatim %}x{% endverbatim %}
    {% switch 1 %}{% case 1 %}x{% endswitch %}
    {% asyncEach a in [] %}{% endeach %}
    {{ 1 === 1 }}
    {{ 1 !== 2 }}
    {{ r/a/.test('a') }}
    {{ 'a'.toUpperCase() }}
    {{ [1].push(2) }}

- title: names that mean something to JavaScript are ordinary names
  context: { d: { a: 1 }, own: { constructor: c, toString: t, length: 3 } }
  lines: |
    [{{ constructor }}{{ __proto__ }}{{ toString }}{{ hasOwnProperty }}{{ process }}{{ globalThis }}{{ require }}{{ null }}]
    [{{ d.constructor }}{{ d['__proto__'] }}{{ d.toString }}{{ d.size }}{{ d.source }}{{ d.byHash }}{{ d.typeName }}]
    [{{ 'a'.length }}{{ 'a'.constructor }}{{ [1].length }}{{ [1]['length'] }}{{ [1]['0'] }}{{ (1).toFixed }}{{ (1,).fields }}]
    [{{ range.prototype }}{{ range.call }}{{ lipsum.apply }}{{ 'a'.upper.bind }}{{ namespace().attributes }}]
    {{ own.constructor }}{{ own.toString }}{{ own.length }}
    {% set __proto__ = 1 %}{% set constructor = 2 %}{{ __proto__ + constructor }}
    {% set r, s, c, o, t, line, error, parent, this, var, arguments = range(11) %}{{ [r, s, c, o, t, line, error, parent, this, var, arguments] }}
    {% macro function(eval, await, yield) %}{{ eval }}{{ await }}{{ yield }}{% endmacro %}{{ function(1, yield=3, await=2) }}
    {% block __proto__ %}a{% endblock %}{% block constructor %}b{% endblock %}{{ self.constructor() }}[{{ self.toString }}]
    {{ {'__proto__': {'x': 1}}.x }}|{{ {'__proto__': 1} }}|{{ dict(__proto__=1) }}
    {% set ns = namespace() %}{% set ns.__proto__ = {'x': 1} %}[{{ ns.x }}]
    {% for i in [1] %}[{{ loop.context }}{{ loop.items }}{{ loop.constructor }}]{% endfor %}
    {% macro m() %}{% endmacro %}[{{ m.context }}{{ m.body }}{{ m.constructor }}]
    {{ '");throw 1;//' }}`${1}`\u0041 */ "\
    {{ 1|constructor }}
    {{ 1 is toString }}
    {{ [1]|map('constructor')|list }}
    {{ [1]|select('__proto__')|list }}
    {{ d.constructor.constructor('return 1')() }}
    {{ ''.__proto__.x }}
