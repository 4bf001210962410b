- title: quote makes one word for a shell
  reference: ansible
  expressions: |
    ['a-b_c/d.e@f%g+h=i:j,k', 'a b', "it's", '', 'é', '$x', 'a\n', 1, none, [1]]|map('quote')|join(' ')
    missing|quote
    'a'|quote(1)
- title: comment wraps text in a style
  reference: ansible
  expressions: |
    'one\n\ntwo'|comment
    ['a'|comment('c'), 'a'|comment('erlang'), 'a\nb'|comment('cblock'), 'a'|comment(style='xml')]
    'a\n'|comment(decoration='; ')
    'a'|comment(prefix='####', postfix='', prefix_count=2, postfix_count=0, beginning='<', end='>')
    'a'|comment(prefix='\n', newline='\n', unknown=1)
    'a'|comment('nope')
    1|comment
    'a'|comment(decoration=1)
- title: b64encode, b64decode and the digests work on UTF-8
  reference: ansible
  expressions: |
    ['é😀'|b64encode, ''|b64encode, 1|b64encode, none|b64encode, 'a'|b64encode('utf-16-le'), '???>'|b64encode(urlsafe=true)]
    ['w6k='|b64decode, 'YW\nJj'|b64decode, 'YQA='|b64decode(encoding='utf-16-le'), 'Pz8_Pg=='|b64decode(urlsafe=true), 'YQ==YQ=='|b64decode]
    'YQ'|b64decode
    'YWJjZ'|b64decode
    'a'|b64encode('nope')
    missing|b64encode
    ['é'|hash, 'a'|hash('md5'), 1|hash('sha256'), [1]|hash(hashtype='SHA512'), ''|hash('sha3_256'), ''|hash('blake2b')]
    ['a'|md5, 'a'|sha1, 'a'|checksum]
    'a'|hash('nope')
    'a'|hash(1)
    ['a'|to_uuid, 'é'|to_uuid(namespace='11111111-2222-3333-4444-555555555555')]
    'a'|to_uuid('nope')
- title: bytes that are not text are refused, where Ansible keeps them as lone surrogates
  reference: ansible
  refused: utf-8
  expressions: |
    '/w=='|b64decode
- title: split and the path filters follow Python
  reference: ansible
  expressions: |
    ['a b'|split, 'a,b,c'|split(',', 1), 'a,b'|split(sep=','), ['a:b']|map('split', ':')|list]
    1|split
    'a'|split('')
    ['/a/b.c', 'a/', '', '/', 'a', '//a//b']|map('basename')|list
    ['/a/b.c', 'a/', '', '/', 'a', '//a//b', '//a']|map('dirname')|list
    1|basename
    none|dirname
    missing|basename|default('unset')
    ['a.tar.gz'|splitext, '.rc'|splitext, 'a.d/b'|splitext, '..a.'|splitext]
    [['a', 'b/', 'c']|path_join, ['a', '/b', '']|path_join, 'a'|path_join]
    []|path_join
    ['a//b/./../c/', '', '//a', '///a/../..', '../../a']|map('normpath')|list
    1|splitext
- title: version compares loosely, strictly or by a standard
  reference: ansible
  expressions: |
    ['1.10' is version('1.9', '>'), '1.0' is version('1.0.0', 'lt'), 20.04 is version('20.04'), '1a' is version('1b', operator='<=')]
    ['1.2' is version('1.2', '='), '1.2' is version('1.3', '<>'), '2.4.1-3' is version_compare('2.4.1', 'ge')]
    ['1.0' is version('1.0.0', '==', true), '1.0a1' is version('1.0', '<', strict=true), '1.0b1' is version('1.0a2', '>', version_type='strict')]
    ['1.0.0-rc.1' is version('1.0.0', '<', version_type='semver'), '1.0.0-2' is version('1.0.0-a', '<', version_type='semantic'), '1.0.0+a' is version('1.0.0+b', version_type='semver')]
    ['1.0.dev1' is version('1.0a1', '<', version_type='pep440'), '1.0' is version('v1.0.0', version_type='pep440'), '1!0.1' is version('2.post1', '>', version_type='pep440')]
    '1.a' is version('1.1', '>')
    '' is version('1')
    '1' is version('')
    '1' is version('1', '~')
    '1' is version('1.0', strict=true)
    '1.0' is version('1.0.0', version_type='semver')
    '1' is version('1', version_type='nope')
    '1' is version('1', strict=false, version_type='loose')
    missing is version('1')
- title: contains, subset, superset, truthy and their kin test collections and truth
  reference: ansible
  expressions: |
    [[1] is contains 1, 'abc' is contains 'x', [{'l': [1]}, {'l': []}]|selectattr('l', 'contains', 1)|list]
    1 is contains 1
    [[1] is subset [1, 2], [3] is issubset [1], [] is subset [], [1, 2] is superset [2.0], 'a' is issuperset 'ab']
    [[1]] is subset [[1]]
    1 is superset [1]
    ['no' is truthy, 'no' is truthy(convert_bool=true), ' Y ' is truthy(true), 'x' is truthy(true), [] is truthy]
    ['' is falsy, 'off' is falsy, 'off' is falsy(convert_bool=true), none is falsy(true)]
    missing is truthy
    [[0, 1] is any, [] is any, [0, 1] is all, [] is all, 'nan'|float is nan, 'a' is isnan]
    1 is any
- title: markup stays markup, and escapes what is added to it
  reference: ansible-filters
  expressions: |
    [{'a': 1}|tojson|quote, 'a'|safe|quote, ''|safe|quote, "it's"|safe|quote]
    ['a/b.c'|safe|basename, 'a/b'|safe|dirname, 'b.c'|safe|splitext, 'a/'|safe|normpath, 'a.'|safe|regex_escape, 'a b'|safe|split]
    'a\nb'|safe|comment(decoration='> ')
