# shellcheck shell=sh disable=SC2154
# Lists what lies below a folder, and writes nothing. The names say only where to look: another user may swap things
# while find runs, so the client believes nothing of a path until inspect.sh has reported on it.

# list_declared PATH
list_declared() {
  case $1 in /*) locate "$1" ;; *) locate "$home${1#?}" ;; esac
  list_tree "$location"
}

# list_tree LOCATION
list_tree() {
  [ "${has_reported_mounts-}" ] || report_mounts
  say tree "$1"
  locate "$1"
  complaints=''
  if [ "$location" = "$1" ] && [ -z "$blocked" ] && [ -d "$1" ] && [ ! -L "$1" ]; then
    { complaints=$({ find "$1" -xdev -print0 | head -c "$listing_limit" >&3; } 2>&1); } 3>&1
  fi
  say tree_records "$complaints"
  [ ! -d "$journal/paths$1" ] || find "$journal/paths$1" -type f -print0 2>/dev/null
}

# find does not see a bind mount of the same file system.
report_mounts() {
  has_reported_mounts=yes
  say mounts
  cat /proc/self/mountinfo 2>/dev/null
  say homes
  # Each as it is spelt, and where it really is: /home may be a link to /var/home.
  (while IFS=: read -r _ _ id _ _ folder _; do
    emit "$id:$folder$newline"
    case $id:$folder in 0:/* | ????*:/*) cd -P "$folder" && emit "$id:$PWD$newline" ;; esac
  done) 2>/dev/null </etc/passwd || :
}
