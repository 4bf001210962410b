- title: if takes the first branch that is true
  lines: |
    {% if 0 %}a{% elif '' %}b{% elif 2 %}c{% elif 3 %}d{% else %}e{% endif %}
    {% if missing %}a{% endif %}{% if 0, %}tuple{% endif %}
    {% if 1: %}a{% else: %}b{% endif %}
    {% if(1)%}a{%endif%}{%if 1%}{%else%}b{%endif%}
    {% print 1, 'a' %}{% print %}
    {% if %}{% endif %}
    {% if 1 %}
    {% if 1 %}{% else %}{% else %}{% endif %}
    {% if 1 %}{% else %}{% elif 1 %}{% endif %}
    {% if 1 %}{% else if 2 %}{% endif %}
    {% if 1 if 1 else 0 %}{% endif %}
    {% if 1 %}{% endif 1 %}
    {% if 1 %}{% endfor %}
    {% endif %}
    {% else %}
    {% %}
    {% 1 %}
    {% nope %}
    {% do %}
    {{ }}

- title: for goes through any iterable, with else, a filter and unpacking
  context: { d: { b: 1, a: 2 }, pairs: [[1, [2, 3]], [4, [5, 6]]] }
  lines: |
    {% for c in 'a😀' %}[{{ c }}]{% endfor %}{% for i in 1, 2 %}{{ i }}{% endfor %}{% for i in missing %}x{% endfor %}
    {% for k, v in d.items() %}{{ k }}={{ v }} {% endfor %}{% for v in d.values() %}{{ v }}{% endfor %}
    {% for a, (b, c) in pairs %}{{ a }}{{ b }}{{ c }}{% endfor %}{% for (a,) in ['x'] %}{{ a }}{% endfor %}
    {% for a, b in ['xy', {1: 0, 2: 0}] %}{{ b }}{{ a }}{% endfor %}
    {% for i in [] %}a{% else %}b{% endfor %}{% for i in [1] if i > 1 %}a{% else %}c{% endfor %}{% for i in [1] %}d{% else %}e{% endfor %}
    {% for i in range(6) if i is odd %}{{ loop.index }}/{{ loop.length }}:{{ i }}{{ ',' if not loop.last }}{% endfor %}
    {% for a, b in [[1, 2], [3, 4]] if a %}{{ loop.previtem }}{{ loop.nextitem }}{% endfor %}
    {% set seen = [] %}{% for i in [1, 2, 1, 3, 2] if i not in seen %}{% do seen.append(i) %}{{ i }}{% endfor %}
    {% set seen = [] %}{% for i in [1, 1, 1] if i not in seen %}{{ loop.last }}{% do seen.append(i) %}{% endfor %}
    {% set l = [1] %}{% for i in l %}{{ i }}{% if i < 3 %}{% do l.append(i + 1) %}{% endif %}{% endfor %}
    {% set l = [1, 2, 3, 4] %}{% for i in l %}{{ i }}{% do l.remove(i) %}{% endfor %}
    {% set l = [1, 2, 3] %}{% for i in l %}{{ loop.last }}{{ i }}{% do l.pop() if loop.first %}{% do l.pop() if loop.first %}{% endfor %}
    {% set l = [1] %}{% for i in l %}{{ loop.length }}{{ loop.last }}{% do l.append(2) if loop.first %}{% endfor %}
    {% set g = [1, 2, 3]|map('string') %}{% for i in g %}{{ i }}{% break %}{% endfor %}{{ g|list }}{{ g|list }}
    {% for k in d %}{% do d.update({k: 0}) %}{% endfor %}{{ d }}
    {% for k in d %}{% do d.update(z=0) %}{% endfor %}
    {% for k, v in d.items() %}{% do d.pop(k) %}{% endfor %}
    {% for i in 5 %}{% endfor %}
    {% for i in none %}{% endfor %}
    {% for a, b in [1] %}{% endfor %}
    {% for a, b in [[1]] %}{% endfor %}
    {% for a, b in ['abc'] %}{% endfor %}
    {% for a, b in d %}{% endfor %}
    {% for in [] %}{% endfor %}
    {% for a [] %}{% endfor %}
    {% for a.b in [] %}{% endfor %}
    {% for 1 in [] %}{% endfor %}
    {% for none in [] %}{% endfor %}
    {% for [a] in [] %}{% endfor %}
    {% for a in [] if 1 else [] %}{% endfor %}
    {% for a in [] %}
    {% for loop in [] %}{% endfor %}
    {% for a in [] %}{% set loop = 1 %}{% endfor %}

