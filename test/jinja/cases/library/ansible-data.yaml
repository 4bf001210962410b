- title: to_json and to_nice_json write JSON
  reference: ansible
  context: { day: 2024-01-02, moment: 2024-01-02 03:04:05 }
  expressions: |
    {'b': [1, 2.0, none, true], 'a': '<é😀>"\n'}|to_json
    {'b': 'é', 'a': (1, 2)}|to_json(sort_keys=true, ensure_ascii=false, separators=(',', ':'))
    {'a': [1, {}]}|to_json(indent=1)
    [day, moment, range(2), {'a': 1}.keys(), [1]|map('string')]|to_json
    {1: 2, none: 3, 1.5: 4, false: 5}|to_json
    {'b': [1, []], 'a': {'c': none}}|to_nice_json
    {2: 1, 10: 2, 'a': 3}|to_nice_json(2)
    {'b': 1, 'a': 2}|to_nice_json(indent=2, sort_keys=false)
    'a'|to_nice_json
    missing|to_json
    [missing]|to_nice_json
    {(1, 2): 3}|to_json
    1|to_json(nope=1)
    'nan'|float|to_json(allow_nan=false)
- title: from_json keeps order, floats and big integers
  reference: ansible
  expressions: |
    ' {"b": [1, 1.0, 1e2, -0, 12345678901234567890], "2": null, "1": "\\u00e9\\ud83d\\ude00\\n", "b2": true} '|from_json
    '[NaN, -Infinity, {"a": 1, "a": 2}, [], {}]'|from_json
    ''|from_json
    "{'a': 1}"|from_json
    '[1,]'|from_json
    '01'|from_json
    '"a\nb"'|from_json
    '{"a" 1}'|from_json
    1|from_json
    none|from_json
- title: to_yaml and to_nice_yaml write the same bytes as Ansible
  reference: ansible
  context:
    day: 2024-01-02
    moment: 2024-01-02 03:04:05
    ports: [80, 443]
    site:
      {
        name: web,
        listen: [{ port: 80, ssl: false }, { port: 443, names: [a, b] }],
        empty: {},
        none: null,
        grid: [[1], []],
      }
  expressions: |
    site|to_yaml
    site|to_nice_yaml
    site|to_nice_yaml(2, sort_keys=false)
    site|to_nice_yaml(indent=12, explicit_start=true, explicit_end=true)
    site|to_yaml(default_flow_style=true, width=30)
    site|to_yaml(default_style='"')
    ['a'|to_yaml, 1|to_yaml, none|to_yaml, ''|to_yaml, []|to_yaml, {}|to_nice_yaml, 'a\n'|to_yaml]
    ['yes', 'y', '1', '1.0', '1e3', '0644', '08', '12:30', '~', '', 'null', '2024-01-02', '<<', '=', '.']|to_nice_yaml
    ['a: b', 'a:b', 'a #b', 'a#b', '- a', '-a', '*', '{{ a }}', ' a', 'a ', "it's", "'", '---', 'a,b', '?', '@a', 'a:']|to_nice_yaml
    ['a:b', 'a,b', 'http://a/b?c', '-', 'a[0]']|to_yaml
    ['a\nb', 'a\n\nb\n', 'a \nb', 'a\tb', 'é', '😀', '\x00\x1b\x85\xa0\u2028\ufeff']|to_nice_yaml
    {'a': 'word ' * 30 ~ 'end', 'b': 'word: ' * 30, 'c': 'tab\t  word ' * 12, 'd': 'x' * 100}|to_nice_yaml
    {'a': 'word ' * 30 ~ 'end'}|to_nice_yaml(width=1000)
    range(40)|list|to_yaml
    [1.0, 1e17, 1.5e-7, 'inf'|float, 'nan'|float, 10 ** 20, day, moment, (1, 2)]|to_nice_yaml
    {2: 1, 'a': 2, none: 3, '': 4, 'a\nb': 5, 'k' * 130: [6], (1, 2): 7}|to_nice_yaml
    {'a': ports, 'b': ports}|to_nice_yaml
    {'a': 'one\ntwo\n', 'b': ' x\n\n', 'c': 'no end'}|to_nice_yaml(default_style='|')
    missing|to_yaml
    {'a': missing}|to_nice_yaml
    1|to_yaml(nope=1)
    1|to_nice_yaml(indent='2')
- title: from_yaml reads PyYAML's values
  reference: ansible
  expressions: |
    'a: [yes, 0644, 1.0, 1e3, ~]\n2: {b: c}'|from_yaml
    [''|from_yaml, none|from_yaml, [1]|from_yaml]
    'a: 1\n---\n- 2'|from_yaml_all|list
    [none|from_yaml_all, ''|from_yaml_all]
    'a: ['|from_yaml
    'a\n---\nb'|from_yaml
    '*a'|from_yaml_all
