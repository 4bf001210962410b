- title: an undefined value is empty and false, and fails at anything more
  options: { undefined: Undefined }
  context: &context { d: { a: 1 }, l: [1] }
  lines: &lines |
    {{ u }}
    {{ d.u }}|{{ d[1] }}|{{ l[5] }}|{{ none.u }}|{{ ('a'|safe).u }}
    {{ u is defined }}{{ u is undefined }}{{ u|default('d') }}{{ d.u|default('d') }}{{ [u] }}
    {{ u.a.b|default('d') }}
    {{ u['a'] }}
    {{ u() }}
    {% if u %}a{% else %}b{% endif %}
    {{ u or 'x' }}
    {% for i in u %}a{% else %}b{% endfor %}
    {{ u|length }}
    {{ u == u }}{{ u != 1 }}{{ none == u }}
    {{ 1 in u }}
    {{ u in l }}
    {{ u in d }}
    {{ u ~ 'a' }}
    {{ u + 1 }}
    {{ 'a' + u }}
    {{ 2 * u }}
    {{ -u }}
    {{ u < 1 }}
    {{ 1 >= u }}
    {{ '%s' % u }}
    {{ 1 if false }}
    {% set a = u %}{% macro m(p) %}{% endmacro %}{{ m(u) }}fine
    {% macro m(p) %}{{ p }}{% endmacro %}{{ m() }}
    {% for i in [1] %}{{ loop.previtem }}{% endfor %}

- title: ChainableUndefined also has undefined attributes and items
  options: { undefined: ChainableUndefined }
  context: *context
  lines: *lines

- title: DebugUndefined prints what is missing
  options: { undefined: DebugUndefined }
  context: *context
  lines: *lines

- title: StrictUndefined can only be tested for, replaced or passed on
  options: { undefined: StrictUndefined }
  context: *context
  lines: *lines
