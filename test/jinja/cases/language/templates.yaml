- title: a template takes the blocks of those it extends
  context: { x: given, name: base, items: [1, 2] }
  templates:
    base: "<{% block a %}A{% block inner %}I{% endblock %}{% endblock %}|{% block b %}B{{ x }}{% endblock b %}>"
    middle: "{% extends 'base' %}{% block a %}m({{ super() }}){% endblock %}"
    sets: "{% set x = 'parent' %}{% block a %}{% endblock %}{{ y }}"
    loop: "{% for i in items %}{% block plain %}[{{ i }}]{% endblock %}{% block scoped scoped %}{% endblock %}{% endfor %}"
    needs: "{% block r required %} {# none #} {% endblock %}"
    passes: "{% extends 'needs' %}"
    part: "P"
    circle: "{% extends 'circle' %}"
    broken: "\n{% if %}"
  lines: |
    {% extends 'base' %}
    {% extends 'base' %}dropped{{ 1 / 0 }}{% block b %}b{% endblock %}{% block unused %}u{% endblock %}
    before {% extends name %}{% block inner %}i{{ super() }}{% endblock %}
    {% extends 'middle' %}{% block a %}c({{ super() }}){{ super.super() }}{% endblock %}
    {% extends 'base' %}{% set x = 'child' %}
    {% extends 'sets' %}{% set x = 'child' %}{% set y = 'y' %}{% block a %}{{ x }}{% endblock %}
    {% extends 'base' %}{% macro m() %}M{% endmacro %}{% set s %}S{% endset %}{% block b %}{{ m() }}{{ s }}{% endblock %}
    {% extends 'base' %}{% block a %}{% set x = 1 %}{{ self.b() }}{{ self['b']() }}{% endblock %}
    {% if x %}{% extends 'base' %}{% endif %}own{% block b %}b{% endblock %}
    {% if not x %}{% extends 'base' %}{% endif %}own{% block b %}b{% endblock %}
    {% if not x %}{% extends 'base' %}{% else %}{% extends 'middle' %}{% endif %}
    {% extends 'middle' if x else 'base' %}
    {% extends 'base' %}{% if false %}{% block b %}still{% endblock %}{% endif %}
    {% extends 'base' %}{% include 'part' %}{% filter upper %}f{% endfilter %}{% for i in items %}{% block z %}z{% endblock %}{% endfor %}
    {% extends 'loop' %}{% block scoped %}{{ i }}{{ loop.index }}{% endblock %}
    {% extends 'passes' %}{% block r %}given{% endblock %}
    {% block a %}a{% endblock %}{{ self.a() }}{{ self }}{{ self.nope is defined }}{{ super is defined }}
    {% block a %}[{{ y }}]{% endblock %}{% set y = 1 %}{{ self.a() }}
    {% extends 'needs' %}
    {% extends 'passes' %}
    {% block r required %}text{% endblock %}
    {% block r required scoped %}{% endblock %}
    {% extends 'absent' %}
    {% extends missing %}
    {% extends none %}
    {% extends ['base'] %}
    {% extends 'broken' %}
    {% extends 'circle' %}
    {% extends 'base' %}{% extends 'middle' %}
    {% for i in items %}{% extends 'base' %}{% endfor %}
    {% block a %}{% extends 'base' %}{% endblock %}
    {% block a %}{% endblock %}{% block a %}{% endblock %}
    {% block a %}{{ super() }}{% endblock %}
    {% block a %}{{ self.a() }}{% endblock %}
    {% block a %}{% endblock %}{{ self.a(1) }}
    {% block a %}{% endblock b %}
    {% block a-b %}{% endblock %}
    {% block 'a' %}{% endblock %}
    {% extends %}

