#!/bin/sh
# Prints the files and outputs that Ansible's facts are made from, and changes nothing. report.ts reads them.
# The caller sets tmpl_mark to a random word. It stands on both sides of each title, so no content can pass for one.

title() { printf '%s%s%s' "${tmpl_mark:?}" "$1" "$tmpl_mark"; }

has() { command -v "$1" >/dev/null; }

# The shell reads a byte at a time, which for a short file is still quicker than starting cat.
short() {
  for file; do
    [ -f "$file" ] || continue
    title "$file"
    [ -r "$file" ] || continue
    # A read that fails, as that of a link's speed can, may leave the variable as it was.
    while line=''; IFS= read -r line || [ -n "$line" ]; do printf '%s\n' "$line"; done <"$file"
  done
}

long() {
  for file; do
    [ -f "$file" ] || continue
    title "$file"
    cat "$file"
  done
}

# The kernel's longer texts, by one process. Each line comes after its file's path and a colon.
labelled() {
  title labelled
  LC_ALL=C grep '^' "$@" /dev/null
}

exists() {
  for file; do
    [ ! -e "$file" ] || title "$file"
  done
}

# Usage: output TITLE COMMAND...
output() {
  has "$2" || return 0
  label=$1
  shift
  title "$label"
  "$@"
  code=$?
  title "status $label"
  printf %s $code
}

# Where links to folders lead, without starting readlink.
resolve() {
  for file; do
    [ -d "$file" ] && cd -P "$file" && title "$file" && printf %s "$PWD"
  done
}

local_facts() {
  for file in /etc/ansible/facts.d/*.fact; do
    [ -e "$file" ] || [ -L "$file" ] || continue
    # The owner's bit decides, whoever asks.
    case $(ls -dlL "$file") in
      ???[xs]*) run_fact "$file" | cat ;;
      -*) output "local $file" cat "$file" ;;
      *) title "local $file" ;;
    esac
  done
}

# Ansible starts no script that lacks #!, and takes a name with spaces for a command with arguments.
run_fact() {
  line=
  IFS= read -r line <"$1"
  case $1 in *[[:space:]\'\"\\\$]*) line= ;; esac
  case $line in
    '#!'* | ?ELF*) output "local $1" "$1" ;;
    *) title "local $1" ;;
  esac
}

python_path() {
  for name in python3.13 python3.12 python3.11 python3.10 python3.9 python3.8 /usr/bin/python3 python3; do
    command -v $name && return
  done
}

clock() {
  now=$(date '+%s %N %z %Z %A')
  title date
  printf %s "$now"
  # Python learns the name of summer time from one moment in January and one in July.
  january=$((${now%% *} / 31557600 * 31557600))
  output january date -d @$january '+%z %Z'
  output july date -d @$((january + 15778800)) '+%z %Z'
}

account() {
  output id id
  name=${LOGNAME:-${USER:-${LNAME:-${USERNAME:-$(id -un)}}}}
  title login
  printf %s "$name"
  title passwd
  getent passwd "$name" || grep -F -e "$name:" /etc/passwd
}

names() {
  IFS= read -r node </proc/sys/kernel/hostname || node=$(uname -n)
  title node
  printf %s "$node"
  long /etc/hosts
  short /etc/nsswitch.conf
  has getent || return 0
  found=$(getent ahosts "$node")
  code=$?
  title "status ahosts"
  printf %s $code
  [ -z "$found" ] || output reverse getent hosts "${found%%[[:space:]]*}"
}

system() {
  output uname uname -srvm
  output elf od -An -tu1 -N5 /bin/sh
  output roots stat -L -c '%d %i' / /proc/1/root/.
  [ -e /proc/1/root/. ] || output root-type stat -f --format=%T /
  output capsh capsh --print
  short /etc/*[-_]release /etc/*[-_]version /var/lib/dbus/machine-id /etc/machine-id /etc/resolv.conf /proc/cmdline \
    /proc/1/comm /proc/loadavg /proc/uptime /proc/sys/crypto/fips_enabled /sys/fs/selinux/enforce \
    /sys/fs/selinux/policyvers /etc/selinux/config /etc/ssh/ssh_host_*_key.pub /etc/openssh/ssh_host_*_key.pub \
    /etc/ssh_host_*_key.pub /etc/iscsi/initiatorname.iscsi /etc/nvme/hostnqn /sys/class/fc_host/*/port_name
  exists /sys/kernel/security/apparmor /lib*/libselinux.so.1 /usr/lib*/libselinux.so.1 /lib/*-linux-*/libselinux.so.1 \
    /usr/lib/*-linux-*/libselinux.so.1 /lib/ld-musl-*
  [ ! -L /etc/products.d/baseproduct ] || output product readlink -f /etc/products.d/baseproduct
  for name in systemctl initctl ethtool udevadm vgs facter ohai; do
    ! has $name || title "has $name"
  done
}

