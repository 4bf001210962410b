- title: random and shuffle draw what Python's generator draws from a seed
  reference: ansible
  expressions: |
    [60|random(seed='web1'), 60|random(seed='wéb2'), 60|random(seed=''), 60|random(seed=0), 60|random(seed=-7)]
    [101|random(1, 10, 'a'), 100|random(start=90, seed=1), 0|random(start=9, step=-3, seed=2 ** 70)]
    [(2 ** 32)|random(seed='a'), (10 ** 30)|random(seed='a'), 1000|random(seed='long' * 700)]
    [['a', 'b', 'c']|random(seed='x'), 'abcdef'|random(seed=3), range(9)|select('odd')|random(seed=1)]
    [range(10)|shuffle(seed='web1'), 'abc'|shuffle(4), []|shuffle(seed=1), 5|shuffle(seed=1), [1]|shuffle]
    (range(700)|shuffle(seed=1))[:5]
    [1|random, 8|random(start=7)]
    missing|random(seed=1)|default('unset')
    0|random
    5|random(start=5, seed=1)
    []|random(seed=1)
    [1]|random(start=1)
    5|random(start=0.5)
    1.5|random(seed=1)
    5|random(seed=[1])
- title: in the dialect, random and unique are Ansible's own
  reference: ansible
  overrides: true
  expressions: |
    [[7]|random, [7]|select|random, 9|random(seed=1), 9|ansible.builtin.random(seed=1)]
    []|random
    ['b', 'a', 'B']|unique
    [['b', 'B']|unique(true), [{'a': 1}, {'a': 1, 'b': 2}]|unique(attribute='a')]
    [{'a': 1}, 'b', 'B', {'a': 1}, [1]]|unique
    [[1], [1]]|ansible.builtin.unique(case_sensitive=true)
    [[1], [1]]|unique(case_sensitive=false)
    [{'a': []}]|unique(attribute='a')
    1|unique
- title: password_hash with a salt gives the hash that passlib gives
  reference: ansible
  expressions: |
    'secret'|password_hash('sha512', 'mysalt')
    'secret'|password_hash(salt='mysalt', rounds=5000)
    'sécret'|password_hash('sha256', 65534|random(seed='web1')|string, rounds=1000)
    [('p' * 32)|password_hash('sha256', 's', rounds=1000), ('p' * 64)|password_hash('sha512_crypt', 's', rounds='1001')]
    [''|password_hash('md5', 'a'), 'sécret, and a long one'|password_hash('md5_crypt', 12345678)]
    'secret'|password_hash('bcrypt', '1234567890123456789012', rounds=4)
    ('é' * 40)|password_hash('blowfish', 'abcdefghijklmnopqrstuv', rounds=5, ident='2y')
    ['a'|password_hash(rounds=1000)|length, 'a'|password_hash('md5', salt_size=4)|length]
    'a'|password_hash('sha1', 'salt')
    'a'|password_hash('sha512', 'no spaces')
    'a'|password_hash('sha512', 's' * 17)
    'a'|password_hash('sha512', 's', rounds=999)
    'a'|password_hash('md5', 's', rounds=1000)
    'a'|password_hash('bcrypt', 'short')
    'a'|password_hash('bcrypt', 'a' * 22, ident='3')
    1234|password_hash('md5', 's')
    none|password_hash('md5', 's')
