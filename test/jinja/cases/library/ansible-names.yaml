- title: Ansible's filters and tests have long names too
  reference: ansible
  expressions: |
    {'b': 1, 'a': [none]}|ansible.builtin.to_json
    'a-b'|ansible.builtin.regex_replace('-', '_')|ansible.builtin.b64encode
    {'a': {'x': 1}}|ansible.builtin.combine({'a': {'y': 2}}, recursive=true)
    ['/a/b', 'c/']|map('ansible.builtin.basename')|list
    'a'|ansible.builtin.checksum
    missing|ansible.builtin.bool|default('unset')
    ['1.10' is ansible.builtin.version('1.9', '>'), 'ab' is not ansible.builtin.match 'b']
    ['ab', 'b']|select('ansible.builtin.search', 'a')|list
    missing|ansible.builtin.mandatory
    1|ansible.builtin.nope
    1|ansible.to_json
    1 is ansible.builtin.nope
- title: under their long names, Jinja2's filters give lists, as they do in Ansible
  reference: ansible
  expressions: |
    [missing|ansible.builtin.default('x'), ''|ansible.builtin.d('y', true), 'a'|ansible.builtin.upper]
    [1 is ansible.builtin.odd, missing is ansible.builtin.defined]
    ['b', 'a', 'B']|ansible.builtin.unique
    ['b', 'a', 'B']|ansible.builtin.unique(case_sensitive=true)|length
    'some' if [0]|ansible.builtin.select else 'none'
    [{'a': 1}, {'a': 2}]|ansible.builtin.map(attribute='a') + [3]
    [{'a': 1}, {'a': 0}]|ansible.builtin.rejectattr('a')
    [1, 2, 3]|ansible.builtin.reverse
    [1, 2, 3]|ansible.builtin.batch(2)
    [1, 2]|map('string')|ansible.builtin.length
    [1, 2]|map('string')|ansible.builtin.last
    1|ansible.builtin.unique
- title: the legacy names and those of collections lead to the same filters
  reference: ansible
  expressions: |
    ['a'|ansible.legacy.b64encode, 'ab' is ansible.legacy.match('a'), [1, 1]|ansible.legacy.unique]
    '::1'|ansible.utils.ipwrap
    {'a': 1}|community.general.json_query('a')
    'a'|ansible.utils.b64encode
    'a'|community.general.ipaddr