managers() {
  exists /run/systemd/system /dev/.run/systemd /dev/.systemd /etc/init /sbin/openrc /etc/init.d /etc/dinit.d \
    /run/ostree-booted /usr/bin/rpm-ostree /usr/bin/yum /usr/bin/dnf /usr/bin/dnf-3 /usr/bin/dnf5 /usr/bin/microdnf \
    /usr/bin/apt-get /usr/bin/zypper /usr/sbin/urpmi /usr/bin/pacman /bin/opkg /usr/pkg/bin/pkgin /opt/local/bin/pkgin \
    /opt/tools/bin/pkgin /opt/local/bin/port /usr/local/bin/brew /opt/homebrew/bin/brew /sbin/apk /usr/sbin/pkg \
    /usr/sbin/swlist /usr/bin/emerge /usr/sbin/pkgadd /usr/bin/pkg /usr/bin/xbps-install /usr/local/sbin/pkg \
    /usr/bin/swupd /usr/sbin/sorcery /usr/bin/installp
  [ ! -L /sbin/init ] || output init readlink /sbin/init
  [ ! -d /run/systemd/system ] || output systemd systemctl --version
  for file in /usr/bin/dnf /usr/bin/microdnf; do
    [ ! -L $file ] || output "target $file" readlink -f $file
  done
  [ ! -e /usr/bin/apt-get ] || [ ! -e /usr/bin/rpm ] || output apt-rpm /usr/bin/rpm -q --whatprovides /usr/bin/apt-get
}

hardware() {
  labelled /proc/cpuinfo /proc/meminfo /proc/self/status /proc/modules /proc/net/if_inet6
  long /proc/1/environ
  short /proc/1/cgroup /sys/devices/system/cpu/online /sys/hypervisor/type /proc/xen/capabilities /run/systemd/container
  dmi=/sys/devices/virtual/dmi/id
  short $dmi/bios_* $dmi/board_* $dmi/chassis_* $dmi/product_* $dmi/sys_vendor
  exists /proc/xen /proc/vz /proc/lve /proc/bc /proc/sysinfo /.dockerenv /.dockerinit /dev/kvm /rhev
  output dmidecode dmidecode -s system-product-name
}

mounts() {
  table=/etc/mtab
  [ -e $table ] || table=/proc/mounts
  output mounts cat $table
  output findmnt findmnt --list --noheadings --notruncate
  output lsblk lsblk --list --noheadings --paths --output NAME,UUID --exclude 2
  # Only disks are asked for their size: a file server would be sent packets, and might never answer.
  set -f
  # shellcheck disable=SC2046 # the table writes a space in a path as \040
  set -- $(sed -n -e '/^[^ ]* [^ ]* autofs /d' -e '/^[^ ]* [^ ]* fuse[. ]/d' -e 's|^/[^/ ][^ ]* \(/[^ ]*\) .*|\1|p' $table)
  set +f
  [ $# = 0 ] || output sizes stat -f -c '%S %s %b %a %c %d %n' "$@"
}

network() {
  has ip || return 0
  addresses=$(ip -o addr show)
  code=$?
  title addresses
  printf %s "$addresses"
  title "status addresses"
  printf %s $code
  # Whether this ip can list the primary addresses apart matters only if there are others.
  case $addresses in *secondary* | *temporary*) output primary ip addr show primary dev lo ;; esac
  # These ask the kernel which way a packet would take, and send none. The addresses are those that Ansible asks about.
  output route4 ip -4 route get 8.8.8.8
  output route6 ip -6 route get 2404:6800:400a:800::1012
  output local4 ip -4 route show table local
  output local6 ip -6 route show table local
  # Unlike the shell, find keeps the kernel's order, which is that of Ansible's lists.
  output interfaces find /sys/class/net -mindepth 1 -maxdepth 1
  for net in /sys/class/net/*; do
    short "$net/address" "$net/mtu" "$net/operstate" "$net/type" "$net/speed" "$net/flags" "$net/bridge/bridge_id" \
      "$net/bridge/stp_state" "$net/bonding_slave/perm_hwaddr"
    resolve "$net/device" "$net/device/driver/module"
    [ ! -d "$net/bridge" ] || output "$net/brif" find "$net/brif" -mindepth 1 -maxdepth 1
    [ ! -d "$net/bonding" ] || short "$net/bonding/slaves" "$net/bonding/mode" "$net/bonding/miimon" \
      "$net/bonding/lacp_rate" "$net/bonding/primary" "$net/bonding/all_slaves_active"
  done
}

{
  # These three see the login's own PATH.
  if [ -r /proc/self/environ ]; then output env cat /proc/self/environ; else output env env -0; fi
  output python python_path
  local_facts
  PATH=$PATH:/sbin:/usr/sbin:/usr/local/sbin

  # The two halves run side by side, and the pipe holds the first one's output until the second is done.
  { output lsb lsb_release -a; names; clock; account; mounts; } | {
    { system; managers; hardware; network; } </dev/null
    cat
  }
  title end
} </dev/null 2>/dev/null
