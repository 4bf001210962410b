- title: upper, lower, capitalize and title change case as Python does
  expressions: |
    'straße ǆ ﬁ'|upper
    'ΟΔΟΣ İ ABC'|lower
    none|upper
    missing|lower
    [1, 'a']|upper
    '<b>'|safe|upper|e
    'hELLO wORLD'|capitalize
    'ǆx'|capitalize
    'ßA'|capitalize
    'ΑΣ'|capitalize
    ''|capitalize
    12|capitalize
    "it's a-b (c) [d] {e} <f> g_h\ti"|title
    'ßa éA 𐐨𐐀'|title
    none|title
    '<b>'|safe|title|e
    'a'|upper(1)
    'a'|lower(x=1)
    'a'|capitalize(1)
    'a'|title(1)
- title: trim, center and replace follow the methods of str
  expressions: |
    ' \t a b\n\x1c\x85\xa0'|trim
    '\ufeffa\u200b'|trim|length
    'xxaxy'|trim('xy')
    '😀a😁'|trim(chars='😀')
    1.5|trim
    missing|trim
    'a'|trim(1)
    'a'|center(4) ~ 'ab'|center(5) ~ 'ab'|center(-1)
    '😀'|center(width=3)
    1|center|length
    'a'|center('4')
    'a'|center(4.0)
    'a'|center(none)
    'aXbX'|replace('X', '$&')
    'aaa'|replace('a', 'b', 2)
    'aaa'|replace('a', 'b', count=0)
    'aaa'|replace(old='a', new='b', count=-3)
    'a😀'|replace('', '-')
    'abc'|replace('', '-', 2)
    121|replace(1, none)
    missing|replace('a', 'b')
    '<a>'|safe|replace('a', '<')|e
    'a'|replace('a')
    'a'|replace('a', 'b', '1')
    'a'|replace('a', 'b', old='c')
- title: filters that join text escape what is not markup when autoescaping
  options: { autoescape: true }
  expressions: |
    '<a>'|replace('a', '<b>'|safe)
    '<a>'|safe|replace('a', '<b>')
    '<a>'|replace('<'|safe, 'x')
    '<a>'|replace('a', '&')
    ['<', '>'|safe, 1]|join('&')
    ['<', '>']|join('&')
    ['<', '>', 1]|join('<br>'|safe)
    {'a': '<'}|xmlattr
    'www.example.com <'|urlize
    '<%s>'|safe|format('<')
    '<a>\n<b>'|safe|indent('>')
    '<a> b c d e f'|safe|truncate(7, end='<', leeway=0)
    '<a>'|safe|string
    '<a>'|safe|trim
    '<a>'|safe|reverse
    '<a>'|safe|first
    '<a>'|safe|last
    '<a>'|safe|center(5)
    '<a> <b>'|safe|wordwrap(3)
    '<a> <b>'|wordwrap(3, wrapstring='<br>'|safe)
    ['<']|tojson
- title: indent pads every line but the first and the blank ones
  expressions: |
    'a\nb\n\nc\n'|indent
    'a\nb\n\nc\n'|indent(2, true)
    'a\nb\n\nc\n'|indent(2, blank=true)
    'a\r\nb\x0bc\u2028d\r'|indent('> ', first=true)
    ''|indent(first=true)
    'a\nb'|indent(-1)
    'a\nb'|indent(true)
    1|indent
    none|indent
    missing|indent
    ['a']|indent
    'a'|indent(1.5)
    'a'|indent(2, indentfirst=true)
- title: truncate cuts at a word, within the leeway
  expressions: |
    'one two three four'|truncate(9)
    'one two three four'|truncate(9, true)
    'one two three four'|truncate(14)
    'one two three four'|truncate(14, false, '…', 0)
    'onetwothreefour'|truncate(length=6, leeway=0)
    '😀😀😀😀😀'|truncate(4, true, leeway=0)
    ('x' * 300)|truncate|length
    missing|truncate(5)
    [1]|truncate(5)
    'abc'|truncate(2)
    'abc'|truncate(5, leeway=-1)
    1|truncate(5)
    none|truncate
    'abc'|truncate('5')
