- title: What is undefined can be looked into, and is an error once it is used
  defaults: |
    map: { k: 1, nothing: null }
    list: [{ a: 1 }, { b: 2 }]
    indirect: "{{ nowhere }}"
    in_text: "x{{ nowhere }}"
    tested: "{% if nowhere %}x{% endif %}"
    added: "{{ nowhere + 1 }}"
    required: "{{ undef(hint='set it') }}"
  expressions: |
    nowhere
    nowhere.a.b | default(1)
    nowhere['a'][0] | default(1)
    nowhere[1:] | default(1)
    nowhere.a is defined
    nowhere.a() | default(1)
    nowhere() | default(1)
    map.x.y | default(1)
    map.nothing.y | default(1)
    map.k.y is undefined
    list[9].a | default(1)
    map.x
    list[9]
    nowhere | upper
    nowhere | upper | default('d')
    nowhere | length
    nowhere | length | default('d')
    nowhere | int
    nowhere | bool
    nowhere | list
    nowhere | string | default('d')
    nowhere | to_json
    'a' | replace('a', nowhere) | default('d')
    'a' | replace('a', nowhere)
    'a'.replace('a', nowhere) | default('d')
    nowhere is string
    (nowhere is string) | default('d')
    nowhere is none
    nowhere is not none
    nowhere is iterable
    nowhere is mapping
    nowhere == 1
    1 != nowhere
    nowhere > 1
    nowhere + 1
    (nowhere + 1) | default('d')
    -nowhere
    nowhere ~ 'x'
    1 in nowhere
    nowhere in [1]
    nowhere in []
    not nowhere
    nowhere or 1
    1 or nowhere
    false and nowhere
    1 if nowhere else 2
    [nowhere]
    [nowhere] | length
    {'a': nowhere}
    {'a': nowhere, 'b': 1}.b
    [1, nowhere] | select('defined')
    [1, nowhere] | first
    [1, nowhere] | last | default('d')
    [1, nowhere] | list | default('d')
    [1, nowhere] | unique
    [1, nowhere] | select
    map[nowhere] | default('d')
    map[nowhere]
    indirect
    indirect is defined
    indirect | default('d')
    in_text | default('d')
    tested | default('d')
    added | default('d')
    required
    required | default('d')
    undef() is defined
    undef(1)
    nowhere | default(also_nowhere) | default('d')
    nowhere | default(also_nowhere)
    1 | default(nowhere)
    '' | default('d', true)
    '' | default('d', 'yes')
    nowhere | d
    none | default('d')
    nowhere | mandatory
    nowhere | mandatory | default('d')
    1 | mandatory
    true | ternary(1, nowhere)
    false | ternary(1, nowhere)
    nowhere | ternary(1, 2)
    nowhere | ternary(1, 2) | default('d')
    none | ternary(1, 2, 3)
    nowhere | type_debug
    list | map(attribute='a')
    list | map(attribute='a') | select('defined')
    list | map(attribute='a', default=0)
    list | map(attribute='a') | map('default', 0)
    list | map(attribute='a') | length
    list | selectattr('a', 'defined')
    list | selectattr('a', 'eq', 1)
    list | selectattr('a')
    list | rejectattr('a', 'undefined')
    list | sort(attribute='a')
    list | sort(attribute='a') | default('d')
    list | sum(attribute='a')
    list | join(',', attribute='a')
    list | groupby('a')
    ['k', 'x'] | map('extract', map) | select('defined')
    'x' | extract(map, 'y') | default('d')
    map | combine(nowhere)
    map | combine(nowhere | default({}))
  lines: |
    {% for x in nowhere %}{% endfor %}
    {% for x in nowhere | default([]) %}x{% else %}none{% endfor %}
    {% if nowhere %}x{% endif %}
    {% if nowhere.a is defined and nowhere.a %}x{% else %}y{% endif %}
    {% set x = nowhere %}{{ x is defined }}.
    {% set x %}a{{ nowhere }}{% endset %}{{ x | default('d') }}.
    {% macro m(x) %}{{ x | default('d') }}{% endmacro %}{{ m(nowhere) }} {{ m() }}
    {% macro m() %}a{{ nowhere }}{% endmacro %}{{ m() | default('d') }}.
    {% macro m() %}{% if nowhere %}{% endif %}{% endmacro %}{{ m() | default('d') }}.
    {% macro m(x) %}{{ x }}{% endmacro %}{{ m() }}.
    {% set a, b = nowhere %}
    {% include nowhere %}
    {{ 'x' if false }}.
    {{ 'x' if false }}
    {{ ('x' if false) | default('d') }}.
    {{ ('x' if false) is defined }}.
    {{ ('x' if false) | upper }}.
    {{ ('x' if false) ~ 'y' }}.
    {{ ['x' if false] }}.
- title: A failure is an error once it is used, and no default hides it
  expressions: |
    1 / 0
    'a' + 1
    (1 / 0) | default(1)
    'x' | from_json
    'x' | from_json | default(1)
    'x' | from_json is defined
    true | ternary(1, 'x' | from_json)
    1 | default('x' | from_json)
    [].pop()
    [].pop() | default(1)
    [] | first
    [] | first | default('d')
    [] | max | default('d')
    'a'.nothing()
    1 | no_such_filter
    1 is no_such_test
    [1] | map('no_such_filter')
    1 if true else 1 | no_such_filter
    ''.__class__
    ''.__class__ is defined
    [1].__len__()
    {'__a__': 1}.__a__
    {'_a': 1}._a
  lines: |
    {% set x = 'x' | from_json %}unused
    {% set x = 1 / 0 %}unused
    {% if false %}{{ 1 | no_such_filter }}{% endif %}.
    {{ 1
    {% if true %}
    {% endif %}
    {% no_such_tag %}
    {# open
- title: omit is defined, and drops out of whatever holds it
  defaults: |
    gone: "{{ nowhere | default(omit) }}"
    map: { a: 1, b: "{{ omit }}" }
    list: [1, "{{ omit }}"]
  expressions: |
    omit is defined
    omit
    gone == omit
    gone is defined
    1 == omit
    'yes' if omit else 'no'
    map
    list
    list | length
    [omit, [omit, 1]]
    map.b == omit
    omit | string
    omit ~ ''
    list | reject('eq', omit)
    map | to_json
    map | to_yaml
    list | join(',')
  lines: |
    {{ omit }}
    {{ gone }}
    {{ map }}
- title: Our own names are no variables
  expressions: |
    secret is defined
    env is defined
    file is defined
    this is defined
    hostname is defined
    fqdn is defined
    facts is defined
    files is defined
    include is defined
    dialect is defined
    get is defined
    print is defined
    output_directory is defined
    env | default('prod')
    hostname
    file.name
    item
