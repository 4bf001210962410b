- title: the % operator formats as printf does
  context: { inf: .inf, nan: .nan }
  expressions: |
    '%s|%r|%a|%5s|%-5s|%.2s|%%|%05s' % ('é', 'é', 'é😀', '😀', 'a', '😀bc', 'a')
    '%d|%i|%u|%5d|%-5d|%05d|%+d|% d|%.3d|%ld|%-05d' % (1, -2, 3, 4, 5, -6, 7, 8, 9, 10, 11)
    '%d %d %d %s' % (3.9, true, 10 ** 25, true)
    '%x|%X|%o|%#x|%#X|%#o|%#06x|%.4x|%x' % (255, 255, 8, 255, 255, 8, -255, 10, 2 ** 70)
    '%f|%.0f|%.0f|%.2f|%8.3f|%-8.1f|%08.2f|%+.1f|%#.0f|%.1f' % (1, 0.5, 1.5, 2.675, 3.14159, 1, -1.5, 0, 1, -0.01)
    '%e|%.0e|%E|%.2e|%.20f|%f' % (12345.678, 25, 1e-300, 0, 0.1, 1e22)
    '%g|%g|%g|%g|%G|%.0g|%#g|%.3g|%g' % (100000, 1000000, 0.0001, 0.00001, 1e-10, 25, 1, 999.9, 0)
    '%f|%F|%05f|%+e' % (inf, nan, -inf, inf)
    '%c%c%3c' % (65, '😀', 'a')
    '%*d|%-*d|%*d|%.*f' % (3, 1, 3, 1, -3, 1, 1, 2.55)
    '%(a)s %(b)03d %(c(d))s' % {'a': none, 'b': 1, 'c(d)': 2}
    ['%s' % [1, 2], '%s' % {'a': 1}, '%s' % none, '%s' % missing, 'a' % [], 'a' % {}, 'a' % (), 'a' % missing, '%s' % ((1,),)]
    '<%s %r %d %.1f>'|safe % ('<', '<', 1, 2)
    '%(a)s'|safe % {'a': '<'}
    '%s %s' % [1, 2]
    '%s' % (1, 2)
    'a' % 1
    '%d' % '1'
    '%d' % none
    '%d' % missing
    '%x' % 1.5
    '%f' % 'a'
    '%c' % 'ab'
    '%c' % -1
    '%d' % nan
    '%z' % 1
    '%5%' % ()
    '100%' % ()
    '%(a)s' % {}
    '%(a)s' % (1,)
    '%(a' % {}
    '%(a)s %s' % {'a': 1}
    '%*d' % ('a', 1)
- title: the format filter applies the % operator
  expressions: |
    ['%s-%02d'|format('a', 1), '%(a)s'|format(a=1), '%s'|format((1, 2)), 1|format, '{}'|format, '%s'|format(a=1)]
    '%s'|format
    '{}'|format(1)
    '%s'|format(1, a=2)
- title: str.format fills fields
  context: { day: 2024-01-02, inf: .inf }
  expressions: |
    '{} {} {{}} {!r} {!s:>5} {!a}'.format(1, none, 'a', true, 'é')
    '{1} {0} {1} {k}'.format('a', 'b', k=[1])
    '{0[a]} {0[1]} {1[0]} {2.year} {k[0][0]}'.format({'a': 1, 1: 2}, [3], day, k=['xy'])
    '{:5}|{:>5}|{:^5}|{:*^6}|{:.1}|{:😀<3}|{:05}'.format('a', 'a', 'ab', '😀', 'abc', 'a', 'a')
    '{:5}|{:<5}|{:=+6}|{:05}|{:,}|{:_}|{:09,}|{: d}|{:n}|{:<05}'.format(1, 1, 1, -1, 1234567, 1234, 1234, 1, 1234, 1)
    '{:b}|{:#b}|{:o}|{:#x}|{:#X}|{:#010_b}|{:c}|{:02x}|{:_x}'.format(5, 5, 8, 255, 255, 5, 233, 10, 2 ** 64)
    '{:.2f}|{:8.1e}|{:g}|{:.1%}|{:,.2f}|{:010.2f}|{:z.1f}|{:#.0f}|{:F}'.format(1, 1234.5, 1e6, 0.256, 1234567.891, -1.5, -0.01, 1, inf)
    '{:6}|{:.3}|{:.3}|{:.3}|{:.1}|{:,}|{:+}|{:10}|{:#}'.format(1.0, 1.0, 100.0, 1234.5, 0.0, 1234567.0, 1e16, 1e-5, 1e16)
    '{}|{:5}|{:d}|{:.1f}'.format(true, true, false, true)
    '{:{}}|{:{w}.{p}f}'.format('a', 3, 1.25, w=6, p=1)
    '{} {:%Y/%m} {}'.format(day, day, missing)
    '<{} {} {:>3}>'|safe|attr('format') is callable
    ('<{} {} {:>3}>'|safe).format('<', '<'|safe, '&')
    '{a}'.format_map({'a': 1})
    '{a}'.format_map({})
    '{0}'.format_map({})
    '{} {}'.format(1)
    '{0} {}'.format(1, 2)
    '{} {0}'.format(1, 2)
    '{a}'.format()
    '{'.format()
    '}'.format()
    '{!x}'.format(1)
    '{0.a}'.format({'a': 1})
    '{0.constructor}'.format('a')
    '{0[2]}'.format([1])
    '{:d}'.format('a')
    '{:d}'.format(1.5)
    '{:s}'.format(1)
    '{:.2d}'.format(1)
    '{:+}'.format('a')
    '{:=5}'.format('a')
    '{:,x}'.format(1)
    '{:5}'.format(none)
    '{:5}'.format([1])
    '{:5}'.format(missing)
    '{:5.}'.format(1.0)
    '{:{:{}}}'.format(1, 2, 3)
    ('{:5}'|safe).format('a'|safe)
