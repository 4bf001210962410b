- title: The output ends with at least as many newlines as the template
  defaults: "v: { a: 1 }\nline: \"x\\n\"\nnothing:\n"
  cases:
    - ""
    - "\n"
    - "a"
    - "a\n\n"
    - "{{ 'a' }}"
    - "{{ 'a' }}\n"
    - "{{ 'a' }}\n\n\n"
    - "{{ line }}\n"
    - "{{ line }}\n\n"
    - "{{ line }}{{ line }}"
    - "{{ v | to_nice_yaml }}\n"
    - "a{% if true %}b{% endif %}\n"
    - "a{% if true %}b{% endif %}\n\n"
    - "{% if true %}\na\n{% endif %}\n"
    - "{% if false %}\na\n{% endif %}\n"
    - "{% if false %}\na\n{% endif %}\n\n"
    - "{% if false %}\na\n{% endif %}\n\n\n"
    - "{# only this #}\n"
    - "{{ '' }}\n"
    - "{{ nothing }}\n"
    - "{{ 'a' -}}\n\n"
    - "a\r\nb\r\n"
    - "a\r\n{{ 'b' }}\r\n"
    - "a\r\n{{ 'b' }}\r\n\r\n"
    - "a\r{{ 'b' }}\r"
    - "\uFEFFa {{ 1 }}\n"
    - "\uFEFFa\n"
    - "  {% if true %}\n  a\n  {% endif %}\n"
- title: A template that prints one value that is no text gives that value, without a newline
  defaults: "v: { a: 1 }\nday: 2024-01-02\n"
  cases:
    - "{{ 1 }}\n"
    - "{{ 1 }}\n\n"
    - "{{ true }}\n"
    - "{{ 1.0 }}\n"
    - "{{ v }}\n"
    - "{{ [v, (1, 2)] }}\n"
    - "{{ day }}\n"
    - "{{ v.keys() }}\n"
    - "{{ range(2) }}\n"
    - "{{ namespace() }}\n"
    - "{{ 'a' | safe }}\n"
    - "{% if true %}\n{{ v }}{% endif %}\n"
    - "{% for i in [1] %}{{ i }}{% endfor %}\n"
    - "{\"a\": {{ 1 }}}\n"
    - "[{{ 1 }},2]\n"
- title: None prints as nothing, tuples as lists, and iterators are lists
  defaults: "v:\nl: [1]\nd: { a: 1 }\n"
  expressions: |
    v
    none
    [none]
    v ~ 'x'
    v | string
    [v, 1] | join(',')
    '%s' % v
    (1, 2)
    (1, (2,))
    (1, 2) | string
    (1, 2) ~ ''
    {'a': (1,)}
    'yes' if l | select('eq', 9) else 'no'
    l | select('eq', 1)
    l | map('string')
    l | map('string') | length
    l | map('string') + ['x']
    (l | reverse)[0]
    l | zip(l)
    l | zip(l) | string
    l | unique | last
    l | batch(1)
    l | slice(2)
    d.keys()
    d.values()
    d.items()
    d.items() | string
    d.keys()[0]
    d.keys() + ['b']
    d.keys() == ['a']
    d | dictsort
    d | items
    [d] | groupby('a')
    ([d] | groupby('a'))[0].grouper
    range(3)
    range(3) | list
    range(3)[1]
    range(3) | reverse
    range(3) + [1]
    l | select('eq', 1) | type_debug
    d.keys() | type_debug
    '<' | e
    ['<' | e]
    d | tojson
    l | map('string') | to_json
    (1, 2) | to_yaml
    [l, l] | to_yaml
    d.keys() - ['a']
    v | length
    v + 1
    v.a
