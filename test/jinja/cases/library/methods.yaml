- title: str changes and tests case
  expressions: |
    ['aß'.upper(), 'AΣ'.lower(), 'aB ß'.swapcase(), 'ẞßΣς'.casefold(), 'éA b'.capitalize(), "it's a1b ǆa ßa".title()]
    ['a1'.isalnum(), 'a_'.isalnum(), 'é'.isalpha(), ''.isalpha(), ''.isascii(), 'é'.isascii()]
    ['12'.isdigit(), '-1'.isdigit(), '²'.isdigit(), '²'.isdecimal(), '١'.isdecimal(), '½'.isnumeric(), '三'.isnumeric(), '½'.isdigit()]
    ['_a1'.isidentifier(), '1a'.isidentifier(), 'a\n'.isprintable(), ''.isprintable(), ' \x1f'.isspace(), ''.isspace()]
    ['a1'.islower(), 'A1'.isupper(), 'Ab Cd'.istitle(), 'AB'.istitle(), ''.istitle(), 'a'.istitle()]
    'a'.upper(1)
    'a'.isdigit(1)
    'a'.toUpperCase()
- title: str splits and joins
  expressions: |
    [' a  b\nc '.split(), 'a,b,,'.split(','), 'a,b,c'.split(',', 1), ' a b c '.split(none, 1), ''.split(), ''.split(',')]
    ['a b c'.split(maxsplit=0), 'a::b'.split(sep='::'), 'a\x1cb\ufeffc'.split()]
    ['a,b,c'.rsplit(',', 1), ' a b c '.rsplit(maxsplit=1), 'aaa'.rsplit('aa'), ' a '.rsplit(), ',a'.rsplit(',')]
    ['a\nb\r\nc\rd\x0ce\n'.splitlines(), 'a\r\n\nb'.splitlines(true), ''.splitlines(), '\n'.splitlines(keepends=false)]
    ['a=b=c'.partition('='), 'a=b=c'.rpartition('='), 'a'.partition('='), 'a'.rpartition('=')]
    [', '.join(['a', 'b']), '-'.join('a😀'), ''.join([]), ','.join({'a': 1}), ','.join(missing)]
    'a'.split('')
    'a'.split(1)
    'a'.split(',', '1')
    'a'.split(missing)
    'a'.rsplit('')
    'a'.partition('')
    'a'.rpartition(none)
    ','.join([1])
    ','.join(none)
    ','.join('a', 'b')
    none.split()
    missing.split()
- title: str searches by code point
  expressions: |
    ['😀ab'.find('b'), 'abab'.find('a', 1), 'abab'.find('b', 0, 1), 'ab'.find('', 3), 'ab'.find('', 2), 'abab'.find('a', -2), 'a'.find('x')]
    ['😀abab'.rfind('a'), 'abab'.rfind('a', none, -2), 'ab'.rfind(''), 'abc'.index('c'), 'aba'.rindex('a')]
    ['aaaa'.count('aa'), 'a😀'.count(''), 'abab'.count('a', 1), 'a'.count('', 5)]
    ['abc'.startswith('ab'), 'abc'.startswith(('x', 'a')), 'abc'.startswith('b', 1), 'a'.startswith('', 2), 'a'.startswith(())]
    ['abc'.endswith('bc'), 'abc'.endswith(('x', 'y')), 'abc'.endswith('b', 0, -1)]
    'a'.index('b')
    'a'.rindex('b')
    'a'.find(1)
    'a'.find('a', 1.0)
    'a'.count()
    'a'.startswith(['a'])
    'a'.endswith((1,))
    'a'.startswith(prefix='a')
