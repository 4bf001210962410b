- title: lookup joins texts with commas, and query gives a list
  defaults: "a: 1\nnames: [a, b]\nmap: { x: \"{{ a }}\", y: 2 }\nprefix_one: 1\nprefix_two: \"{{ a + 1 }}\"\nnothing:\n"
  expressions: |
    lookup('list', 'a', 'b')
    lookup('list', 1, 2)
    lookup('list', 'a')
    lookup('list', ['a'])
    lookup('list')
    lookup('list', 'a', wantlist=true)
    query('list', 'a')
    q('ansible.builtin.list', names)
    lookup('list', nowhere)
    lookup('list', nowhere) | default('d')
    lookup('list', nowhere, errors='ignore')
    lookup('no_such_look_up')
    lookup('no_such_look_up', errors='ignore')
    lookup()
    lookup('items', names)
    query('items', names, 'c', [['d']])
    query('items', nothing)
    query('indexed_items', names)
    query('dict', map)
    lookup('dict', {'k': 1})
    query('dict', names)
    query('dict', map, {'z': 3}) | map(attribute='key')
    query('nested', names, [1, [2, 3]])
    query('nested', [[1, 2]])
    query('nested')
    query('together', names, [1], [[2, 3], 4])
    query('together')
    query('subelements', [{'n': 1, 'l': ['a', 'b']}], 'l')
    query('subelements', [{'n': {'l': [1]}}], 'n.l')
    query('subelements', {'k': {'l': [1]}}, 'l')
    query('subelements', [{'n': 1}], 'l')
    query('subelements', [{'n': 1}], 'l', {'skip_missing': true})
    query('subelements', [{'l': 1}], 'l')
    query('subelements', [1], 'l')
    query('sequence', '3')
    query('sequence', '2-8/3:n%02d')
    query('sequence', 'start=0 count=3 stride=2')
    query('sequence', 'start=3 end=1 stride=-1')
    query('sequence', start=1, end=2, format='x%d')
    query('sequence', 'count=0')
    query('sequence', 'start=3 end=1')
    query('sequence', 'start=1')
    query('sequence', 'end=x')
    lookup('vars', 'a') + 1
    lookup('vars', 'prefix_' ~ 'two')
    lookup('vars', 'map').x
    lookup('vars', 'nowhere')
    lookup('vars', 'nowhere') | default('d')
    lookup('vars', 'nowhere', default='d')
    lookup('vars', 'nowhere', default=none)
    lookup('vars', 'nothing', default='d')
    lookup('vars', 1)
    lookup('vars', 'inventory_hostname')
    query('vars', 'a', 'prefix_two')
    query('varnames', '^prefix_')
    lookup('varnames', '_two$', '^names')
    query('varnames', '^none_such')
    query('varnames', '(')
    query('varnames', 1)
    vars.a
    vars['prefix_two']
    vars.nowhere is defined
    'a' in vars
    vars.keys() | select('match', 'prefix_')
    vars | dict2items | selectattr('key', 'match', 'prefix_') | map(attribute='value')