- title: A macro or a block gives a value as a template does
  lines: |
    {% macro m() %}{% endmacro %}{{ m() is none }}.
    {% macro m() %}{% endmacro %}[{{ m() }}]
    {% macro m() %}{% endmacro %}[{{ m() | trim }}]
    {% macro m() %}{% endmacro %}[{{ m() | indent(2) }}]
    {% macro m() %}{% endmacro %}[{{ m() ~ 'x' }}]
    {% macro m() %}{% endmacro %}[{{ m() + 'x' }}]
    {% macro m() %}{{ 1 }}{% endmacro %}[{{ m() + 1 }}]
    {% macro m() %}{{ 1 }} {% endmacro %}[{{ m() + 1 }}]
    {% macro m() %}{{ [1] }}{% endmacro %}[{{ m() | type_debug }}]
    {% macro m() %}{{ none }}{{ (1, 2) }}x{% endmacro %}[{{ m() }}]
    {% macro m() %}{{ false }}{% endmacro %}{% if m() %}yes{% else %}no{% endif %}
    {% macro m() %}<{{ caller() }}>{% endmacro %}{% call m() %}{% endcall %}
    {% macro m() %}{{ caller() + 1 }}{% endmacro %}{% call m() %}{{ 1 }}{% endcall %}.
    {% macro m(n) %}{{ n }}{% if n %}{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(2) }}
    {% macro m() %}{{ varargs }}{{ kwargs }}{% endmacro %}{{ m(1, a=2) }}
    {% macro m() %}{{ m() }}{% endmacro %}{{ m() }}
    {% macro m() %}{% endmacro %}{{ m(1) }}
    {% set x %}{% endset %}{{ x is none }}.
    {% set x %}{{ 1 }}{% endset %}{{ x | type_debug }}.
    {% set x %}{{ 1 }}{{ 2 }}{% endset %}{{ x | type_debug }}.
    {% set x | upper %}a{% endset %}{{ x }}.
    {% set x | upper %}{% endset %}{{ x }}.
    {% filter upper %}a{{ 1 }}{% endfilter %}.
    {% filter upper %}{% endfilter %}.
    {% filter length %}abc{% endfilter %}.
    {% filter indent(2) %}{% endfilter %}.
    {% filter indent(2) %}{{ 1 }}{% endfilter %}.
    {% block b %}{{ 1 }}{% endblock %} {{ self.b() + 1 }}
    {% for x in [[1, [2]]] recursive %}{% if x is number %}{{ x }}{% else %}<{{ loop(x) }}>{% endif %}{% endfor %}
    {% for x in [[]] recursive %}<{{ loop(x) }}>{% endfor %}
    {% for x in 'ab' %}{{ loop.cycle(1, none) }}{{ loop.changed(x) }}{% endfor %}
    {% for x in 'ab' %}{{ loop.previtem | default('-') }}{% endfor %}
    {% for x in 'ab' %}{{ loop.previtem }}{% endfor %}
    {% set j = joiner() %}{{ j() }}a{{ j() }}b
    {% with a = 1 %}{{ a }}{% endwith %}.
- title: The first line can set the syntax
  cases:
    - "#jinja2: lstrip_blocks: True\n  {% if true %}\n  a\n  {% endif %}\n"
    - "#jinja2:lstrip_blocks:True,trim_blocks:False\n  {% if true %}\n  a\n  {% endif %}\n"
    - "#jinja2: trim_blocks: False\r\n{% if true %}\r\na{% endif %}\r\n"
    - "#jinja2: variable_start_string: '[%', variable_end_string: \"%]\"\n[% 1 %] {{ 1 }}\n"
    - "#jinja2: block_start_string: '<%', block_end_string: '%>'\n<% if true %>{% x %}<% endif %>\n"
    - "#jinja2: comment_start_string: '<#', comment_end_string: '#>'\n${#a} <# no #>\n"
    - "#jinja2: line_statement_prefix: '%'\n% if true\na\n% endif\n"
    - "#jinja2: line_comment_prefix: '##'\na ## no\n"
    - "#jinja2: line_statement_prefix: None\na\n"
    - "#jinja2: newline_sequence: '\\r\\n'\na\nb\n"
    - "#jinja2: keep_trailing_newline: True\n{{ 1 }}\n"
    - "#jinja2: trim_blocks: True\n"
    - "#jinja2: trim_blocks: True\n\n"
    - "#jinja2: trim_blocks: True\n{{ 1 }}\n"
    - "#jinja2: trim_blocks: True"
    - "#jinja2:\na\n"
    - "#jinja2: trim_blocks: True,\na\n"
    - "#jinja2: trim_blocks: true\na\n"
    - "#jinja2: trim_blocks: \"True\"\na\n"
    - "#jinja2: lstrip_blocks: \"false\"\na\n"
    - "#jinja2: trim_blocks: 1\na\n"
    - "#jinja2: trim_blocks\na\n"
    - "#jinja2: autoescape: True\na\n"
    - "#jinja2: newline_sequence: 'x'\na\n"
    - "#jinja2: variable_start_string: '{%'\na\n"
    - "#jinja2: variable_start_string: [[\na\n"
    - "# jinja2: trim_blocks: False\n{% if true %}\na{% endif %}\n"
    - "\n#jinja2: trim_blocks: False\n{% if true %}\na{% endif %}\n"
