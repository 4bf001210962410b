# Today's Ansible knows these filters only by their long names.
- title: ipaddr answers each query about addresses and networks
  reference: ansible
  context:
    all:
      - 192.0.2.1
      - 8.8.8.8/24
      - 10.0.0.0/8
      - 10.0.0.255/255.255.255.0
      - 169.254.0.4/31
      - 127.0.0.1/32
      - 224.0.0.1
      - 3232235777
      - 167772161/8
      - 2A00:0:0:1:0:0:0:1/64
      - 2002:808:808::1
      - fe80::/10
      - ::ffff:1.2.3.4
      - ::1.2.3.4
      - example.org
  expressions: |
    all|map('ansible.utils.ipaddr', '')|list
    all|map('ansible.utils.ipaddr', 'address')|list
    all|map('ansible.utils.ipaddr', 'ip')|list
    all|map('ansible.utils.ipaddr', 'address/prefix')|list
    all|map('ansible.utils.ipaddr', 'bool')|list
    all|map('ansible.utils.ipaddr', 'broadcast')|list
    all|map('ansible.utils.ipaddr', 'cidr')|list
    all|map('ansible.utils.ipaddr', 'host')|list
    all|map('ansible.utils.ipaddr', 'hostmask')|list
    all|map('ansible.utils.ipaddr', 'wildcard')|list
    all|map('ansible.utils.ipaddr', 'int')|list
    all|map('ansible.utils.ipaddr', 'ip/prefix')|list
    all|map('ansible.utils.ipaddr', 'ip_netmask')|list
    all|map('ansible.utils.ipaddr', 'ipv4')|list
    all|map('ansible.utils.ipaddr', 'v6')|list
    all|map('ansible.utils.ipaddr', 'ipv6')|list
    all|map('ansible.utils.ipaddr', 'link-local')|list
    all|map('ansible.utils.ipaddr', 'loopback')|list
    all|map('ansible.utils.ipaddr', 'multicast')|list
    all|map('ansible.utils.ipaddr', 'unicast')|list
    all|map('ansible.utils.ipaddr', 'net')|list
    all|map('ansible.utils.ipaddr', 'netmask')|list
    all|map('ansible.utils.ipaddr', 'network')|list
    all|map('ansible.utils.ipaddr', 'network_id')|list
    all|map('ansible.utils.ipaddr', 'network/prefix')|list
    all|map('ansible.utils.ipaddr', 'network_netmask')|list
    all|map('ansible.utils.ipaddr', 'network_wildcard')|list
    all|map('ansible.utils.ipaddr', 'prefix')|list
    all|map('ansible.utils.ipaddr', 'private')|list
    all|map('ansible.utils.ipaddr', 'public')|list
    all|map('ansible.utils.ipaddr', 'revdns')|list
    all|map('ansible.utils.ipaddr', 'size')|list
    all|map('ansible.utils.ipaddr', 'size_usable')|list
    all|map('ansible.utils.ipaddr', 'subnet')|list
    all|map('ansible.utils.ipaddr', 'type')|list
    all|map('ansible.utils.ipaddr', 'version')|list
    all|map('ansible.utils.ipaddr', 'wrap')|list
    all|map('ansible.utils.ipaddr', '6to4')|list
    all|map('ansible.utils.ipaddr', 'gateway')|list
- title: ipaddr finds the hosts of a network
  reference: ansible
  context:
    nets: [10.0.0.0/24, 10.0.0.254/24, 10.0.0.4/31, 10.0.0.9/32, "2001:db8::5/64"]
  expressions: |
    nets|map('ansible.utils.ipaddr', 'first_usable')|list
    '10.0.0.1'|ansible.utils.ipaddr('first_usable')
    nets|map('ansible.utils.ipaddr', 'last_usable')|list
    '10.0.0.1'|ansible.utils.ipaddr('last_usable')
    nets|map('ansible.utils.ipaddr', 'range_usable')|list
    '10.0.0.1'|ansible.utils.ipaddr('range_usable')
    nets|map('ansible.utils.ipaddr', 'next_usable')|list
    '10.0.0.1'|ansible.utils.ipaddr('next_usable')
    nets|map('ansible.utils.ipaddr', 'previous_usable')|list
    '10.0.0.1'|ansible.utils.ipaddr('previous_usable')
    ['10.0.0.1/30', '10.0.0.4/31', '2001:db8::1/127']|ansible.utils.ipaddr('peer')
    '10.0.0.0/30'|ansible.utils.ipaddr('peer')
    '10.0.0.1/24'|ansible.utils.ipaddr('peer')
    [nets|ansible.utils.ipaddr(0), nets|ansible.utils.ipaddr('5'), nets|ansible.utils.ipaddr(-1), nets|ansible.utils.ipaddr(256), nets|ansible.utils.ipaddr(1.5)]
    [nets|ansible.utils.ipaddr('10.0.0.0/8'), nets|ansible.utils.ipaddr('::/0'), '11.0.0.1'|ansible.utils.ipaddr('10.0.0.0/8')]
    '10.0.0.1'|ansible.utils.ipaddr('netmsk')
