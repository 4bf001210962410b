#!/bin/sh
# The first process of a private mount and PID namespace: makes it a machine of its own, and lives until its
# standard input ends. The kernel then kills every other process in it and drops its mounts.
# Usage: machine.sh FOLDER [USER:SHELL]...
set -eu
folder=$1
shift
[ $$ = 1 ] || { echo "machine.sh must run in a namespace of its own" >&2; exit 1; }
umask 022

# "correct horse"
# shellcheck disable=SC2016
hash='$5$tmpltest$h2Wbztyz9RxmTPZGdDGjsX/oRdb9k1NL6AtPidQOi49'

mount -t tmpfs -o mode=755 tmpfs /run
mkdir -p /run/etc/upper /run/etc/work /run/sshd "$folder/home" "$folder/lib/nginx" "$folder/log/nginx"
mount -t overlay -o lowerdir=/etc,upperdir=/run/etc/upper,workdir=/run/etc/work overlay /etc
mount --bind "$folder/lib" /var/lib
mount --bind "$folder/log" /var/log
# The checkout, the engine and Node may lie in somebody's home, and the tests run them in here too.
printf '%s\n' "${MACHINE_KEEP-}" | while IFS= read -r kept; do
  case $kept in /home/*) mkdir -p "$folder$kept" && mount --bind -o ro "$kept" "$folder$kept" ;; esac
done
mount --rbind "$folder/home" /home

shell=/bin/sh
path=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
if [ -n "${MACHINE_TOOLS-}" ]; then
  tools=/run/tools
  shell=/run/login
  mkdir $tools
  case $MACHINE_TOOLS in
    GNU) path=$tools:$path ;;
    uutils) path=$tools:/usr/lib/cargo/bin/coreutils:$path ;;
    BusyBox) path=$tools && busybox --install -s $tools ;;
    toybox) path=$tools && for tool in $(toybox); do ln -s /usr/bin/toybox "$tools/$tool"; done ;;
  esac
  ln -s "$(command -v sudo)" $tools/sudo
  ln -sf "$(command -v "${MACHINE_SH:-dash}")" $tools/sh
  printf '#!/bin/sh\nPATH=%s exec sh "$@"\n' $path >$shell
  chmod 755 $shell
  echo $shell >>/etc/shells
fi

sed -i -E '/^(root|deploy|admin|app):/d' /etc/passwd /etc/shadow /etc/group
id=0
for account in root: deploy: admin: app: "$@"; do
  name=${account%%:*}
  login=${account#*:}
  echo "$name:x:$id:$id::/home/$name:${login:-$shell}" >>/etc/passwd
  echo "$name:x:$id:" >>/etc/group
  echo "$name:$hash:20000:0:99999:7:::" >>/etc/shadow
  install -d -o $id -g $id "/home/$name"
  id=$((id == 0 ? 42001 : id + 1))
done

rm -f /etc/sudoers /etc/sudoers.d/* /etc/ssh/sshd_config /etc/ssh/sshrc
cat >/etc/sudoers <<SUDOERS
Defaults env_reset, use_pty, !fqdn, !syslog, secure_path="$path"
root ALL=(ALL:ALL) ALL
deploy ALL=(ALL:ALL) NOPASSWD: ALL
admin ALL=(ALL:ALL) ALL
@includedir /etc/sudoers.d
SUDOERS
chmod 440 /etc/sudoers
echo "127.0.0.1 localhost $(uname -n)" >>/etc/hosts
cp "$folder/../sshd_config" /etc/ssh/sshd_config
cp "$folder/../id_ed25519.pub" /etc/ssh/authorized_keys
chmod 644 /etc/ssh/authorized_keys

if [ -n "${MACHINE_SH-}" ] && [ -z "${MACHINE_TOOLS-}" ]; then
  mount --bind "$(command -v "$MACHINE_SH")" "$(readlink -f /bin/sh)"
fi

echo ready
# Unlike read, wait also reaps the orphans that fall to us.
exec 3<&0
cat <&3 >/dev/null &
wait $!
