# shellcheck shell=sh disable=SC2034,SC2154
# The steps of a transaction. The client lists them in a function, `work`, that returns at the first failure.

input_lost=''

# transact NUMBER [input]: runs `work`, and undoes it if it fails.
transact() {
  say transaction "$1"
  # After a failure, nobody knows how much of the input has been read.
  [ "${2-}" ] && [ "$input_lost" ] && return
  reloads_tried=0 torn='' recording=''
  work && return
  umask 077
  input_lost=$input_lost${2-}
  if [ -e "$pending/begun" ]; then undo; else clear_pending; fi
}

# step STEP SUBJECT COMMAND...
step() {
  step_name=$1 step_subject=$2
  shift 2
  "$@" && return
  say failed "$step_name" "$step_subject" $?
  return 1
}

# The plan was made without the lock. These check that what it rests on still holds.
are_absent() {
  for path; do ! exists "$path" || return; done
}

have_stats() {
  expected=$1
  shift
  stat_paths "$@" && [ "$stats" = "$expected" ]
}

# are_folders PRINTS FOLDER...
are_folders() {
  expected=$1
  shift
  stat_as %f:%u:%g:%i %Xp:%u:%g:%i "$@" && [ "$stats" = "$expected" ]
}

have_digests() {
  expected=$1
  shift
  digest_files "$@" && [ "$digests" = "$expected" ]
}

# begin SCOPE INTENT: nothing outside the journal is touched until the intent is on disk.
begin() {
  put "$pending/intent" "$2" && flush "$pending/intent" "$pending" && put "$pending/begun" "$1$newline"
}

# are_files DIGESTS FILE...: what we have copied or staged has that content, and is no link.
are_files() {
  expected=$1
  shift
  for path; do { [ -f "$path" ] && [ ! -L "$path" ]; } || return; done
  have_digests "$expected" "$@"
}

# keep_as COPY NAME: gives a copy another that lasts. It is no hard link, since an undoing may put the first back.
keep_as() {
  mkdir -p "$pending/staged/%lasting" "${2%/*}" && copy_into "$pending/staged/%lasting" "$1" &&
    move_into "${2%/*}" "$pending/staged/%lasting/${1##*/}"
}

# set_owner UID[:GID] FILE...: a file system that refuses may have given that owner anyway.
set_owner() {
  owner=$1
  shift
  chown -h "$owner" "$@" && return
  stat_paths "$@" || return
  IFS=$newline
  for line in $stats; do
    split_stat "$line"
    case $owner in "$stat_uid" | "$stat_uid:$stat_gid") ;; *) return 1 ;; esac
  done
  say tolerated
}

# set_mode MODE ANY FILE...: the same for the mode. With ANY, whichever such a file system gives is right.
set_mode() {
  mode=$1 any=$2
  shift 2
  chmod "$mode" "$@" && return
  stat_paths "$@" || return
  IFS=$newline
  for line in $stats; do
    split_stat "$line"
    [ "$any" ] || [ "${mode%"$stat_mode"}" != "$mode" ] || return
  done
  say tolerated
}

# change_in_place LOCATION FILE NARROW UID:GID STAGED MODE: any of the last four may be empty. NARROW is the mode while
# the content changes.
change_in_place() {
  [ -z "$3" ] || { step_name='chmod' && chmod "$3" "$2"; } || return
  [ -z "$4" ] || { step_name='chown' && chown "$4" "$2"; } || return
  [ -z "$5" ] || { step_name=overwrite torn=$1 && cat "$5" >"$2" && torn=''; } || return
  [ -z "$6" ] || { step_name='chmod' && chmod "$6" "$2"; }
}

# change_exposed LOCATION STAT NARROW UID:GID STAGED MODE: the same, for a file in the folder that we stand in.
change_exposed() {
  name=./${1##*/}
  if can_hold_files; then
    with_file "$name" "$2" change_in_place "$1" "$held" "$3" "$4" "$5" "$6"
  else
    are_closed 1 . && have_stats "$2" "$name" && change_in_place "$1" "$name" "$3" "$4" "$5" "$6"
  fi
}

# change_folder LOCATION PRINT UID:GID MODE: from within, since another user may swap it. Either of the last may be empty.
change_folder() {
  enter "$1" && are_folders "$2" . && change_in_place "$1" . '' "$3" '' "$4" && enter "${1%/*}"
}

commit() {
  true >"$pending/committed" && flush "$pending" && return
  rm -f "$pending/committed"
  return 1
}

conclude() {
  finish
  say applied
}
