- title: A value is a template, which keeps its type if it prints one thing
  defaults: |
    a: 1
    no_: false
    nothing:
    list: [1, 2]
    map: { k: v }
    half: 0.5
    whole: 2.0
    day: 2024-01-02
    b: "{{ a }}"
    c: "{{ b }}"
    flag: "{{ no_ }}"
    empty: "{{ nothing }}"
    same_list: "{{ list }}"
    same_map: "{{ map }}"
    spaced: " {{ a }}"
    twice: "{{ a }}{{ a }}"
    digits: "{{ '1' }}"
    looks_like_list: "[{{ a }}]"
    chosen: "{% if a %}{{ list }}{% endif %}"
    unchosen: "{% if no_ %}x{% endif %}"
    blank: "{{ '' }}"
    with_blank: "{{ '' }}{{ list }}"
    with_none: "{{ nothing }}{{ list }}"
    block: |
      {{ list }}
    text_block: |
      {{ 'x' }}
    two_newlines: "{{ list }}\n\n"
    commented: "{# why #}{{ a }}"
    assigned: "{% set x = [a] %}{{ x }}"
    looped: "{% for i in [7] %}{{ i }}{% endfor %}"
    looped_twice: "{% for i in list %}{{ i }}{% endfor %}"
    pair: "{{ (1, 2) }}"
    same_day: "{{ day }}"
    same_whole: "{{ whole }}"
    numbers: "{{ range(3) }}"
    raw: "{% raw %}{{ a }}{% endraw %}"
    from_raw: "{{ raw }}"
    braces: "{{ '{{' }} a {{ '}}' }}"
    no_else: "{{ 'x' if no_ }}"
    headed: "#jinja2: variable_start_string: '<<', variable_end_string: '>>'\n<< a >> {{ a }}"
  expressions: |
    b
    c + 1
    b | type_debug
    'on' if flag else 'off'
    empty is none
    same_list + [3]
    same_map.k
    spaced | type_debug
    twice | type_debug
    digits | type_debug
    looks_like_list | type_debug
    chosen | type_debug
    unchosen | type_debug
    unchosen | length
    blank | type_debug
    with_blank | type_debug
    with_none | type_debug
    block | type_debug
    text_block | to_json
    two_newlines | to_json
    commented | type_debug
    assigned[0]
    looped | type_debug
    looped_twice | type_debug
    pair
    pair | type_debug
    same_day.year
    same_whole
    numbers | list
    numbers | type_debug
    raw
    from_raw
    braces
    no_else
    no_else is defined
    no_else | default('d')
    headed
    '{{ a }}'
    '{{ a }}' | upper
    b + 'x'
    twice + 1
    flag.x
    same_list[5]
- title: Values are evaluated at any depth, and only when they are read
  defaults: |
    a: 1
    deep: { list: [{ x: "{{ a }}" }, ["{{ a + 1 }}"]], "{{ a }}": key }
    partly: { good: 1, bad: "{{ nowhere }}", worse: "{{ 1 / 0 }}", worst: "{{ a b }}" }
    items_: [1, "{{ nowhere }}", 3]
    own: { base: /srv, logs: "{{ own.base }}/logs", old: "{{ own.logs }}/old" }
    own_list: [x, "{{ own_list[0] }}y"]
    base: { root: /opt, bin: "{{ merged.root }}/bin" }
    merged: "{{ base | combine({'root': '/usr'}) }}"
    anchored: &shared { x: "{{ a }}" }
    aliased: *shared
    pointer: "{{ partly }}"
  expressions: |
    deep
    deep.list[1][0]
    deep | to_json
    partly.good
    partly.bad
    partly.worse
    partly.worst
    partly
    partly | length
    partly.keys()
    partly | list
    partly.values()
    partly.items() | length
    partly | dict2items | length
    partly | to_json
    'bad' in partly
    partly.bad is defined
    partly.worse is defined
    partly.bad | default('d')
    partly.worse | default('d')
    partly.worst | default('d')
    partly.get('good')
    partly.get('bad', 'd')
    partly.get('bad') | default('d')
    (partly | combine({'bad': 2})).bad
    partly.copy().good
    pointer.good
    items_[0]
    items_[1]
    items_[2:]
    items_ | length
    items_ | first
    items_ | join(',')
    items_ | join(',') | default('d')
    items_ | list | default('d')
    items_ | select('defined')
    items_ | map('default', 0)
    items_ | reject('undefined') | sum
    items_ | sort
    (items_ + [4]) | length
    3 in items_
    items_ == []
    own.old
    own
    own_list
    merged.bin
    merged
    aliased.x
    [anchored, aliased] | to_yaml
  lines: |
    {% for key in partly %}{{ key }} {% endfor %}
    {% for item in items_ %}{{ item | default('-') }}{% endfor %}
    {% for item in items_ %}{{ item }}{% endfor %}
    {% for key, value in partly.items() %}{{ key }}{% endfor %}
    {% set x = partly.worse %}unused
    {% if partly.worse %}x{% endif %}
