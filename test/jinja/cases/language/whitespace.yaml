- title: by default only a minus sign and the last newline remove whitespace
  cases: &cases
    - "  {% if 1 %}\n  a\n  {% endif %}\nb\n"
    - "a \n {%- if 1 -%} \n b \t{{- 1 -}}\n\n c {#- note -#} d{% endif %}"
    - "  {%+ if 1 +%}\n  a\n  {#+ note +#}\n  {{+ 1 }}\n{% endif %}"
    - "a {% if 1 %} \n\t{# note #}\n {{ 1 }} {% endif %}\n\n"
    - "  {% raw %}\n  {{ a }}{% if %}\n  {% endraw %}\nb"
    - "a {%- raw -%} x {%- endraw -%} b {% raw %}{% raw %}{%+ endraw +%}\nc"
    - "a\r\n  {% if 1 %}\r\nb\rc{{ 'd\r\ne\\n' }}{% endif %}\r\n"
    - "\u00a0\x0c{% if 1 %}\x1c\u2003{{- 1 -}}\ufeff\u2028 {% endif %}"
    - "\ufeff{% if 1 %}\n{% if 1 %}\n  {% endif %}  {% endif %}\n"
    - "{{ [1,\n  2]\n  | join }}{{ 'a\\\nb' }}"
    - "\n"
    - ""

- title: trimBlocks drops the newline after a tag
  options: { trim_blocks: true }
  cases: *cases

- title: lstripBlocks drops the indentation before a tag
  options: { lstrip_blocks: true }
  cases: *cases

- title: the whitespace options work together
  options: { trim_blocks: true, lstrip_blocks: true, keep_trailing_newline: true, newline_sequence: "\r\n" }
  cases: *cases

- title: text that only looks like a tag is text
  cases:
    - "{ { }} %} #} {x} ${HOME} {"
    - "{# {{ a }} {% if %} {# #}x"
    - "{{ '{#' }}{{ {'a': {'b': 1}}['a'] }}}"
    - "{{-1}} {{ -1 }} {{ 2-1 -}} ."
    - "a{#"
    - "a{% raw %}"

- title: a syntax error is reported on its own line
  cases:
    - "a\n{# open\n\n"
    - "a\n\n{% raw %}\nopen"
    - "a\n{{ 1"
    - "a\n{% if 1"
    - "${#list[@]}"
    - "\n{% endraw %}"
    - "{% raw +%}x{% endraw %}"
    - "{{ 1 +}}"
    - "{{ 1 %}"
    - "{% if 1 }}{% endif %}"
    - "a\r\nb\r{{ 'x\ny' ? }}"
    - "{#\n\n#}\n\n{%- nope %}"
    - "{% for a in b %}\n{% if a %}\n{% endfor %}"
    - "{{ [1,\n2,\n3 4] }}"
    - "\n\n{{ a\n| nope }}"
    - "{% block a %}{% endblock %}\n{% block a %}{% endblock %}"
    - "{% if 1 %}\na\nb\n"
    - "{% if 1 %}\n{% raw %}\n{% endraw %}{# a\n #}"

- title: the delimiters can be changed
  options:
    block_start_string: "<%"
    block_end_string: "%>"
    variable_start_string: "<%="
    variable_end_string: "%>"
    comment_start_string: "<!--"
    comment_end_string: "-->"
  lines: |
    <% for i in [1, 2] -%> <%= i % 2 %><!-- note --> <%- endfor %>{{ a }}{% b %}{# c #}
    <% raw %><%= a %><% endraw %> a <!--- note ---> b
    <% if 1 %}

- title: delimiters may be brackets or mean something in a regular expression
  options:
    block_start_string: "\\BLOCK{"
    block_end_string: "}"
    variable_start_string: "[["
    variable_end_string: "]]"
    comment_start_string: "(*"
    comment_end_string: "*)"
  lines: |
    \BLOCK{ for k in {'a': 1} }[[ [[k]][0][0]]](* note *)\BLOCK{ endfor }
    [[ 1 ]

- title: a prefix makes a line a statement or a comment
  options: { line_statement_prefix: "#", line_comment_prefix: "##" }
  cases:
    - "# for i in [1, 2]:\n  {{ i }} ## note\n  # endfor\nend"
    - "# for i in [1,\n   2]\n{{ i }}\n# endfor"
    - "a # if 1\n## whole line\n  ## indented\nb##"
    - "# if 1\n\n\n  a\n#endif   \n\nb"
    - "a\n  #- if 1\nb\n# endif"
    - "{% if 1 %}\n# set a = 1\n{{ a }}{% endif %}"
    - "a\u2028# if"
    - "# if 1 ## note\na\n# endif"
    - "a\n# nope"
    - "#"
