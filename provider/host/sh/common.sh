# shellcheck shell=sh disable=SC2034,SC2154
# What every script starts with. The files of this folder are joined into one script, so they share their variables;
# the client sets $marker, $format and the limits above them.

newline='
'
blanks=$IFS
user_locale=${LC_ALL-}
user_folder=$PWD
export LC_ALL=C
set -f
# What a tool complains of is then part of the last event before its failure.
exec 2>&1

# say KIND FIELD...: starts an event. Whatever is printed until the next one is its text.
say() {
  printf '%s\0' "$marker$#" "$@"
}

# die REASON FIELD...: gives up on the whole request.
die() {
  say fatal "$@"
  exit 1
}

has() {
  command -v "$1" >/dev/null
}

# Finds $home, $journal and the tools, and refuses a journal that is not ours to read. Writes nothing.
start() {
  say start
  identity=$(id) || die tool id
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
  case $identity in
    uid=0[!0-9]*) journal=/var/lib/pulumi-tmpl ;;
    *) journal=$home/.local/state/pulumi-tmpl ;;
  esac
  journal=${chosen_journal:-${PULUMI_TMPL_JOURNAL:-$journal}}
  case $journal in /*) ;; [~]/*) journal=$home${journal#?} ;; *) journal=$PWD/$journal ;; esac
  resolve_folder "${journal%/}"
  journal=$resolved
  pending=$journal/pending

  journal_format=
  [ -z "$obstacle" ] || die foreign "$journal"
  [ -d "$journal" ] || return 0
  # Recovery runs what the journal says, so nobody else may have written it. Every sh of today has -O.
  # shellcheck disable=SC3067
  [ -O "$journal" ] || die foreign "$journal"
  [ ! -s "$journal/version" ] || read -r journal_format <"$journal/version" || [ "$journal_format" ] || die foreign "$journal"
  [ "${journal_format:-$format}" = "$format" ] || die format "$journal" "$journal_format"
}

# resolve_folder PATH: sets $resolved to the path without links, and $obstacle to the part that cannot be entered.
resolve_folder() {
  existing=$1 missing='' obstacle=''
  until [ -z "$existing" ] || [ -e "$existing" ] || [ -L "$existing" ]; do
    missing=/${existing##*/}$missing
    existing=${existing%/*}
  done
  if cd -P "$existing/" 2>/dev/null; then
    resolved=${PWD%/}$missing
  else
    resolved=$1 obstacle=$existing
  fi
}

# stat_paths PATH...: sets $stats to a line each of size:mode in hex:uid:gid:links:inode:user:group:device.
stat_paths() {
  stats=$(stat -c '%s:%f:%u:%g:%h:%i:%U:%G:%d' "$@" 2>/dev/null) ||
    stats=$(stat -f '%z:%Xp:%u:%g:%l:%i:%Su:%Sg:%d' "$@" 2>/dev/null)
}

# digest_files FILE...: sets $digests to their SHA-256, each followed by a space.
digest_files() {
  case $* in
    # BusyBox prints a name as it is, so this one would pass for two lines.
    *"$newline"*) listing=$(for file; do $hasher <"$file" || exit; done) ;;
    *) listing=$($hasher "$@") ;;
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