- title: combine merges mappings
  reference: ansible
  context:
    base: { a: { x: 1, l: [1, 2] }, l: [1, 2, 2], k: 0 }
    over: { a: { y: 2, l: [2, 3] }, l: [2, 3], n: null }
  expressions: |
    [base|combine(over), base]
    base|combine(over, recursive=true)
    base|combine(over, recursive=true, list_merge='append')
    base|combine(over, list_merge='prepend')
    base|combine(over, list_merge='keep')
    base|combine(over, list_merge='append_rp')
    base|combine(over, list_merge='prepend_rp')
    [base|combine(base, list_merge='append'), [{'a': 1}, {'b': 2}]|combine({'a': 3}, none), []|combine, 1|combine]
    {'a': 1, 'b': 2}|combine({'b': 2, 'a': 1})
    base|combine(1)
    base|combine(missing)
    base|combine(over, list_merge='nope')
    base|combine(over, deep=true)
- title: dict2items, items2dict, extract, subelements and rekey_on_member reshape data
  reference: ansible
  context:
    users: [{ name: a, keys: [1, 2] }, { name: b, keys: [] }]
  expressions: |
    [{'a': 1, 2: [3]}|dict2items, {'a': 1}|dict2items('k', value_name='v'), {}|dict2items]
    [1]|dict2items
    none|dict2items
    [[{'key': 'a', 'value': 1}]|items2dict, users|items2dict(key_name='name', value_name='keys'), [[1, 2]]|items2dict(0, 1)]
    users|items2dict
    {}|items2dict
    [1]|items2dict
    [1|extract(['a', 'b']), 0|extract(users, 'name'), 0|extract(users, ['keys', -1]), ['a']|map('extract', {'a': 1})|list]
    'x'|extract({}, ['y', 'z'])|default('none')
    'x'|extract({})|int
    1|extract
    [users|subelements('keys'), [{}]|subelements('a.b', skip_missing=true)]
    users|subelements('name')
    users|subelements('nope')
    users|rekey_on_member('name')
    (users + users)|rekey_on_member('name')
    users|rekey_on_member('nope')
- title: flatten, zip and product combine sequences
  reference: ansible
  expressions: |
    [1, [2, [3, (4,)]], none, 'None', 'null', 'ab', {'a': [1]}]|flatten
    [[1, [2, [3]]]|flatten(1), [1, [2]]|flatten(levels=0), [none, [none]]|flatten(skip_nulls=false), [range(2)]|flatten]
    1|flatten
    [missing]|flatten
    [[1]]|flatten('1')
    [[1, 2]|zip('abc'), [1]|zip([2], [3])|list, [1]|zip, []|zip([1]), dict(['a']|zip([1]))]
    [1]|zip(1)
    [1]|zip([1, 2], strict=true)
    [[1, 2]|zip_longest('a'), [1]|zip_longest('ab', fillvalue=0)]
    [[1, 2]|product('ab'), [0, 1]|product(repeat=2), [1]|product([]), ['a']|product(['b'])|map('join', '.')|list]
    [1]|product(none)
    [1]|product(repeat=-1)
    [[1, 2, 3]|permutations(2), 'ab'|permutations, [1, 2, 3]|combinations(2), [1]|combinations(2)]
    [1]|combinations
- title: set filters order integers as Python's sets do
  reference: ansible
  expressions: |
    [[3, 1, 2, 100, 64]|union([9, 8]), [80, 443]|union([8080, 22, 80]), [-1, -2, 0]|union([]), []|union([])]
    range(0, 400, 17)|union(range(1000, 900, -7))
    [[443, 80, 22, 8080]|intersect([22, 8080, 443]), [1, 2]|intersect([3]), [1.0, 2]|intersect([1, 5, 6])]
    [[443, 80, 22, 8080, 80]|difference([22]), range(0, 200, 9)|difference([9]), [1]|difference([true])]
    [443, 80, 22]|symmetric_difference([22, 8080, 25])
    [['b', 'a', 'A']|union(['c', 'a'])|sort(case_sensitive=true), ['a', 'b']|intersect('bc'), {'a': 1, 'b': 2}|difference(['a'])]
    [[[1], [2], [1]]|union([[3]]), [{'a': 1}, {}]|intersect([{}]), [[1], 2, 2]|difference([[1]]), [[1]]|symmetric_difference([[2]])]
    1|union([1])
    [1]|intersect(none)
    [1]|difference(missing)
    [1]|union