- title: the loop object knows where it is
  context: { tree: [{ n: a, kids: [{ n: b, kids: [{ n: c }] }, { n: d }] }, { n: e, kids: [] }] }
  lines: |
    {% for i in 'abc' %}{{ [loop.index, loop.index0, loop.revindex, loop.revindex0, loop.first, loop.last, loop.length] }}{% endfor %}
    {% for i in 'abc'|map('upper') %}{{ loop.revindex }}{{ loop.previtem|default('^') }}{{ i }}{{ loop.nextitem|default('$') }} {% endfor %}
    {% for i in [1, 1, 2, 2, 1] %}{{ loop.cycle('a', 'b', 'c') }}{{ i if loop.changed(i) }}{% endfor %}
    {% for i in [1, 2] %}{{ loop }}{{ loop|length }}{{ loop['index'] }}{{ loop.depth }}{{ loop.depth0 }}{{ loop.nope }}{% endfor %}
    {% for i in 'ab' %}{% set outer = loop %}{% for j in 'xy' %}{{ outer.index }}{{ loop.index }} {% endfor %}{{ loop.index }}{% endfor %}
    {% for i in 'ab' %}{% for j in 'xy' if loop.first %}{{ i }}{{ j }}{% else %}{{ loop.index }}{% endfor %}{% endfor %}
    {% for i in 'a' %}{% endfor %}{{ loop is defined }}{% for i in [] %}{% else %}{{ loop is defined }}{{ i is defined }}{% endfor %}
    {% for x in tree recursive %}{{ x.n }}{{ loop.depth }}{% if x.kids %}({{ loop(x.kids) }}){% endif %}{% endfor %}
    {% for x in tree if x.n != 'b' recursive %}{{ x.n }}[{{ loop(x.kids)|upper }}]{% else %}-{% endfor %}
    {% for x in tree recursive %}{% set up = loop %}{% for k in x.kids %}{{ up([k]) }}{% endfor %}{{ x.n }}{% endfor %}
    {% for i in [1] %}{{ loop([]) }}{% endfor %}
    {% for i in [1] recursive %}{{ loop() }}{% endfor %}
    {% for i in [1] recursive %}{{ loop(1) }}{% endfor %}
    {% for i in [1] recursive %}{{ loop([1]) }}{% endfor %}
    {% for i in [1] %}{{ loop.cycle() }}{% endfor %}
    {% for i in [1] %}{{ loop.previtem.x }}{% endfor %}
    {% for i in [1] %}{{ loop.nextitem + 1 }}{% endfor %}
    {% for i in [1] if loop.first %}{% endfor %}

- title: break and continue leave the nearest loop
  lines: |
    {% for i in range(5) %}{% if i == 1 %}{% continue %}{% elif i == 3 %}{% break %}{% endif %}{{ i }}{% endfor %}
    {% for i in 'ab' %}{% for j in 'xy' %}{{ i }}{{ j }}{% break %}{% endfor %}!{% endfor %}
    {% for i in [1] %}{% break %}{% else %}else{% endfor %}{% for i in [1] %}{% continue %}{% else %}else{% endfor %}
    {% for i in [1, 2] %}{% if i == 2 %}{% break %}{% endif %}{% else %}else{% endfor %}
    {% for i in 'ab' %}{{ i }}{% for j in [] %}{% else %}{% break %}{% endfor %}{% endfor %}
    {% for i in 'ab' %}{{ i }}{% filter upper %}lost{% continue %}{% endfilter %}{% endfor %}
    {% for i in [1] %}{% break 2 %}{% endfor %}

- title: a jump with no loop to leave is a syntax error
  refused: outside a loop
  lines: |
    {% break %}
    {% if 0 %}{% continue %}{% endif %}
    {% for i in [] %}{% else %}{% break %}{% endfor %}
    {% for i in [1] %}{% macro m() %}{% break %}{% endmacro %}{% endfor %}
    {% for i in [1] %}{% block b %}{% break %}{% endblock %}{% endfor %}

