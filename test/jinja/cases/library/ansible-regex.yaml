- title: regex_replace uses Python's patterns and replacements
  reference: ansible
  expressions: |
    'host:80'|regex_replace('^(.*):(\\d+)$', '\\2 \\1 \\g<0> \\g<1>0 $1 $&')
    'host:80'|regex_replace('(?P<name>\\w+):(?P<port>\\d+)', '\\g<port>@\\g<name>')
    ['abc'|regex_replace('^(.*)$', '<\\1>'), 'abc'|regex_replace('(.*)', '<\\1>'), 'axb'|regex_replace('x*', '-'), '😀'|regex_replace('', '-')]
    ['a\n'|regex_replace('$', '!'), 'a\nb\r\n'|regex_replace('^|$', '!', multiline=true), 'a\n'|regex_replace('\\Z|\\A', '!')]
    ['aA'|regex_replace('a', '-', true), 'aaa'|regex_replace('a', '-', count=2), 'ab'|regex_replace('a'), 12|regex_replace('1', '')]
    ['b'|regex_replace('(a)?b', '[\\1]'), 'a'|regex_replace('a', '\\n\\t\\\\\\.\\0\\101'), 'a'|regex_replace('|a', '-')]
    'aa'|regex_replace('a', 'b', mandatory_count=2)
    'aa'|regex_replace('a', 'b', mandatory_count=1)
    'a'|regex_replace('a', '\\1')
    'a'|regex_replace('a', '\\g<x>')
    'a'|regex_replace('a', '\\d')
    'a'|regex_replace('a', '\\')
    'a'|regex_replace('a', 1)
    'a'|regex_replace(1, 'a')
    missing|regex_replace('a', 'b')
- title: regex_search and regex_findall give matches and groups
  reference: ansible
  expressions: |
    ['a12'|regex_search('\\d+'), 'a'|regex_search('b'), 'A\nb'|regex_search('^a$', ignorecase=true, multiline=true)]
    'k=v'|regex_search('(\\w)=(?P<value>\\w)(x)?', '\\1', '\\g<value>', '\\3', '\\0')
    'a'|regex_search('a', '\\1')
    'a'|regex_search('a', 'b')
    'a'|regex_search
    ['a1b22'|regex_findall('\\d+'), 'a1b'|regex_findall('([a-z])\\d?'), 'a1b'|regex_findall('([a-z])(\\d)?'), 'a'|regex_findall('x*')]
    'A\na'|regex_findall('^a', true, true)
    none|regex_findall('o')
    'a'|regex_findall(none)
    ['a.b*c d-e_é/#\n'|regex_escape, 'a.[b]+^$*\\'|regex_escape('posix_basic'), 1.5|regex_escape]
    'a'|regex_escape('posix_extended')
- title: match, search and regex test text
  reference: ansible
  expressions: |
    ['abc' is match('b'), 'abc' is match('a'), 'abc' is search('b'), 'a\nb' is match('b', multiline=true), 'A' is search('a', true), 1 is match('1')]
    ['abc' is regex('b'), 'abc' is regex('b', match_type='match'), 'ab' is regex('a|ab', match_type='fullmatch'), 'ab' is regex('a', match_type='fullmatch')]
    ['eth0', 'lo']|select('match', 'eth')|list
    'a' is match('(')
    'a' is search(1)
    'a' is regex('a', match_type='nope')
    missing is match('a')
- title: Python's pattern syntax is translated
  reference: ansible
  expressions: |
    ['é1_ ١-'|regex_findall('\\w+'), 'é1١'|regex_findall('\\d'), 'é1'|regex_findall('(?a)\\w'), 'a\x1c\ufeff\xa0'|regex_findall('\\s')]
    ['é a'|regex_findall('\\b.'), 'éa b'|regex_findall('\\B.'), 'é-1 '|regex_findall('[\\W\\d]'), 'é-1_'|regex_findall('[^\\W_]'), 'a b'|regex_findall('[\\S]')]
    ['a\r\n\u2028'|regex_findall('.'), 'a\n'|regex_findall('(?s).'), 'a\nb'|regex_findall('(?s:a.).'), 'A\nB'|regex_findall('(?im)^[a-b]$')]
    ['ab'|regex_search('(?x) a  b # note'), 'a b'|regex_search('(?x)a[ ]b'), 'ab'|regex_search('a(?#note)b'), 'Ab AB'|regex_findall('(?i:a)b')]
    ['aa'|regex_search('(?P<x>a)(?P=x)'), 'aa1'|regex_search('(a)\\1[1]'), 'ab'|regex_search('(?<=a)b'), 'ab'|regex_search('(?<!a)b|a(?!c)(?=b)')]
    ['aaa'|regex_search('a{,2}'), 'a{x}'|regex_search('a{x}'), 'a{}]'|regex_search('a{}]'), 'aaa'|regex_search('a{2,}?'), 'a-b/c'|regex_search('a\\-b\\/\\c'[:-2])]
    [']-a^'|regex_findall('[]^-]'), 'a-'|regex_findall('[^]a]'), '[a'|regex_findall('[[]'), 'A\x08é😀'|regex_search('\\101[\\b]\\xe9\\U0001F600')]
    ['aaa'|regex_search('a++a'), 'aab'|regex_search('(?>a+)(b)', '\\1'), 'Ab aB'|regex_findall('(?i)a(?-i:b)'), 'İıKſ'|regex_findall('(?i)[a-z]')]
    'a'|regex_search('*a')
    'a'|regex_search('a**')
    'a'|regex_search('^*')
    'a'|regex_search('a)')
    'a'|regex_search('[a')
    'a'|regex_search('[z-a]')
    'a'|regex_search('[\\w-a]')
    'a'|regex_search('a{2,1}')
    'a'|regex_search('\\p{L}')
    'a'|regex_search('(?<x>a)')
    'a'|regex_search('(?P<x>a)(?P<x>b)')
    'a'|regex_search('\\1(a)')
    'a'|regex_search('(?<=a+)b')
    'a'|regex_search('a(?i)')
    'a'|regex_search('\\x1')
- title: pattern syntax that JavaScript cannot follow is refused by name
  reference: ansible
  refused: not supported
  expressions: |
    'ab'|regex_search('(a)?(?(1)b|c)')
    'a'|regex_search('\\N{LATIN SMALL LETTER A}')
    'b'|regex_search('(a)?b\\1')
    'aA'|regex_search('(?i)(a)\\1')
    'é'|regex_search('(?a:\\W)')
    'aa'|regex_search('(?:|a)*')
    'ab'|regex_findall('(a*)+b')
    'ab'|regex_search('(?<=(?>a))b')
    'ab'|regex_findall('(?:(a)|b)+')
