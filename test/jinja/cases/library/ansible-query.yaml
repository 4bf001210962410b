- title: json_query runs JMESPath, and keeps floats, large numbers and the order of keys
  reference: ansible
  context:
    data:
      big: 12345678901234567890
      ports: { "443": https, "80": http }
      hosts:
        - { name: a, role: web, port: 443, load: 1.0, up: true, tags: [x, y] }
        - { name: b, role: db, port: 5432, load: 0.5, up: true, tags: [] }
        - { name: c, role: web, port: 80, load: 2, up: false }
  expressions: |
    data|json_query("hosts[*].name")
    data|json_query("hosts[?up].name | [0]")
    data|json_query("hosts[?port > `80`].{name: name, \"2\": port, \"1\": load}")
    data|json_query("hosts[?name == 'b' || !up].port")
    data|json_query("hosts[?role == `web` && load <= `1.0`].[name, load]")
    data|json_query("hosts[].tags[]")
    data|json_query("hosts[::-1].name")
    data|json_query("[hosts[-1].name, hosts[9], hosts.name, nothing.deeper]")
    data|json_query("ports.*")
    data|json_query("[keys(ports), values(ports), length(ports), merge(ports, `{\"b\": 1.0, \"3\": null}`)]")
    data|json_query("[sort(hosts[].port), max(hosts[].port), min(hosts[].name), sum(hosts[].load), avg(hosts[].port), avg(`[]`)]")
    data|json_query("[sort_by(hosts, &port)[].name, max_by(hosts, &load).name, min_by(hosts, &name).name, map(&tags[0], hosts)]")
    data|json_query("[abs(`-2.0`), ceil(`1.2`), floor(`-1.2`), to_number('1e3'), to_number('12'), to_number('x'), big]")
    data|json_query("[join(', ', hosts[].name), reverse('abc'), contains('abc', 'b'), starts_with('abc', 'a'), ends_with('abc', 'a')]")
    data|json_query("[to_string(ports), to_array(big), type(big), not_null(nothing, `false`), `1` == `true`, `0` && 'zero is true']")
    data|json_query("hosts[?name > `1`]")
    data|json_query("hosts[?name = 'a']")
    data|json_query("hosts[")
    data|json_query("hosts.")
    data|json_query("'open")
    data|json_query("a-b")
    data|json_query("nope(hosts)")
    data|json_query("length(big)")
    data|json_query("length(hosts, hosts)")
    data|json_query("sort(hosts)")
    data|json_query("sum(hosts[].name)")
    data|json_query("hosts[::0]")
    data|json_query("hosts[].port | [(@[0]), not_null(@[9], @[1]), length(@)]")
    data|json_query('(big hosts)')
    data|json_query('nothing.*.')
    [[1, none]]|json_query('[0][1:]')
    data|json_query('')
    data|json_query(1)
    missing|json_query('a')|default('unset')
    {'a': missing}|json_query('a')
- title: a path on which Python's jmespath leaves the specification is refused
  reference: ansible
  refused: a slice that follows an index
  expressions: |
    [[1, 2]]|json_query('[0][1:][0]')