- title: a repeated parameter or keyword is a syntax error
  refused: is repeated
  lines: |
    {% macro m(a, a) %}{% endmacro %}
    {{ dict(a=1, a=2) }}

- title: set assigns names, tuples, blocks and attributes of a namespace
  lines: |
    {% set a = 1 %}{% set a, b = 2, a %}{{ a }}{{ b }}{% set t = 1, %}{{ t }}{% set (x, (y, z)) = 1, 'ab' %}{{ z }}
    {% set é = 1 %}{% set 名前 = 2 %}{{ é + 名前 }}
    {% set a %} x{{ 1 }} {% endset %}[{{ a }}]{% set b | trim | upper %} y {% endset %}[{{ b }}]
    {% set n | length %}abc{% endset %}{{ n + 1 }}{% set a, b %}xy{% endset %}{{ b }}{{ a }}
    {% set a %}{% set inner = 1 %}{% endset %}{{ inner is defined }}
    {% set ns = namespace(n=0) %}{% for i in [1, 2] %}{% set ns.n = ns.n + i %}{% endfor %}{{ ns.n }}
    {% set ns = namespace() %}{% set ns.a, ns.b = 1, 2 %}{% set ns.c %}x{% endset %}{{ ns }}
    {% set d = {} %}{% set d.k %}v{% endset %}{{ d }}{% do d.__setitem__('j', 1) %}{{ d }}
    {% set a = [] %}{% set b = a %}{% do b.append(1), b.append(2) %}{{ a }}
    {% for i in [1, 2] %}{% set l = [] %}{% do l.append(i) %}{{ l }}{% endfor %}
    {% set grid = [[0] * 2] * 2 %}{% do grid[0].append(1) %}{{ grid }}
    {% set n = 2 %}{% set grid = [{}] * n %}{% do grid[0].update(a=1) %}{{ grid }}
    {% set d = {} %}{% set d.k = 1 %}
    {% set missing.k = 1 %}
    {% set l = [] %}{% set l.k %}{% endset %}
    {% set d['k'] = 1 %}
    {% set ns.a.b = 1 %}
    {% set a, b = 1 %}
    {% set a, b = 1, 2, 3 %}
    {% set a, b = [] %}
    {% set true = 1 %}
    {% set 'a' = 1 %}
    {% set a = %}
    {% set a += 1 %}
    {% set a = b = 1 %}
    {% set a %}

- title: a variable belongs to the scope that assigns it
  context: { x: given }
  lines: |
    {{ x }}{% set x = 1 %}{{ x }}
    {% if 1 %}{% set x = 1 %}{% endif %}{{ x }}{% if 0 %}{% set y = 1 %}{% endif %}{{ y is defined }}
    {% if 0 %}{% set x = 1 %}{% endif %}{{ x }}
    {% for i in [1, 2] %}{{ x }}{% set x = i %}{{ x }} {% endfor %}{{ x }}
    {% for i in [1, 2] %}{% if i == 1 %}{% set y = 1 %}{% endif %}[{{ y }}]{% endfor %}
    {% for i in [1] %}[{{ x }}]{% endfor %}{% set x = 1 %}
    {% for i in [1] %}[{{ x }}]{% endfor %}{% if 1 %}{% set x = 1 %}{% endif %}
    {% for x in [1] %}{% endfor %}{{ x }}{% for x in x %}{{ x }}.{% endfor %}
    {% macro m() %}[{{ x }}]{% endmacro %}{{ m() }}{% set x = 1 %}{{ m() }}{% set x = 2 %}{{ m() }}
    {% macro m() %}{% set x = 1 %}{{ x }}{% endmacro %}{{ m() }}{{ x }}
    {% macro m() %}[{{ i }}]{% endmacro %}{% for i in [1] %}{{ m() }}{% endfor %}
    {% set ms = [] %}{% for i in [1, 2] %}{% set j = i %}{% macro m() %}[{{ j }}]{% endmacro %}{% do ms.append(m) %}{{ ms[0]() }}{% endfor %}{{ ms[0]() }}
    {% with x = 1, y = x %}{{ x }}{{ y }}{% set z = 1 %}{% endwith %}{{ x }}{{ z }}
    {% with %}{% set x = 1 %}{% endwith %}{{ x }}{% with (a, b) = (1, 2) %}{{ b }}{% endwith %}
    {% filter upper %}{% set x = 'in' %}{{ x }}{% endfilter %}{{ x }}
    {% autoescape false %}{% set x = 1 %}{% endautoescape %}{{ x }}
    {% set x = none %}{% for i in [1] %}{{ x }}{% block b %}{{ x }}{% endblock %}{% endfor %}
    {% with a %}{% endwith %}
    {% with a = 1 b = 2 %}{% endwith %}
    {% with a = 1, %}{% endwith %}
    {% with a, b = 1 %}{% endwith %}

