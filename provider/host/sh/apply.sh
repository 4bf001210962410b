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

# The plan was made without the lock. These three check that what it rests on still holds.
are_absent() {
  for path; do { [ ! -e "$path" ] && [ ! -L "$path" ]; } || return; done
}

have_stats() {
  expected=$1
  shift
  stat_paths "$@" && [ "$stats" = "$expected" ]
}

have_digests() {
  expected=$1
  shift
  digest_files "$@" && [ "$digests" = "$expected" ]
}

# begin SCOPE INTENT: nothing outside the journal is touched until the intent is on disk.
begin() {
  put "$pending/intent" %s "$2" && flush "$pending/intent" "$pending" && put "$pending/begun" '%s\n' "$1"
}

# make_folders FOLDER...: notes each one that is missing as ours, then makes it.
make_folders() {
  lacking=''
  for folder; do
    while [ "$folder" ] && [ ! -d "$folder" ]; do
      lacking=yes
      true >"$journal/paths$folder/%made" || return
      folder=${folder%/*}
    done
  done
  [ -z "$lacking" ] || (umask 022 && exec mkdir -p "$@")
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

# make_stages FOLDER...: a default ACL overrides the umask, but not -m. With -m, BusyBox drops an inherited setgid.
make_stages() {
  mkdir -m 700 "$@" || return
  for stage; do
    if [ -g "${stage%/*}/" ] && [ ! -g "$stage" ]; then chmod g+s "$stage" || return; fi
  done
}

# receive FILE SIZE: takes exactly that much of the input. dd may read less than it is told to, but never more.
# A link that dies in silence must not hold the lock, so a minute with no byte is the end.
receive() {
  true >"$1" || return
  left=$2
  while [ "$left" -gt 0 ]; do
    block=$((left < 32768 ? left : 32768))
    blocks=$((left / block < 512 ? left / block : 512))
    { complaint=$(within 60 dd bs="$block" count="$blocks" 2>&1 >>"$1"); } 2>/dev/null ||
      [ $? -gt 128 ] || { printf '%s\n' "$complaint" && return 1; }
    before=$left
    left=$(($2 - $(wc -c <"$1")))
    [ "$left" -lt "$before" ] || return
  done
}

# overwrite STAGED LOCATION
overwrite() {
  torn=$2
  cat "$1" >"$2" && torn=''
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
