# shellcheck shell=sh disable=SC2034,SC2123,SC2154
# What every script starts with. The files of this folder are joined into one script, so they share their variables;
# the client sets $marker and the limits above them.

newline='
'
blanks=$IFS
user_locale=${LC_ALL-}
user_folder=$PWD
user_path=$PATH
export LC_ALL=C
set -f
# What a tool complains of is then part of the last event before its failure.
exec 2>&1

# Where printf is a program, as in mksh and OpenBSD's sh, anyone could read a secret among its arguments.
PATH=/dev/null
if command -v printf >/dev/null; then
  emit() { printf %s "$1"; }
  emit_escaped() { printf %b "$1"; }
  emit_fields() { printf '%s\0' "$@"; }
else
  emit() { print -rn -- "$1"; }
  emit_escaped() { print -n -- "$1"; }
  emit_fields() { for field; do print -rn -- "$field" && print -n '\0'; done; }
fi

# We stand in other users' folders, where a relative part of the PATH would find their programs.
PATH='' IFS=:
for folder in $user_path; do
  case $folder in /*) PATH=${PATH:+$PATH:}$folder ;; esac
done
IFS=$blanks PATH=${PATH:-/usr/bin:/bin}

# say KIND FIELD...: starts an event. Whatever is printed until the next one is its text.
say() {
  emit_fields "$marker$#" "$@"
}

# die REASON FIELD...: gives up on the whole request.
die() {
  say fatal "$@"
  exit 1
}

has() {
  command -v "$1" >/dev/null
}

# Finds the tools, $home and $journal. Writes nothing.
start() {
  say start
  identity=$(id) || die tool id
  self=${identity#uid=}
  self=${self%%[!0-9]*}
  has stat || die tool stat
  if has sha256sum; then
    hasher=sha256sum
  elif has shasum; then
    hasher='shasum -a 256'
  elif has sha256; then
    hasher='sha256 -r'
  else
    die tool sha256sum
  fi

  home=${HOME-}
  [ "$home" ] || eval "home=~$(id -un)"
  case $home in /*) home=${home%/} ;; *) die home ;; esac
  find_journal
}

gnu_fields=%s:%f:%u:%g:%h:%i:%U:%G:%d
bsd_fields=%z:%Xp:%u:%g:%l:%i:%Su:%Sg:%d

# stat_as GNU_FORMAT BSD_FORMAT PATH...: sets $stats. Once a call has succeeded, we know which stat this is.
stat_as() {
  gnu_format=$1 bsd_format=$2
  shift 2
  if [ "${stat_kind-}" != bsd ] && stats=$(stat -c "$gnu_format" "$@" 2>/dev/null); then
    stat_kind=gnu
  else
    [ "${stat_kind-}" != gnu ] && stats=$(stat -f "$bsd_format" "$@" 2>/dev/null) && stat_kind=bsd
  fi
}

# stat_paths PATH...: sets $stats to a line each of size:mode in hex:uid:gid:links:inode:user:group:device.
stat_paths() {
  stat_as "$gnu_fields" "$bsd_fields" "$@"
}

# split_stat LINE: sets a variable for each field. $stat_bits is the mode as a number, and $stat_mode as for chmod.
split_stat() {
  IFS=:
  # shellcheck disable=SC2086
  set -- $1
  IFS=$blanks
  stat_bits=$((0x${2:-0})) stat_uid=${3-} stat_gid=${4-} stat_links=${5-} stat_file=${9-}:${6-}
  # Some shells read 0644 as decimal.
  stat_mode=$((stat_bits >> 9 & 7))$((stat_bits >> 6 & 7))$((stat_bits >> 3 & 7))$((stat_bits & 7))
}

# digest_files FILE...: sets $digests to their SHA-256, each followed by a space. With $has_large_file, OpenSSL is
# worth its slow start: it uses the processor's own instructions.
digest_files() {
  case $* in
    # BusyBox prints a name as it is, so this one would pass for two lines.
    *"$newline"*) listing=$(for file; do $hasher <"$file" || exit; done) ;;
    *) { [ "${has_large_file-}" ] && listing=$(openssl dgst -sha256 -r "$@" 2>/dev/null); } || listing=$($hasher "$@") ;;
  esac || return
  digests='' IFS=$newline
  for line in $listing; do
    line=${line%% *}
    digests="$digests${line#\\} "
  done
  IFS=$blanks
}

# Sleeps briefly. POSIX promises only whole seconds.
pause() {
  sleep 0.1 2>/dev/null || sleep 1
}