- title: a macro cannot read the variable of a loop that has ended
  refused: has ended
  lines: |
    {% set ms = [] %}{% for i in [1] %}{% macro m() %}{{ i }}{% endmacro %}{% do ms.append(m) %}{% endfor %}{{ ms[0]() }}

- title: macros bind their arguments as in Jinja2
  lines: |
    {% macro m(a, b=2, c=a) %}{{ [a, b, c] }}{% endmacro %}{{ m(1) }}{{ m(1, c=none) }}{{ m(b=0, a=5) }}{{ m() }}
    {% macro m(a=b, b=1) %}{{ [a, b] }}{% endmacro %}{{ m() }}{{ m(b=2) }}
    {% macro m(l=[]) %}{% do l.append(1) %}{{ l }}{% endmacro %}{{ m() }}{{ m() }}
    {% macro m(a=1) %}{{ a is defined }}{% endmacro %}{{ m(missing) }}
    {% macro m(a) %}{{ varargs }}{{ kwargs }}{% endmacro %}{{ m(1) }}{{ m(1, 2, 3, z=1, y=2) }}{{ m(1, a=2) }}
    {% macro m(kwargs, varargs=2) %}{{ kwargs }}{{ varargs }}{% endmacro %}{{ m(1) }}
    {% macro m(a, b) %}{{ kwargs }}{{ caller }}{% endmacro %}{{ [m, m.name, m.arguments, m.catch_kwargs, m.catch_varargs, m.caller] }}
    {% macro f(n) %}{{ n }}{{ f(n - 1) if n }}{% endmacro %}{{ f(3) }}{{ f(100)|length }}
    {% macro a() %}{{ b() }}{% endmacro %}{% macro b() %}b{% endmacro %}{{ a() }}
    {% macro outer(x) %}{% macro inner(y) %}{{ x }}{{ y }}{% endmacro %}{{ inner(2) }}{% endmacro %}{{ outer(1) }}{{ inner is defined }}
    {% macro m() %}1{% endmacro %}{{ m() + m() }}{{ m() is string }}{% set alias = m %}{{ alias() }}{{ {'k': m}.k() }}
    {% macro m(a) %}{% endmacro %}{{ m(1, 2) }}
    {% macro m(a) %}{% endmacro %}{{ m(b=1) }}
    {% macro m(a) %}{% endmacro %}{{ m(1, a=1) }}
    {% macro m(a) %}{{ a.b }}{% endmacro %}{{ m() }}
    {% macro m() %}{% set varargs = 1 %}{{ varargs }}{% endmacro %}{{ m(1) }}
    {% macro m() %}{{ m() }}{% endmacro %}{{ m() }}
    {{ m() }}{% macro m() %}{% endmacro %}
    {% macro m %}{% endmacro %}
    {% macro m(a=1, b) %}{% endmacro %}
    {% macro m(a,) %}{% endmacro %}
    {% macro m(*args) %}{% endmacro %}
    {% macro m(1) %}{% endmacro %}
    {% macro none() %}{% endmacro %}
    {% macro m() %}{% endmacro m %}