- title: wordwrap breaks lines as textwrap does
  expressions: |
    'The quick brown fox jumps over the lazy dog'|wordwrap(10)
    'a well-known so-called e-mail---really'|wordwrap(8)
    'a well-known so-called thing'|wordwrap(8, break_on_hyphens=false)
    'abcdefghijkl mn'|wordwrap(5)
    'abcdefghijkl mn'|wordwrap(5, false)
    '12-3456789-0'|wordwrap(5)
    '  a  b\tc\n\n d   e '|wordwrap(4, wrapstring='|')
    'é😀é😀é 😀\xa0😀'|wordwrap(2)
    ''|wordwrap
    'one two three'|wordwrap(15 / 2)
    'unbreakable'|wordwrap(5.0)
    'a'|wordwrap(missing)
    'a'|wordwrap(0)
    1|wordwrap
    missing|wordwrap
    'a b'|wordwrap('1')
    'one, two_2 é-ü 3.5'|wordcount
    ''|wordcount
    none|wordcount
    'a'|wordcount(1)
- title: string, safe, escape and forceescape convert between text and markup
  expressions: |
    [1.0, none, 'a']|string
    missing|string
    [1|string, 'a'|safe|string, 1|safe, none|safe, missing|safe]
    '<&>"\''|e
    '<'|escape|escape
    [none|e, missing|e, ['<']|e]
    '<'|e|forceescape
    1|forceescape
    'a'|string(1)
    'a'|safe(1)
    'a'|e(1)
    'a'|forceescape(1)
- title: striptags drops tags and comments and resolves entities
  expressions: |
    '<p>a  <b>b</b>\n c</p><!-- <x> -->'|striptags
    'a < b'|striptags
    '&lt;&amp;&gt; &quot;&#39;&#x41;&nbsp;&eacute;&copy &notit; &bogus; &#0; &#128; &#1;'|striptags
    none|striptags
    'a'|striptags(1)
- title: urlencode quotes text, pairs and mappings
  expressions: |
    "a b/c?d=é&~*!'()😀"|urlencode
    {'a b': 'c/d', 1: none}|urlencode
    [('a', 1), ['b', 2], 'cd']|urlencode
    [1.5|urlencode, none|urlencode, missing|urlencode, []|urlencode]
    [1]|urlencode
    ['abc']|urlencode
- title: urlize links addresses
  expressions: |
    'see http://example.com/a?b=1&c, (www.example.org) or example.net.'|urlize
    'me@example.com mailto:me@example.com @a@b.c <https://127.0.0.1:80/(x)>'|urlize
    'https://example.com/long/path'|urlize(12, true, '_blank')
    'http://[::1]/ http://example.com'|urlize(rel='me author')
    'ftp://example.com ftp://'|urlize(extra_schemes=['ftp://'])
    none|urlize
    'a'|urlize(extra_schemes=['ftp'])
    'a'|urlize(rel=1)
- title: xmlattr writes attributes
  expressions: |
    {'a': '<"', 'b': none, 'c': missing, 'd': 1}|xmlattr
    {'a': 1}|xmlattr(false)
    {}|xmlattr
    {'a b': 1}|xmlattr
    {'a>': 1}|xmlattr
    {1: 1}|xmlattr
    []|xmlattr
    missing|xmlattr
- title: tojson sorts keys and is safe in HTML
  context: { day: 2024-01-02 }
  expressions: |
    {'b': [1, 2.0, none, true], 'a': "<é😀'&>\n\x7f"}|tojson
    {'b': [], 'a': {'c': (1, {})}}|tojson(2)
    [1, [2]]|tojson(indent='\t')
    [1]|tojson(0)
    {10: 1, 2: 2, 1.5: 3, true: 4}|tojson
    {none: 1}|tojson
    [10 ** 30, 1e22, 'nan'|float, '-inf'|float]|tojson
    {1: 1, 'a': 2}|tojson
    {(1, 2): 1}|tojson
    missing|tojson
    day|tojson
    range(2)|tojson
    [1]|map('string')|tojson
    {'a': 1}.keys()|tojson
  lines: |
    {% set l = [] %}{% do l.append(l) %}{{ l|tojson }}
- title: pprint sorts keys and wraps at 80 columns
  expressions: |
    {'b': 1, 'a': [none, 'é', (1,)]}|pprint
    {'b': 1, 2: 2, none: 3}|pprint
    range(30)|list|pprint
    {'key': {'z': ['word ' * 10] * 2, 'a': ('x' * 70, 1)}, 'k': ('y' * 80,)}|pprint
    ('word ' * 30 ~ '\nnext')|pprint
    ['word ' * 30]|pprint
    ('x' * 100)|pprint
    missing|pprint
    1|pprint(true)