- title: A value that depends on itself is an error
  defaults: |
    self_: "{{ self_ }}"
    ping: "{{ pong }}"
    pong: "x{{ ping }}"
    guarded: "{{ guarded | default(1) }}"
    inner: { a: "{{ inner.b }}", b: "{{ inner.a }}", c: 3 }
    whole: { a: "{{ whole }}" }
  expressions: |
    self_
    ping
    ping is defined
    ping | default(1)
    guarded
    inner.a
    inner.c
    whole
- title: A value sees the variables of its reader, and not what the template has set
  defaults: |
    a: 1
    b: "{{ a }}"
    local: "{{ x }}"
    where: "{{ template_path }} {{ role_name }}"
    from_loop: "{{ _case is number }}"
    list: [1]
    copy: "{{ list }}"
    grower: "{% set _ = list.append(9) %}{{ list }}"
    map: { inner: [1] }
  lines: |
    {% set a = 2 %}{{ a }} {{ b }}
    {% set x = 2 %}{{ local }}
    {% for x in [1] %}{{ local }}{% endfor %}
    {{ where }} {{ from_loop }}
    {% set _ = list.append(2) %}{{ list }} {{ copy }}
    {{ list }}.
    {% set _ = copy.append(2) %}{{ list }} {{ copy }}
    {{ grower }} {{ list }} {{ grower }}
    {% set _ = map.inner.append(2) %}{{ map }}.
    {% set _ = map.update({'n': b}) %}{{ map }}.
    {{ list }}{% set _ = list.append(2) %}.
    {% set l = [1] %}{{ l }}{% set _ = l.append(2) %}.
    {% set l = [] %}{% set d = {} %}{% set _ = d.update({'k': l}) %}{% set _ = l.append(1) %}{{ d }}.
    {% set l = [] %}{% macro add(to) %}{% set _ = to.append(1) %}{% endmacro %}{{ add(l) }}{{ l }}.
    {% macro add(to) %}{% set _ = to.append(2) %}{% endmacro %}{{ add(list) }}{{ list }}.
    {% set l = [] %}{% macro add() %}{% set _ = l.append(1) %}{% endmacro %}{{ add() }}{{ l }}.
    {% set d = {} %}{% set _ = d.setdefault('k', []).append(1) %}{{ d }}.
    {% set d = {'k': []} %}{% set _ = d.get('k').append(1) %}{% set _ = d['k'].append(2) %}{{ d }}.
    {% set d = {'k': []} %}{% for k, v in d.items() %}{% set _ = v.append(1) %}{% endfor %}{{ d }}.
    {% set l = [] %}{% set m = l | default([]) %}{% set _ = m.append(1) %}{{ l }} {{ m }}
    {% set m = list | default([]) %}{% set _ = m.append(2) %}{{ list }} {{ m }}
    {% set n = namespace(l=[]) %}{% for i in [1, 2] %}{% set _ = n.l.append(i) %}{% endfor %}{{ n.l }}.
    {% set l = [3, 1] %}{{ l.sort() }}{{ l }}{{ l.pop() }}
- title: In a value's braces a backslash stands for itself, and in a file it escapes
  defaults: |
    swapped: '{{ "ab" | regex_replace("(a)(b)", "\2\1") }}'
    doubled: '{{ "ab" | regex_replace("(a)(b)", "\\2\\1") }}'
    newline: '{{ ["a", "b"] | join("\n") }}'
    real_newline: "{{ ['a', 'b'] | join('\n') }}"
    in_statement: '{% set s = "a\tb" %}{{ s }}'
    quoted: '{{ "a\"b" }}'
    outside: 'a\n{{ 1 }}'
  expressions: |
    swapped
    doubled
    newline
    real_newline
    in_statement
    quoted
    outside
    ['a', 'b'] | join('\n')
    'ab' | regex_replace('(a)(b)', '\\2\\1')
- title: What is marked unsafe is never evaluated
  defaults: |
    a: 1
    text: !unsafe "{{ a }}"
    through: "{{ text }}"
    joined: "{{ text }} {{ a }}"
    list: !unsafe ["{{ a }}", { k: "{{ a }}" }]
    map: { safe: "{{ a }}", not_safe: !unsafe "{% if %}" }
    number: !unsafe 12
  expressions: |
    text
    through
    joined
    list
    map
    text | upper
    number | type_debug
    lookup('vars', 'text')
    text.missing