- title: include renders another template, with the variables in sight
  context: { x: given, names: [absent, show] }
  templates:
    show: "[{{ x }}{{ i }}]\n"
    sets: "{% set x = 'inner' %}{% include 'show' %}"
    index: "{{ loop.index }}"
    child: "{% extends 'base' %}{% block b %}c{{ i }}{% endblock %}"
    base: "<{% block b %}{% endblock %}>"
    count: "{{ i }}{% if i %}{% with i = i - 1 %}{% include 'count' %}{% endwith %}{% endif %}"
    wants: "{% include 'absent' %}"
    forever: "{% include 'forever' %}"
    calls: "{{ m() }}"
  lines: |
    {% include 'show' %}{% include 'show' with context %}{% include 'show' without context %}
    {% for i in [1, 2] %}{% include 'show' %}{% endfor %}{% set x = none %}{% include 'sh' ~ 'ow' %}
    {% include 'sets' %}{{ x }}
    {% include 'show' %}{% set x = 1 %}
    {% macro m(i) %}{% include 'show' %}{% endmacro %}{{ m(5) }}
    {% macro m() %}M{% endmacro %}{% include 'calls' %}
    {% for i in [7] %}{{ loop.first }}{% include 'index' %}{% endfor %}
    {% set i = 3 %}{% include 'count' %}{% include 'child' %}{% block b %}own{% endblock %}
    {% include names %}{% include ('absent', missing, 'show') %}
    {% include 'absent' ignore missing %}{% include ['a', 'b'] ignore missing without context %}{% include [] ignore missing %}{% include none ignore missing %}.
    {% filter upper %}{% include 'show' %}{% include 'base' without context %}{% endfilter %}
    {% for i in [7] %}{% include 'index' %}{% endfor %}
    {% include 'absent' %}
    {% include ['a', 'b'] %}
    {% include [] %}
    {% include missing %}
    {% include missing ignore missing %}
    {% include 'wants' ignore missing %}
    {% include 'forever' %}
    {% include 'show' with %}
    {% include 'show' with context ignore missing %}
    {% include %}

- title: an include that Jinja2 turns into the address of a generator is refused
  refused: without context
  templates: { part: P }
  lines: |
    {% macro m() %}{% include 'part' without context %}{% endmacro %}{{ m() }}

- title: import gives what another template defines at its top level
  context: { x: given }
  templates:
    lib: "body{% macro m() %}[{{ x }}{{ i }}]{% endmacro %}{% set v = 1 %}{% set _hidden = 2 %}{% set log = [] %}{% for i in [1] %}{% set inner = 1 %}{% endfor %}"
    relay: "{% import 'lib' as lib %}{% from 'lib' import v %}{% set again = v %}{% macro m() %}{{ lib.m() }}{% endmacro %}"
    child: "{% extends 'lib' %}{% set own = 3 %}"
    wraps: "{% macro w() %}<{{ caller() }}>{% endmacro %}"
    circle: "{% import 'circle' as c %}"
  lines: |
    {% import 'lib' as l %}{{ l.m() }}{{ l.v }}{{ l['v'] }}[{{ l._hidden }}{{ l.inner }}{{ l.x }}]{{ l }}{{ [l] }}
    {% import 'lib' as l with context %}{{ l.m() }}{% import 'lib' as k without context %}{{ k.m() }}
    {% from 'lib' import m, v as w %}{{ m() }}{{ w }}{{ v }}
    {% for i in [1] %}{% from 'lib' import m with context %}{{ m() }}{% endfor %}{{ m is defined }}
    {% from 'lib' import m, with context %}{% set x = 'later' %}{{ m() }}
    {% from 'lib' import nope %}{{ nope is defined }}
    {% import 'lib' as a %}{% import 'lib' as b %}{% import 'lib' as c with context %}{% do a.log.append(1) %}{{ b.log }}{{ c.log }}
    {% import 'relay' as r with context %}{{ [r.lib is defined, r.v is defined, r.again] }}{{ r.m() }}
    {% import 'child' as c %}{{ c.own }}{{ c.v }}
    {% import 'wraps' as w %}{% block b %}{% call w.w() %}{{ x }}{% endcall %}{% endblock %}
    {% from 'lib' import nope %}{{ nope() }}
    {% import 'lib' as l %}{{ l.nope() }}
    {% import 'lib' as l %}{{ l() }}
    {% from 'lib' import _hidden %}
    {% import 'absent' as a %}
    {% from missing import a %}
    {% import 'circle' as c %}
    {% import 'lib' %}
    {% import 'lib' as a.b %}
    {% from 'lib' import %}
    {% from 'lib' import m, %}
    {% from 'lib' import m v %}
    {% from 'lib' import * %}

- title: a template cannot be loaded without a loader
  lines: |
    {% include 'a' %}
    {% include 'a' ignore missing %}