- title: The task's options apply to its file, and not to values
  defaults: "a: 1\nb: \"{{ a }} [[ a ]]\"\nlines: \"{{ a }}\\n{{ a }}\"\n"
  options: { variable_start_string: "[[", variable_end_string: "]]", lstrip_blocks: true, newline_sequence: "\r\n" }
  files: { roles/r/templates/part: "[[ a ]]\n  {% if a %}x{% endif %}\n" }
  cases:
    - "[[ b ]] {{ a }}\n"
    - "[[ lines ]]\n\n"
    - "  {% if true %}\na\n  {% endif %}\n"
    - "{{ a }}\nno template\n"
    - "{% include 'part' %}\n"
    - "#jinja2: lstrip_blocks: False\n  {% if true %}[[ a ]]{% endif %}\n"
    - "[[ nowhere ]]"
- title: Other templates are found in the role, beside the playbook and beside the template
  defaults: "a: 1\nb: \"{{ a }}\"\nlist: [1]\n"
  files:
    roles/r/templates/p.j2: "x\n"
    roles/r/templates/sub/q.j2: "{{ b }}{% include 'p.j2' %}\n"
    roles/r/templates/number.j2: "{{ a }}\n"
    roles/r/templates/local.j2: "{{ x }}{% set _ = l.append(2) %}{% set _ = list.append(2) %}"
    roles/r/templates/headed.j2: "#jinja2: trim_blocks: False\n{% if a %}\ny{% endif %}"
    roles/r/templates/marked.j2: "\uFEFFx"
    roles/r/templates/macros.j2: "{% set seen = [] %}{% macro m() %}{{ b | default('-') }}{{ lookup('vars', 'a') }}{{ seen.append(1) }}{{ seen }}{% endmacro %}text"
    roles/r/templates/base.j2: "<{% block b %}base{% endblock %}>\n"
    roles/r/templates/bad.j2: "{{ nowhere }}"
    roles/r/in-role: role
    roles/r/files/in-files: files
    roles/r/tasks/in-tasks: tasks
    templates/p.j2: hidden
    templates/shared: shared
    beside: beside
  lines: |
    [{% include "p.j2" %}]
    [{% include "templates/p.j2" %}]
    [{% include "./p.j2" %}]
    [{% include "/p.j2" %}]
    [{% include "sub/q.j2" %}]
    [{% include "sub/../p.j2" %}]
    [{% include "q.j2" %}]
    [{% include "in-role" %}]
    [{% include "in-files" %}]
    [{% include "files/in-files" %}]
    [{% include "in-tasks" %}]
    [{% include "shared" %}]
    [{% include "beside" %}]
    [{% include "absent" %}]
    [{% include "absent" ignore missing %}]
    [{% include ["absent", "p.j2"] %}]
    [{% include "p.j2" without context %}]
    [{% include "headed.j2" %}]
    [{% include "marked.j2" %}]
    [{% include "bad.j2" %}]
    {% set x = 1 %}{% set l = [1] %}{% include "local.j2" %}{{ l }}{{ list }}
    {% set n %}{% include "number.j2" %}{% endset %}{{ n | type_debug }}.
    {% import "macros.j2" as lib %}{{ lib.m() }}{{ lib.m() }}
    {% import "macros.j2" as lib with context %}{{ lib.m() }}
    {% from "macros.j2" import m %}{{ m() }}
    {% from "macros.j2" import other %}{{ other() }}
    {% import "macros.j2" as lib %}[{{ lib }}]
    {% extends "base.j2" %}{% block b %}{{ b }} {{ super() }}{% endblock %}
    {% extends "absent" %}
- title: What Ansible renders in its own way is refused
  refused: not supported
  lines: |
    {% autoescape true %}{{ '<' }}{% endautoescape %}
    {{ ansible_play_hosts }}
    {{ ansible_play_batch | default([]) }}
    {{ role_names is defined }}
    {{ hostvars.web1 }}
    {{ vars.ansible_forks }}
    {{ lookup('varnames', '^ansible_') }}
    {{ lookup('random_choice', 1) }}
    {{ lookup('random_choice', 1, errors='ignore') }}
    {{ lookup('password', 'absent') | length }}