- title: bool, ternary, mandatory and type_debug look at one value
  reference: ansible
  context: { day: 2024-01-02 }
  expressions: |
    ['yes', 'On', 'TRUE', '1', 1, 1.0, true, 'no', 'y', ' yes', '', 2, 0, none, [1]]|map('bool')|list
    missing|bool
    missing|bool|default('unset')
    1|bool(1)
    [1|ternary('a', 'b'), []|ternary('a', 'b'), none|ternary('a', 'b'), none|ternary('a', 'b', 'c'), false|ternary(missing, 'b')]
    'no'|ternary(true_val=1, false_val=2)
    missing|ternary(1, 2)
    1|ternary(1)
    [1|mandatory, none|mandatory('unused')]
    missing|mandatory
    {}.a|mandatory(msg='set a')
    [1, 1.0, true, none, 'a', [], {}, day]|map('type_debug')|list
    [(1, 2)|type_debug, range(1)|type_debug, 'a'|e|type_debug, missing|type_debug]
    1|type_debug(1)
- title: pow and the size filters calculate
  reference: ansible
  expressions: |
    [2|pow(10), 4|pow(-1), 9|pow(0.5)]
    'a'|pow(2)
    -1|pow(0.5)
    [0|human_readable, 1536|human_readable, (2 ** 30)|human_readable(unit='m'), 2048|human_readable(true)]
    'a'|human_readable
    ['1.5 KB'|human_to_bytes, '2g'|human_to_bytes, 10|human_to_bytes, 1|human_to_bytes('M'), '1Mb'|human_to_bytes(isbits=true)]
    '1Mb'|human_to_bytes
    'lots'|human_to_bytes
- title: values that YAML aliases share are written out in full
  reference: ansible
  expressions: |
    'a: &x [[1]]\nb: *x\nc: &y {k: [2]}\nd: {<<: *y}'|from_yaml|to_yaml
- title: a lenient undefined value is empty to the filters that can read it so, and an error to the rest
  reference: ansible-filters
  expressions: |
    [missing|bool, missing|ternary(1, 2), missing|quote, missing|regex_replace('^', 'a'), missing|regex_search('a'), missing|b64encode]
    [missing|flatten, missing|union([1]), [1]|difference(missing), missing|zip([1])|list, missing|hash]
    [missing is match('a'), missing is truthy, missing is subset [1], missing is contains 1]
    missing|to_json
    missing|to_nice_yaml
    missing|from_json
    missing|basename
    missing|split
    missing|comment
    missing|dict2items
    {}|combine(missing)
    missing is version('1')
- title: a bare ! tag makes YAML read quoted text as if it had no quotes
  reference: ansible-filters
  expressions: |
    '[! "12", ! "1.5", ! "yes", ! " 12", ! "a\\n", ! "\\n", ! "12\\n\\n"]'|from_yaml
- title: a bare ! tag on a number or a word that ends in a line break is refused
  reference: ansible-filters
  refused: a bare !
  expressions: |
    '! "12\\n"'|from_yaml
    '! |\n 1.5\n'|from_yaml
    '! >\n ~\n'|from_yaml
    '! "2024-01-02\\n"'|from_yaml
- title: an iterator or a view inside a value is written as a list
  reference: ansible
  expressions: |
    {'a': [1, 1]|unique}|to_json
    {'a': [1, 2]|map('string'), 'b': [[0]|select]}|to_nice_yaml
    {'a': {'x': 1}.keys(), 'b': {'x': 1}.values()}|to_yaml
- title: what a filter could not work out can be replaced or dropped, but not printed
  reference: ansible
  context: &hosts
    hosts: { a: { net: { ip: 192.0.2.1 } }, b: {} }
  expressions: |
    ['a', 'b']|map('extract', hosts, ['net', 'ip'])|select('defined')|list
    ['a', 'b', 'c']|map('extract', hosts, ['net', 'ip'])|map('default', '-')|join(',')
    ['a', 'b']|map('extract', hosts, ['net', 'ip'])|list
    [missing|bool]
    {'a': missing|ternary(1, 2)}
- title: extract fails on a missing step even where undefined values are lenient
  reference: ansible-filters
  context: *hosts
  expressions: |
    ['a', 'b']|map('extract', hosts, ['net', 'ip'])|join(',')
    ['a', 'b']|map('extract', hosts, ['net', 'ip'])|list
    'c'|extract(hosts, 'net')
    'b'|extract(hosts, 'net')
    [missing|basename]
- title: extract goes through a missing step where undefined values can be chained
  reference: ansible-filters
  context: *hosts
  options: { undefined: ChainableUndefined }
  expressions: |
    ['a', 'b']|map('extract', hosts, ['net', 'ip'])|join(',')
