# shellcheck shell=sh
# Writing, copying and flushing files, with GNU's tools, BusyBox's or BSD's.

# put FILE FORMAT [TEXT]: writes without a fork. The built-in does not say why it failed, so cat then tries.
# shellcheck disable=SC2059
put() {
  { printf "$2" "${3-}" >"$1"; } 2>/dev/null || printf "$2" "${3-}" | cat >"$1"
}

# move_into FOLDER PATH...
move_into() {
  destination=${1%/}
  shift
  mv -f "$@" "$destination/"
}

# copy_into FOLDER PATH...: with their owners, modes, times and attributes.
copy_into() {
  destination=$1
  shift
  cp -a "$@" "$destination/" || return
  has_gnu_cp || inherit_attributes "$destination" "$@"
}

# link_into FOLDER FILE...: a hard link needs no space, and is the very same file. Where it cannot be made, copies.
link_into() {
  destination=$1
  shift
  ln "$@" "$destination/" 2>/dev/null && return
  for file; do
    shift
    [ -e "$destination/${file##*/}" ] || set -- "$@" "$file"
  done
  copy_into "$destination" "$@"
}

# inherit_attributes FOLDER FILE...: gives the files' ACLs, extended attributes and labels to their namesakes there.
inherit_attributes() {
  destination=$1
  shift
  if has_gnu_cp; then
    cp --attributes-only --preserve=all --no-preserve=timestamps,ownership,links "$@" "$destination/"
    return
  fi
  for file; do
    if [ -L "$file" ]; then
      continue
    elif has getfattr && has setfattr; then
      (cd "${file%/*}/" && getfattr -d -m - -e hex "./${file##*/}") | (cd "$destination" && setfattr --restore=-)
    elif has getfacl && has setfacl; then
      getfacl "$file" | setfacl --set-file=- "$destination/${file##*/}"
    fi 2>/dev/null
  done
  return 0
}

has_gnu_cp() {
  case ${cp_version=$(cp --version 2>/dev/null)} in *coreutils*) ;; *) return 1 ;; esac
}

# flush [-f] PATH...: makes these paths durable, or with -f their file systems. An older sync ignores its arguments and
# flushes everything, which is also the answer to any complaint but one from the disk.
flush() {
  complaint=$(sync "$@" 2>&1) && return
  case $complaint in
    *'No space'* | *quota* | *'Input/output'* | *'I/O'*) printf '%s\n' "$complaint" && return 1 ;;
    *) sync ;;
  esac
}

# flush_file_systems PATH...: flushes each file system that they lie on, once.
flush_file_systems() {
  devices=$(stat -c %d "$@" 2>/dev/null) || {
    flush
    return
  }
  flushed=' '
  for device in $devices; do
    case $flushed in *" $device "*) ;; *) flush -f "$1" || return ;; esac
    flushed="$flushed$device "
    shift
  done
}