- title: what is no address is false, and is left out of a list
  reference: ansible
  context:
    mixed: [192.0.2.1/24, host, "::1", "", null, 42, [10.0.0.1], "2001:db8::/32"]
  expressions: |
    ['', '1.2.3', '01.2.3.4', '1.2.3.4/33', '1.2.3.4/', ' 1.2.3.4', 'fe80::1%eth0', '1::2::3', 0, true]|map('ansible.utils.ipaddr')|list
    [mixed|ansible.utils.ipaddr, mixed|ansible.utils.ipv4, mixed|ansible.utils.ipv6, mixed|ansible.utils.ipv4('address'), mixed|ansible.utils.ipv6('prefix'), mixed|ansible.utils.ipaddr(version=6)]
    [mixed|ansible.utils.ipwrap, '::1'|ansible.utils.ipwrap, 'fe80::1/64'|ansible.utils.ipwrap, 'host'|ansible.utils.ipwrap, '1.2.3.4/255.0.0.0'|ansible.utils.ipwrap, ''|ansible.utils.ipwrap]
    missing|ansible.utils.ipaddr|default('unset')
    [missing]|ansible.utils.ipaddr
    none|ansible.utils.ipaddr
    {}|ansible.utils.ipv4
    1.5|ansible.utils.ipv6
    80|ansible.utils.ipwrap
- title: networks are divided, counted in and merged
  reference: ansible
  context:
    net: 192.168.0.0/16
  expressions: |
    ['192.168.144.5'|ansible.utils.ipsubnet, '192.168.144.5'|ansible.utils.ipsubnet(20), '192.168.144.5'|ansible.utils.ipsubnet(18, -5), 'x'|ansible.utils.ipsubnet]
    [net|ansible.utils.ipsubnet(20), net|ansible.utils.ipsubnet(20, 0), net|ansible.utils.ipsubnet(20, -1), net|ansible.utils.ipsubnet(20, 16), net|ansible.utils.ipsubnet(33)]
    ['192.168.144.16/30'|ansible.utils.ipsubnet(net), '2001:db8::/32'|ansible.utils.ipsubnet(64, 258), '2001:db8::/32'|ansible.utils.ipsubnet(128)]
    net|ansible.utils.ipsubnet(8)
    net|ansible.utils.ipsubnet('10.0.0.0/8')
    net|ansible.utils.ipsubnet('big')
    net|ansible.utils.ipsubnet(20, 'x')
    '10.0.0.1'|ansible.utils.ipsubnet(32)
    ['10.0.0.255'|ansible.utils.ipmath(1), '10.0.0.5/24'|ansible.utils.ipmath('-10'), '2001::1'|ansible.utils.ipmath(2 ** 64)]
    '255.255.255.255'|ansible.utils.ipmath(1)
    'host'|ansible.utils.ipmath(1)
    '10.0.0.1'|ansible.utils.ipmath(1.5)
    [net|ansible.utils.nthhost(305), net|ansible.utils.nthhost(-1), net|ansible.utils.nthhost(0), net|ansible.utils.nthhost(65536), net|ansible.utils.nthhost('x'), 'x'|ansible.utils.nthhost(1)]
    net|ansible.utils.nthhost(-65537)
    none|ansible.utils.nthhost(1)
    [net|ansible.utils.next_nth_usable(2), net|ansible.utils.next_nth_usable(65535), '10.0.0.9/24'|ansible.utils.previous_nth_usable(2), 'x'|ansible.utils.next_nth_usable(1)]
    net|ansible.utils.next_nth_usable
    net|ansible.utils.previous_nth_usable('x')
    [net|ansible.utils.network_in_network('192.168.1.0/24'), net|ansible.utils.network_in_network('10.0.0.1'), net|ansible.utils.network_in_network('x')]
    [net|ansible.utils.network_in_usable('192.168.0.1'), net|ansible.utils.network_in_usable('192.168.0.0'), net|ansible.utils.network_in_usable(net)]
    ['192.168.0.34', '10.3.0.3', '192.168.2.0/24', 3232235777]|ansible.utils.reduce_on_network(net)
    {}|ansible.utils.reduce_on_network(net)
    ['10.0.1.0/24', '::1', '10.0.0.0/24', '10.0.2.1/24', '10.0.0.7', '172.16.0.5/12']|ansible.utils.cidr_merge
    [['10.0.1.1', '10.0.4.0/24']|ansible.utils.cidr_merge('span'), []|ansible.utils.cidr_merge('span'), ['10.0.0.1']|ansible.utils.cidr_merge('span')]
    ['10.0.0.1', '::1']|ansible.utils.cidr_merge('span')
    ['host']|ansible.utils.cidr_merge
    [net]|ansible.utils.cidr_merge('join')
    ['192.168.1.5'|ansible.utils.ip4_hex, '192.168.1.5'|ansible.utils.ip4_hex(':')]
    '::1'|ansible.utils.ip4_hex
- title: hardware addresses are recognised and rewritten
  reference: ansible
  context:
    macs: ["1a:2B:03:4d:00:6f", 1-2-3-4-5-6, 1a2b.3c4d.5e6f, "1a2b3c:4d5e6f", 1A2B3C4D5E6F]
  expressions: |
    macs|map('ansible.utils.hwaddr', '')|list
    macs|map('ansible.utils.hwaddr', 'bool')|list
    macs|map('ansible.utils.hwaddr', 'int')|list
    macs|map('ansible.utils.hwaddr', 'bare')|list
    macs|map('ansible.utils.hwaddr', 'cisco')|list
    macs|map('ansible.utils.hwaddr', 'eui48')|list
    macs|map('ansible.utils.hwaddr', 'linux')|list
    macs|map('ansible.utils.hwaddr', 'pgsql')|list
    macs|map('ansible.utils.hwaddr', 'unix')|list
    ['x'|ansible.utils.hwaddr, 'x'|ansible.utils.hwaddr('bool'), '1A-2B-3C-4D-5E-6F'|ansible.utils.macaddr('linux')]
    'x'|ansible.utils.hwaddr('linux')
    macs[0]|ansible.utils.hwaddr('dos')
    ['fdcf:1894:23b5:d38c::/64'|ansible.utils.slaac(macs[0]), '10.0.0.0/8'|ansible.utils.slaac(macs[0]), 'fd00::/64'|ansible.utils.slaac('x')]
