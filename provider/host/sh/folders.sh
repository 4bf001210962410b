# shellcheck shell=sh disable=SC2034,SC2154
# Makes and removes folders: those that declared paths lack, and the private ones in which new versions are staged.
# A function that finds a path changed under it renames its step to `guard`, so that the client plans again.

moved() {
  step_name=guard
  return 1
}

# stay_closed COUNT FOLDER...: as `are_closed`, for those that exist. Only then may we use absolute paths in them.
stay_closed() {
  worked_in=$1
  shift
  place=0 present=0
  for folder; do
    shift
    place=$((place + 1))
    exists "$folder" || continue
    set -- "$@" "$folder"
    [ "$place" -gt "$worked_in" ] || present=$((present + 1))
  done
  [ $# = 0 ] || are_closed "$present" "$@" || { step_name=exposed && return 1; }
}

# make_folders FOLDER...: notes each one that is missing as ours, then makes it. A default ACL may open a new folder to
# other users, so each level is checked before the next is made.
make_folders() {
  while :; do
    lacking='' level=0
    for folder; do
      [ ! -d "$folder" ] || continue
      until [ -d "${folder%/*}/" ]; do folder=${folder%/*}; done
      true >"$journal/paths$folder/%made" || return
      level=$((level + 1))
      eval "lacking_$level=\$folder"
      lacking="$lacking \"\$lacking_$level\""
    done
    [ "$lacking" ] || return 0
    (umask 022 && eval "exec mkdir -p $lacking") || return
    eval "stay_closed $level $lacking" || return
  done
}

# enter_making FOLDER [ours]: enters it, making it first if it is missing.
enter_making() {
  if [ "$1" ] && ! exists "$1"; then
    enter_making "${1%/*}" "${2-}" || return
    [ -z "${2-}" ] || true >"$journal/paths$1/%made" || return
    (umask 022 && exec mkdir "./${1##*/}") || return
  fi
  enter "$1" || moved
}

# carry_marks OLD NEW: a folder has moved, and those around it that moved along are still ours if we made them.
carry_marks() {
  while [ "$1" ] && [ "$2" ] && [ "$1" != "$2" ]; do
    if [ -e "$journal/paths$1/%made" ] && [ -d "$2" ]; then
      { mkdir -p "$journal/paths$2" && true >"$journal/paths$2/%made"; } || return
    fi
    [ "${1##*/}" = "${2##*/}" ] || return 0
    set -- "${1%/*}" "${2%/*}"
  done
}

# remove_our_folders FOLDER: removes it and those above it, as far as we made them and they are empty.
remove_our_folders() {
  while [ "$1" ]; do
    if [ -e "$journal/paths$1/%made" ]; then
      { enter "${1%/*}" && rmdir "./${1##*/}" 2>/dev/null; } || [ ! -d "$1" ] || return 0
      rm -f "$journal/paths$1/%made"
    elif [ -d "$1" ]; then
      return 0
    fi
    set -- "${1%/*}"
  done
}

# make_stages FOLDER...: in closed folders. A default ACL overrides the umask, but not -m. With -m, BusyBox drops an
# inherited setgid, and fails where chmod does.
make_stages() {
  mkdir -m 700 "$@" 2>/dev/null || mkdir -p "$@" || return
  for stage; do
    if [ -g "${stage%/*}/" ] && [ ! -g "$stage" ]; then chmod g+s "$stage" || refuses_chmod "$stage" || return; fi
  done
}

# open_stage STAGE: makes it in the folder that we stand in, and enters it. No other user can move a folder of ours to
# another, so from in there ".." stays the folder that we came from. Sets $stage_identity.
open_stage() {
  mkdir "./${1##*/}" || return
  { enter "$1" && identify_stage; } || moved || return
  if [ "$stat_uid" != "$self" ]; then
    step_name=unsafe
    return 1
  fi
  # Where this changes nothing, the file system has no permissions to rely on.
  [ $((stat_bits & 0x3f)) = 0 ] || { chmod go= . 2>/dev/null; identify_stage; }
  is_empty . || moved
}

identify_stage() {
  stat_paths . && split_stat "$stats" && stage_identity=$stat_uid:$stat_mode:$stat_file
}

# note_stage NUMBER, and return_to_stage NUMBER STAGE.
note_stage() {
  eval "stage_$1=\$stage_identity"
}

return_to_stage() {
  { cd -P "$2" 2>/dev/null && identify_stage && eval "[ \"\$stage_$1\" = \"\$stage_identity\" ]"; } || moved
}

# make_staged UMASK FOLDER...
make_staged() {
  (umask "$1" && shift && exec mkdir "$@")
}

# fetch_folder COPY STAGED: the copy has the folder's ACLs and labels, if there is one.
fetch_folder() {
  if [ -d "$1" ] && [ ! -L "$1" ] && is_empty "$1"; then copy_into "${2%/*}" "$1"; else mkdir "$2"; fi
}

# remove_folders SHELF FOLDER...: they have been emptied. Only now can each be copied without what it held.
remove_folders() {
  shelf=$1
  shift
  for folder; do is_empty "$folder" || moved || return; done
  ! has_gnu_cp || cp -a "$@" "$shelf/" 2>/dev/null
  rmdir "$@"
}