- title: str trims, pads and replaces
  expressions: |
    [' a '.strip(), ' a '.lstrip(), ' a '.rstrip(), 'abcba'.strip('ab'), '/a/'.lstrip('/'), '/a/'.rstrip('/'), ' a'.strip(''), ' a'.strip(none)]
    ['abc'.removeprefix('a'), 'abc'.removeprefix('b'), 'abc'.removesuffix('c'), 'abc'.removesuffix('')]
    ['a'.ljust(3), '😀'.rjust(3, '.'), 'a'.center(4, '😀'), 'abc'.ljust(-1), '7'.zfill(3), '-7'.zfill(4), ''.zfill(2), '+'.zfill(2)]
    ['a\tb\n\tc'.expandtabs(), '😀\tb'.expandtabs(tabsize=4), 'a\tb'.expandtabs(0)]
    ['aXbX'.replace('X', ''), 'aaa'.replace('a', '$1', 1), ''.replace('', 'x')]
    ['abc'.translate({97: 'xy', 98: none, 99: 100}), 'abc'.translate(''.maketrans('ab', 'xy', 'c')), ''.maketrans({'a': 1})]
    'a'.strip(1)
    'a'.strip(chars='a')
    'a'.removeprefix(1)
    'a'.ljust(3, 'ab')
    'a'.rjust('3')
    'a'.center()
    'a'.zfill(2.0)
    'a'.replace('a', 1)
    'a'.replace('a')
    'a'.translate({97: 1.5})
    ''.maketrans('a', 'bc')
- title: str encodes to bytes and back
  expressions: |
    ["é'\n".encode(), 'é'.encode('latin-1'), 'é'.encode('ascii', 'ignore'), 'é'.encode('ascii', errors='replace'), 'a'.encode('utf-16-le')]
    ['é'.encode('utf-8').decode('UTF8'), 'é'.encode()|length, 'é'.encode().hex(), 'ab'.encode()|list, 'a'.encode() == 'a']
    'é'.encode('ascii')
    'é'.encode().decode('ascii')
    'a'.encode('nope')
    'a'.decode()
- title: methods of markup escape their arguments and give markup
  expressions: |
    [('<a>'|safe).upper(), ('a b'|safe).split(), ('a=b'|safe).partition('='), ('a'|safe).replace('a', '<'), ('a'|safe).find('a')]
    [('<br>'|safe).join(['<', 1, '<'|safe]), ('<a>'|safe).strip('<'), ('a'|safe).ljust(2), ('a\nb'|safe).splitlines()]
    [('&lt;b&gt;'|safe).unescape(), ('<b>a</b> &amp;'|safe).striptags(), ('a'|safe).escape('<')]
    ('a'|safe).center(3, '<')
    'a'.unescape()
- title: lists change in place
  lines: |
    {% set l = [1] %}{{ l.append([2]) }}{{ l.extend('ab') }}{{ l.extend(l) }}{{ l }}
    {% set l = [1, 2] %}{% do l.insert(0, 'a') %}{% do l.insert(-1, 'b') %}{% do l.insert(99, 'c') %}{% do l.insert(-99, 'd') %}{{ l }}
    {% set l = [1, 2, 3, 4] %}{{ l.pop() }}{{ l.pop(0) }}{{ l.pop(-2) }}{{ l }}
    {% set l = [1, 2, 1] %}{{ l.remove(1.0) }}{{ l }}{{ l.reverse() }}{{ l }}{{ l.clear() }}{{ l }}
    {% set l = ['b', 'a', 'B'] %}{% set c = l.copy() %}{{ l.sort() }}{{ l }}{% do l.sort(reverse=true) %}{{ l }}{{ c }}
    {% set l = ['a', 'b'] %}{% do l.sort(key={'a': 2, 'b': 1}.get) %}{{ l }}
  expressions: |
    [[1, 2, 1].index(1), [1, 2, 1].index(1, 1), [1, 2, 1].index(1, -1, 9), [1, true, '1'].count(1), (1, 2).index(2), (1, 1).count(1)]
    [range(2, 9, 2).index(4), range(3).count(1)]
    [].pop()
    [1].pop(1)
    [1].pop('0')
    [1].remove(2)
    [1].index(2)
    [1].index(1, none)
    [].append()
    [].append(1, 2)
    [].extend(1)
    [].insert('0', 1)
    [1, 'a'].sort()
    [1].sort(true)
    (1,).append(2)
    (1,).index(2)
    [].push(1)
