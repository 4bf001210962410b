#!/bin/sh
# The first process of private namespaces: runs a command on a throwaway copy of this system, from which everything that
# tells one host from another has been taken, and to which a script has added another host's files.
# Usage: imitate.sh EMPTY-FOLDER SCRIPT COMMAND...
set -eu
[ $$ = 1 ] || { echo "imitate.sh must run in a namespace of its own" >&2; exit 1; }
folder=$1
script=$2
shift 2

mount -t tmpfs tmpfs "$folder"
mkdir "$folder/upper" "$folder/work" "$folder/root"
mount -t overlay -o "lowerdir=/,upperdir=$folder/upper,workdir=$folder/work" overlay "$folder/root"
cd "$folder/root"
for emptied in proc sys run dev; do mount -t tmpfs tmpfs $emptied; done
touch dev/null
mount --bind /dev/null dev/null

# shellcheck disable=SC2016 # the inner shell expands it
chroot . sh -ec '
  rm -rf /etc/*[-_]release /etc/*[-_]version /usr/lib/os-release /etc/machine-id /var/lib/dbus/machine-id /.dockerenv \
    /etc/ssh/ssh_host_* /etc/resolv.conf /etc/hosts /etc/mtab /etc/init /etc/init.d /etc/ansible /etc/iscsi /etc/nvme \
    /sbin/init /usr/bin/apt-get /usr/bin/rpm /usr/bin/lsb_release /usr/bin/systemctl /usr/sbin/dmidecode /usr/sbin/ethtool
  echo "hosts: files" >/etc/nsswitch.conf
  hostname web1
  eval "$1"' sh "$script" </dev/null
exec chroot . "$@"