- title: a call block is given to the macro as caller
  lines: |
    {% macro m() %}<{{ caller() }}{{ caller() }}>{% endmacro %}{% for i in [1, 2] %}{% call m() %}{{ i }}{{ loop.last }}{% endcall %}{% endfor %}
    {% macro m(l) %}{% for i in l %}{{ caller(i) }}{{ caller(i, b=0) }}{% endfor %}{% endmacro %}{% call(a, b=9) m([1, 2]) %}{{ a }}{{ b }} {% endcall %}
    {% macro m() %}{{ caller is defined }}{{ caller }}{% endmacro %}{{ m() }}{% call m() %}{% endcall %}
    {% macro m(caller=none) %}{{ caller() if caller else 'alone' }}{% endmacro %}{{ m() }}{% call m() %}x{% endcall %}
    {% macro m() %}{{ kwargs|list }}{% endmacro %}{% call m() %}{% endcall %}
    {% macro a() %}({{ caller() }}){% endmacro %}{% macro b() %}{% set c = caller %}{% call a() %}{{ c() }}{% endcall %}{% endmacro %}{% call b() %}x{% endcall %}
    {% macro a() %}({{ caller() }}){% endmacro %}{% macro b() %}{% call a() %}{{ caller() }}{% endcall %}{% endmacro %}{% call b() %}x{% endcall %}
    {% macro m() %}{{ caller() }}{% endmacro %}{{ m() }}
    {% macro m() %}{% endmacro %}{% call m() %}{% endcall %}
    {% macro m() %}{{ caller(1) }}{% endmacro %}{% call m() %}{% endcall %}
    {% macro m(caller) %}{{ caller() }}{% endmacro %}
    {% call dict() %}{% endcall %}
    {% call m %}{% endcall %}
    {% call m()|upper %}{% endcall %}

- title: a filter block filters its text
  lines: |
    {% filter upper %}a{{ 'b' }}{% filter replace('c', 'd')|center(5) %}c{% endfilter %}{% endfilter %}
    {% filter replace('a', b) %}a{% set b = 'x' %}{% endfilter %}
    {% filter length %}abc{% endfilter %}
    {% filter nope %}{% endfilter %}
    {% filter %}{% endfilter %}
    {% filter upper is string %}{% endfilter %}

- title: with autoescape on, values are escaped once
  options: { autoescape: true }
  context: { x: '<a href=''x''>&"', flag: true, unset: false }
  lines: |
    <b>{{ x }}{{ x|safe }}{{ x|e }}{{ [x] }}{{ 1 }}{{ none }}
    {{ x ~ '<'|safe }}|{{ '<' ~ '<'|safe }}|{{ '<'|safe + x }}|{{ x + '<'|safe }}|{{ ('<'|safe) * 2 }}|{{ '<%s'|safe % x }}
    {% macro m(a) %}<{{ a }}>{% endmacro %}{{ m(x) }}{{ m(m('&')) }}{{ m(1) is escaped }}
    {% macro m() %}<{{ caller() }}>{% endmacro %}{% call m() %}<{{ x }}{% endcall %}
    {% set a %}<{{ x }}{% endset %}{{ a }}{% set n | length %}ab{% endset %}{{ [n] }}
    {% filter upper %}<{{ x }}{% endfilter %}{% filter replace('a', '<') %}a{% endfilter %}{% filter striptags %}&lt;{% endfilter %}
    {% autoescape false %}{{ x }}{% autoescape true %}{{ x }}{% endautoescape %}{{ x }}{% endautoescape %}{{ x }}
    {% autoescape unset %}{{ x }}{{ '<' }}{% endautoescape %}{% autoescape flag %}{{ x }}{{ x ~ '<'|safe }}{% endautoescape %}
    {% macro m() %}<{{ x }}{% endmacro %}{% autoescape false %}{{ m() }}{{ m() is escaped }}{% endautoescape %}
    {% autoescape false %}{% block b %}{{ x }}{% endblock %}{% endautoescape %}{{ self.b() }}
    {% for i in [[[]]] recursive %}<{{ loop(i) }}>{% endfor %}
    {% autoescape %}{% endautoescape %}
    {{ x|safe + 1 }}

- title: with autoescape off, only a block that asks is escaped
  context: { x: "<", flag: true }
  lines: |
    {{ x }}{% autoescape true %}{{ x }}{{ [x, x|safe]|join }}{% endautoescape %}{{ x|e ~ x }}{{ x|e + x }}
    {% autoescape flag %}{{ x }}{{ '<' }}{{ '<'|upper }}{% set a %}<{% endset %}{{ a }}{% endautoescape %}