- title: dicts are read and changed in order
  lines: |
    {% set d = {'a': 1} %}{{ d.update({'b': 2}, c=3) }}{% do d.update([('a', 0), 'xy']) %}{% do d.update() %}{{ d }}
    {% set d = {'a': 1, 'b': 2, 'c': 3} %}{{ d.pop('a') }}{{ d.pop('z', none) }}{{ d.popitem() }}{{ d }}
    {% set d = {'a': 1} %}{{ d.setdefault('a', 2) }}{{ d.setdefault('b') }}{% do d.setdefault('c', []).append(1) %}{{ d }}
    {% set d = {'a': 1} %}{% set c = d.copy() %}{% set k = d.keys() %}{{ d.clear() }}{{ d }}{{ c }}{{ k }}
    {% set d = {} %}{% do d.__setitem__('a', 1) %}{{ d.__getitem__('a') }}{{ d.__contains__('a') }}{{ d.__len__() }}
  expressions: |
    [{'a': 1}.keys(), {'a': 1}.values(), {'a': 1}.items()]
    [{'a': none}.get('a', 1), {}.get('a'), {}.get('a', 1), {1: 'x'}.get(1.0), {}.get('constructor'), {}.get(missing)]
    [{}.fromkeys('ab'), {}.fromkeys([1], 0)]
    {}.get([])
    {}.get()
    {}.get('a', default=1)
    {}.pop('a')
    {}.popitem()
    {}.update(1)
    {}.update([1])
    {}.update([(1, 2, 3)])
    {}.update(missing)
    {}.items(1)
    {}.iteritems()
    {}.has_key('a')
- title: numbers have Python's methods
  context: { inf: .inf }
  expressions: |
    [(255).bit_length(), (-256).bit_length(), (0).bit_length(), (7).bit_count(), (3).conjugate(), (3).as_integer_ratio()]
    [(3).real, (3).imag, (3).numerator, (3).denominator, true.real, (1.5).real, (1.5).imag]
    [(2.0).is_integer(), (2.5).is_integer(), (0.75).as_integer_ratio(), (1.5).conjugate(), (0.1).hex(), (0.0).hex()]
    inf.as_integer_ratio()
    (1.5).bit_length()
    (1).toFixed(2)
- title: dates have Python's methods
  context: { day: 2024-01-02, moment: 2021-01-03 15:04:05.25, zoned: 2024-02-29T01:02:03+05:30 }
  expressions: |
    [day.year, day.month, day.day, moment.hour, moment.minute, moment.second, moment.microsecond, day.hour]
    [day.isoformat(), moment.isoformat(), zoned.isoformat(' '), moment.isoformat(timespec='seconds'), moment.date()]
    [day.weekday(), moment.isoweekday(), day.toordinal(), day.ctime(), zoned.timestamp()]
    [day.replace(year=2020, day=31), moment.replace(microsecond=0)]
    moment.strftime('%Y-%m-%d %H:%M:%S.%f %y %j %a %A %b %B %I%p %e %U %W %V %G %u %w %% %z%Z')
    zoned.strftime('%F %T %z %Z|%c|%x|%X|%D|%R|%-d %-m %_m %^b|%C %h %k %l %n%t')
    day.strftime(format='%H:%M é')
    day.strftime()
    day.strftime(1)
    day.replace(month=13)
    day.replace(month=2, day=30)
    day.date()
- title: a time span gives its seconds
  context: { day: 2024-01-02, later: 2024-03-01 }
  expressions: |
    [(later - day).total_seconds(), (day - later)|abs]
    (later - day).total_seconds(1)
- title: methods that Python has and configuration files do not need are refused by name
  refused: not supported
  context: { day: 2024-01-02 }
  expressions: |
    (5).to_bytes(1, 'big')
    (1.0).fromhex('0x1p0')
    'a'.encode().upper()
    day.isocalendar()
    day.strftime('%5d') is string
    'a'.encode('cp1252')
