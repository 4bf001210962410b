# shellcheck shell=sh disable=SC2034,SC2154
# Writing, copying and flushing files, with GNU's tools, BusyBox's, toybox's or BSD's.

# put FILE TEXT: writes without a fork. The built-in does not say why it failed, so cat then tries.
put() {
  { emit "${2-}" >"$1"; } 2>/dev/null || emit "${2-}" | cat >"$1"
}

# put_escaped FILE TEXT: each byte is written as \0ooo.
put_escaped() {
  { emit_escaped "$2" >"$1"; } 2>/dev/null || emit_escaped "$2" | cat >"$1"
}

# move_into FOLDER PATH...: given a folder, mv replaces a link of that name in it, and does not go where it leads.
move_into() {
  destination=${1%/}
  shift
  mv -f "$@" "$destination/" && return
  # While a file and its link trade places, or links go in a circle, one mv or another refuses to replace them.
  for file; do
    exists "$file" || continue
    present=$destination/${file##*/}
    # shellcheck disable=SC3013
    if { [ -L "$present" ] && [ ! -e "$present" ]; } || { [ -L "$file" ] && [ "$file" -ef "$present" ]; }; then
      say tolerated
      rm -f "$present"
    fi
    mv -f "$file" "$destination/" || return
  done
}

# copy_into FOLDER PATH...: with their owners, modes, times and attributes, as far as the file system has them.
copy_into() {
  destination=$1
  shift
  if ! (umask 0 && exec cp -a "$@" "$destination/"); then
    refuses_chmod "$destination" || return
    for file; do rm -rf "${destination:?}/${file##*/}"; done
    (umask 0 && exec cp -RP "$@" "$destination/")
    return
  fi
  has_gnu_cp || inherit_attributes "$destination" "$@"
}

# copy_out FOLDER NAME...: the same, from a folder in which another user may swap a file for a link while it is copied.
# Only GNU's cp checks what it has opened.
copy_out() {
  has_gnu_cp && { copy_into "$@"; return; }
  shelf=$1
  shift
  for source; do
    { stat_paths "$source" && split_stat "$stats"; } || return
    if [ $((stat_bits >> 12)) = 10 ]; then
      link_target=$(readlink "$source" && echo .) && ln -s -- "${link_target%??}" "$shelf/${source##*/}" || return
      chown -h "$stat_uid:$stat_gid" "$shelf/${source##*/}" 2>/dev/null
    else
      with_file "$source" "$stats" copy_input "$shelf/${source##*/}" "$source" || return
    fi
  done
  return 0
}

# copy_input COPY NAME
copy_input() {
  cat >"$1" || return
  chown "$stat_uid:$stat_gid" "$1" 2>/dev/null || stat_mode=0${stat_mode#?}
  inherit_attributes "${1%/*}" "$2"
  chmod "$stat_mode" "$1" && touch -r "$2" "$1"
}

# link_into FOLDER FILE: a hard link needs no space. Where it cannot be made, copies.
link_into() {
  ln "$2" "$1/" 2>/dev/null || copy_into "$1" "$2"
}

# inherit_attributes FOLDER FILE...: gives the files' ACLs, extended attributes and labels to their namesakes there.
inherit_attributes() {
  destination=$1
  shift
  if has_gnu_cp; then
    cp -P --attributes-only --preserve=all --no-preserve=timestamps,ownership,links "$@" "$destination/" ||
      refuses_chmod "$destination"
    return
  fi
  for file; do
    if [ -L "$file" ]; then
      continue
    elif has_attr_tools; then
      getfattr -h -d -m - -e hex "$file" | while IFS= read -r line; do
        case $line in
          [!#]*=0x?*) setfattr -h -n "${line%%=*}" -v "${line#*=}" "$destination/${file##*/}" ;;
          [!#]*) setfattr -h -n "${line%%=*}" "$destination/${file##*/}" ;;
        esac
      done
    elif has getfacl && has setfacl; then
      getfacl -P "$file" | setfacl --set-file=- "$destination/${file##*/}"
    fi 2>/dev/null
  done
  return 0
}

# The setfattr of BusyBox and of toybox would store a value's hexadecimal digits as its text.
has_attr_tools() {
  has getfattr || return
  case ${setfattr_version=$(setfattr --version 2>/dev/null)} in 'setfattr '[0-9]*) ;; *) return 1 ;; esac
}

has_gnu_cp() {
  case ${cp_version=$(cp --version 2>/dev/null)} in *GNU*) ;; *) return 1 ;; esac
}

# refuses_chmod FOLDER: whether the file system of this folder of ours has modes that cannot be changed, as Proxmox's
# /etc/pve does. The last complaint is then no cause of a later failure.
refuses_chmod() {
  ! chmod u+r "$1/" 2>/dev/null && [ -w "$1/" ] && say tolerated
}

# flush [-f] PATH...: makes these paths durable, or with -f their file systems. An older sync ignores its arguments and
# flushes everything, which is also the answer to any complaint but one from the disk.
flush() {
  complaint=$(sync "$@" 2>&1) && return
  case $complaint in
    *'No space'* | *quota* | *'Input/output'* | *'I/O'*) emit "$complaint$newline" && return 1 ;;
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
