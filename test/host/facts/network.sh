#!/bin/sh
# Gives a new network namespace interfaces of many kinds. Every cable ends inside it.
set -eu
[ $$ = 1 ] || { echo "network.sh must run in a namespace of its own" >&2; exit 1; }
mount -t sysfs sysfs /sys

ip link add name lan-1 mtu 1400 type veth peer name far.end
ip link add name idle type veth peer name port
ip link add name br0 type bridge
ip link set port master br0
# An address that the kernel makes by itself might appear between two readings.
for name in lan-1 far.end; do ip link set $name addrgenmode none up; done
ip link set lo up

ip addr add 192.0.2.10/25 brd + dev lan-1
ip addr add 192.0.2.11/25 brd + dev lan-1
ip addr add 192.0.2.12/25 dev lan-1 label lan-1:vip
ip addr add 198.51.100.1/30 dev lan-1
ip addr add 203.0.113.1/24 dev lan-1 label lan-1:1
ip addr add 10.0.0.1 peer 10.0.0.2/31 dev far.end
ip addr add 10.1.2.3/9 dev br0
ip addr add 2001:db8::10/64 dev lan-1 nodad
ip addr add fe80::10/64 dev lan-1 nodad
ip addr add 2001:db8:1::1 peer 2001:db8:1::2/127 dev far.end nodad
ip route add default via 192.0.2.1
ip -6 route add default via 2001:db8::1
ip route add local 10.200.0.0/16 dev lo

until ! grep -qvx up /sys/class/net/lan-1/operstate /sys/class/net/far.end/operstate &&
  [ "$(ip -6 route show table local type local | wc -l)" = 4 ]; do sleep 0.01; done
exec "$@"
