- title: URLs are split, decoded and recognised
  reference: ansible
  context:
    places: ["http://a/b", "file:///etc", "mailto:a@b", "urn:isbn:1", "plain", "http://[", 5, null]
  expressions: |
    'HTTP://user:p@ss@WWW.Example.org:8080/a/b;c?x=1&y=2#top'|urlsplit
    ['//[FE80::1%Eth0]:53', 'host:80/a', '/only/a/path', '', ' ldap://a:/?']|map('urlsplit')|list
    ['https://example.org/a'|urlsplit('hostname'), 'https://example.org/a'|urlsplit('port')]
    'http://a'|urlsplit('host')
    'http://a:b/'|urlsplit('path')
    'http://a:65536/'|urlsplit
    'http://[::1/'|urlsplit
    'http://[1.2.3.4]/'|urlsplit
    1|urlsplit
    ['a+b%20c%2B', '%C3%A9%e9%', 'é%zz']|map('urldecode')|list
    1|urldecode
    [places|select('uri')|list, places|select('url')|list, places|select('urn')|list]
    [places|select('uri', ['mailto'])|list, places|select('url', ['file'])|list]
    missing is url
- title: paths are compared and taken apart
  reference: ansible
  context:
    windows: ['C:\Users\a.txt', "c:a", 'C:\', '\\host\share\a\\b', "//host/share", '\\?\unc\h\s\a', "a/b/", ""]
  expressions: |
    [['/a/b/c', '/a/./b//d'], ['a/b', 'c'], ['/a', '/b'], ['a/../b/']]|map('commonpath')|list
    ['/a', 'a']|commonpath
    []|commonpath
    '/a'|commonpath
    ['/a/b/c'|relpath('/a/d'), '/a'|relpath('/a/'), 'a/b'|relpath('a'), 'a/../b'|relpath]
    ''|relpath
    windows|map('win_basename')|list
    windows|map('win_dirname')|list
    windows|map('win_splitdrive')|map('list')|list
    1|win_basename
    ['/a' is abs, 'a' is is_abs, '' is abs]
    1 is abs
- title: the dialect can look at the files of this machine
  reference: ansible
  overrides: true
  expressions: |
    ['/dev/../no/such/./path/'|realpath, '/dev/nul[l]'|fileglob, 'a/~'|expanduser, '$NO_SUCH_NAME ${'|expandvars]
    ['/' is directory, '/' is file, '/' is link, '/dev/null' is exists, '/no/such' is link_exists, '/' is mount]
    ['/' is is_dir, '/' is is_file, '/' is is_link, '/no/such' is is_mount, '/' is same_file('/.'), '/' is is_same_file('/dev')]
    '/' is same_file('/no/such')
    none is file
    none|realpath
- title: times are read, subtracted and written
  reference: ansible
  context:
    early: "2024-01-02 03:04:05"
    late: "2024-01-20 00:00:01"
  expressions: |
    '2024-02-29 23:05:01'|to_datetime
    ['1 feb  69 12:5am'|to_datetime('%d %b %y %I:%M%p'), '2023060'|to_datetime('%Y%j'), '1231'|to_datetime('%m%d')]
    'Monday, March 04 2024T01:02:03.5-01:30 %'|to_datetime('%A, %B %d %YT%X.%f%z %%')
    ['2024-01-02Z'|to_datetime('%Y-%m-%d%z'), 'Jan  2 03:04:05 2024 GMT'|to_datetime('%b %d %H:%M:%S %Y %Z')]
    [(late|to_datetime - early|to_datetime).days, (late|to_datetime - early|to_datetime).total_seconds()]
    [(early|to_datetime - late|to_datetime)|abs, -(late|to_datetime - early|to_datetime), late|to_datetime > early|to_datetime]
    [(late|to_datetime - early|to_datetime) / 7, (early|to_datetime - late|to_datetime) // 7]
    (late|to_datetime).strftime('%s')|int - (early|to_datetime).strftime('%s')|int
    (late|to_datetime - early|to_datetime) / ('2'|to_datetime('%d') - '1'|to_datetime('%d'))
    (early|to_datetime - late|to_datetime) // ('2'|to_datetime('%d') - '1'|to_datetime('%d'))
    (early|to_datetime - late|to_datetime) % ('2'|to_datetime('%d') - '1'|to_datetime('%d'))
    (late|to_datetime - early|to_datetime) / 0
    7 / (late|to_datetime - early|to_datetime)
    '2023-02-29 00:00:00'|to_datetime
    '2024-01-02'|to_datetime
    '2024-01-02 03:04:05 '|to_datetime
    '2024-01-02 03:04:61'|to_datetime
    '1 1'|to_datetime('%d %d')
    '1'|to_datetime('%e')
    20240102|to_datetime('%Y%m%d')
    ['%F %T %z %Z %a %j %f %%Z'|strftime(1700000000.9, utc=true), '%c'|strftime('-1.5', true), '%s'|strftime(86400)]
    ['%Y'|strftime(1720000000), '%Y'|strftime|length]
    '%Y'|strftime('soon')
    '%Y'|strftime(1e30)
    1|strftime(0)
- title: logarithms and roots have the digits of the C library
  reference: ansible
  expressions: |
    [8|log(2), 1000|log(10), 1000|log(10.0), 125|log(5), 10|log, 1|log, 0.3|log(10), 7|log(0.5), (10 ** 30)|log]
    [16|root, 2|root, 27|root(3), 1000|root('3'), 0|root(5)]
    0|log
    2|log(1)
    '8'|log
    -1|root
    -8|root(3)
    8|root(0)
    '4'|root
- title: the results of tasks are tested
  reference: ansible
  context:
    results:
      - { n: 1 }
      - { n: 2, failed: true, changed: 1, started: 1, finished: 0, timedout: { period: 5 } }
      - { n: 3, skipped: true, unreachable: true, started: 0, results: [{}, { changed: true }] }
      - { n: 4, changed: false, timedout: {}, results: [{ changed: true }] }
  expressions: |
    results|select('failed')|map(attribute='n')|list
    'text' is failed
    results|select('failure')|map(attribute='n')|list
    'text' is failure
    results|select('succeeded')|map(attribute='n')|list
    'text' is succeeded
    results|select('success')|map(attribute='n')|list
    'text' is success
    results|select('successful')|map(attribute='n')|list
    'text' is successful
    results|select('reachable')|map(attribute='n')|list
    'text' is reachable
    results|select('unreachable')|map(attribute='n')|list
    'text' is unreachable
    results|select('timedout')|map(attribute='n')|list
    'text' is timedout
    results|select('changed')|map(attribute='n')|list
    'text' is changed
    results|select('change')|map(attribute='n')|list
    'text' is change
    results|select('skipped')|map(attribute='n')|list
    'text' is skipped
    results|select('skip')|map(attribute='n')|list
    'text' is skip
    results|select('started')|map(attribute='n')|list
    'text' is started
    results|select('finished')|map(attribute='n')|list
    'text' is finished
    {'results': []} is changed
    missing is failed