- title: Look-ups read this machine, and what they give is never evaluated
  defaults: |
    a: 1
    name: CASE_VARIABLE
    from_file: "{{ lookup('file', 'braces') }}"
    from_template: "{{ lookup('template', 'list.j2') }}"
    uses_given: "{{ given }}"
  files:
    roles/r/files/text: "  two\r\nlines \n\n"
    roles/r/files/braces: "{{ a }}"
    roles/r/files/marked: "\uFEFFx"
    roles/r/files/conf/a.conf: a
    roles/r/files/conf/b.conf: b
    roles/r/files/conf/.hidden.conf: hidden
    roles/r/files/conf/inner.conf/c: c
    roles/r/files/{x,y}.txt: odd
    roles/r/vars/Debian.yml: ""
    roles/r/templates/line.j2: "a={{ a }}\n"
    roles/r/templates/list.j2: "{{ [a] }}\n"
    roles/r/templates/json.j2: "[{{ a }}]\n"
    roles/r/templates/empty.j2: "{% if false %}{% endif %}\n"
    roles/r/templates/given.j2: "{{ given }} {{ uses_given }} {{ template_path }}"
    roles/r/templates/local.j2: "{{ x }}"
    roles/r/templates/other.j2: "[[ a ]] {{ a }}"
    roles/r/templates/headed.j2: "#jinja2: trim_blocks: False\n{% if a %}\nx{% endif %}"
    roles/r/templates/sub/outer.j2: "{% include 'inner.j2' %}"
    roles/r/templates/sub/inner.j2: inner
    files/shared: shared
    credentials/db: "hunter2 salt=abcdefgh\n"
  expressions: |
    lookup('env', 'CASE_VARIABLE')
    lookup('env', '{{ name }}')
    lookup('env', 'NOT_SET_AT_ALL')
    lookup('env', 'NOT_SET_AT_ALL') | default('d', true)
    lookup('env', 'NOT_SET_AT_ALL', default='d')
    lookup('env', 'NOT_SET_AT_ALL', default=undef())
    lookup('env', 'NOT_SET_AT_ALL', default=nowhere) | default('d')
    lookup('env', nowhere)
    lookup('file', 'text')
    lookup('file', 'text', rstrip=false, lstrip=true)
    lookup('file', 'files/text')
    lookup('file', 'marked')
    lookup('file', 'shared', 'conf/a.conf')
    lookup('file', role_path ~ '/files/braces')
    lookup('file', '{{ role_path }}/files/braces')
    lookup('file', '../templates/line.j2')
    from_file
    lookup('file', 'absent')
    lookup('file', 'absent') | default('d')
    lookup('file', 'absent', errors='ignore')
    lookup('file', 'absent', errors='ignore') is none
    query('file', 'absent', errors='warn')
    lookup('file', 'conf')
    lookup('file', 'line.j2')
    lookup('template', 'line.j2')
    lookup('template', 'templates/line.j2')
    lookup('template', 'list.j2') | type_debug
    lookup('template', 'json.j2') | type_debug
    lookup('template', 'json.j2', convert_data=false) | from_json
    lookup('template', 'empty.j2') | type_debug
    from_template[0]
    lookup('template', 'given.j2', template_vars={'given': 2})
    lookup('template', 'given.j2')
    lookup('template', 'given.j2') | default('d')
    lookup('template', 'other.j2', variable_start_string='[[', variable_end_string=']]')
    lookup('template', 'headed.j2')
    lookup('template', 'sub/outer.j2')
    lookup('template', 'absent')
    lookup('template', 'text')
    query('fileglob', 'conf/*.conf') | sort
    query('fileglob', role_path ~ '/files/conf/[!a].*')
    query('fileglob', 'conf/.*')
    query('fileglob', 'sha?ed')
    query('fileglob', '{x,y}.*') | map('basename')
    query('fileglob', '*/a.conf')
    lookup('fileglob', 'absent/*')
    lookup('first_found', ['absent', 'files/text'])
    lookup('first_found', 'text')
    lookup('first_found', {'files': ['RedHat.yml', 'Debian.yml'], 'paths': ['vars']})
    lookup('first_found', files=['Debian.yml'], paths=['absent', role_path ~ '/vars'])
    lookup('first_found', {'files': 'x,Debian.yml', 'paths': 'y:vars'})
    lookup('first_found', ['absent'], skip=true)
    lookup('first_found', {'files': ['absent'], 'skip': true})
    lookup('first_found', ['absent'], errors='ignore')
    lookup('first_found', ['absent'])
    lookup('first_found', [nowhere, 'files/text'])
    lookup('first_found', 1)
    lookup('pipe', 'echo "{" a; echo no >&2; echo')
    lookup('pipe', 'cat files/shared roles/r/files/braces')
    lookup('pipe', 'exit 3')
    lookup('pipe', 'exit 3', errors='ignore')
    query('lines', 'printf "a\\n\\nb"')
    lookup('password', 'credentials/db')
    lookup('password', playbook_dir ~ '/credentials/db length=20 chars=digits')
  lines: |
    {% set x = 1 %}{{ lookup('template', 'local.j2') }}
- title: hostvars evaluates in that host's scope, and has no role's defaults
  defaults: "own_default: 1\nport: 1\n"
  expressions: |
    address
    hostvars.web2.address
    hostvars['db1'].peers
    hostvars.web2.first_port
    hostvars.web2.literal
    hostvars.web2.broken
    hostvars.web2.broken | default('d')
    hostvars.web1.own_default is defined
    hostvars.web2.weight is defined
    'weight' in hostvars.web1
    'weight' in hostvars.web2
    hostvars.web2.get('weight', 0)
    hostvars.web2.weight
    hostvars.nowhere
    hostvars.nowhere.port | default('d')
    hostvars | list
    hostvars | length
    'db1' in hostvars
    hostvars.db1.group_names
    hostvars.db1.inventory_hostname
    hostvars.db1.groups.web
    hostvars.db1.playbook_dir
    hostvars.db1.ansible_host is defined
    hostvars.db1.hostvars is defined
    groups.web | map('extract', hostvars, 'address')
    groups.all | map('extract', hostvars) | map(attribute='port')
    groups.all | map('extract', hostvars) | selectattr('weight', 'defined') | map(attribute='inventory_hostname')
    groups.all | map('extract', hostvars, 'weight')
    hostvars.values() | map(attribute='port') | sum
    hostvars | dict2items | map(attribute='value.port')
    groups.nowhere
    groups.nowhere | default([])
    groups | dictsort
    group_names
- title: Ansible's own variables are set
  expressions: |
    ansible_managed
    ansible_managed | comment
    role_name
    ansible_role_name
    role_path
    playbook_dir
    inventory_dir == inventory_file | dirname
    inventory_hostname_short
    template_path
    template_fullpath
    template_destpath | basename
    template_host is string
    template_uid is defined
    template_mtime.year > 2000
    ansible_search_path[:3]
    ansible_check_mode
    ansible_version.full is version('2.19', '>=')
    ansible_host
    ansible_user is defined
    ansible_user
    ansible_port | default(22)
    now().year > 2000
    now(utc=true, fmt='%Y') | length
    now(1, 2, 3)
- title: A repository's own ansible_managed wins, and is a template
  defaults: "ansible_managed: \"From {{ template_path }}\"\n"
  expressions: |
    ansible_managed
