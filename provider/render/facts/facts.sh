#!/bin/sh
# Prints "name value" lines about this machine, and changes nothing. What cannot be told is left empty.
PATH=$PATH:/sbin:/usr/sbin

printf 'home %s\n' "$HOME"
printf 'system %s\n' "$(uname -s)"
printf 'architecture %s\n' "$(uname -m)"
printf 'cpus %s\n' "$(getconf _NPROCESSORS_ONLN 2>/dev/null || nproc 2>/dev/null || sysctl -n hw.ncpu 2>/dev/null)"

if [ -r /etc/os-release ]; then
  # shellcheck source=/dev/null
  (. /etc/os-release && printf 'distribution %s\nversion %s\n' "${ID-}" "${VERSION_ID-}")
elif command -v sw_vers >/dev/null; then
  printf 'distribution macos\nversion %s\n' "$(sw_vers -productVersion)"
else
  printf 'distribution %s\nversion %s\n' "$(uname -s | tr '[:upper:]' '[:lower:]')" "$(uname -r)"
fi

if [ -r /proc/meminfo ]; then
  sed -n 's/^MemTotal: *\([0-9]*\).*/kibibytes \1/p' /proc/meminfo
else
  printf 'bytes %s\n' "$(sysctl -n hw.memsize 2>/dev/null || sysctl -n hw.physmem 2>/dev/null)"
fi

# The last is for containers, which often have neither of the others.
{ ip addr || ifconfig -a || hostname -I | tr ' ' '\n' | sed 's/^/ inet /'; } 2>/dev/null |
  sed -n 's/^[[:space:]]*inet6\{0,1\} \(addr: *\)\{0,1\}\([0-9a-fA-F.:]\{1,\}\).*/address \2/p'
