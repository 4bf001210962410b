# shellcheck shell=sh disable=SC2034,SC2154
# Puts one path back as an intent says that it was. Its folder may be another user's, so we work from within that, or from
# within a stage in it. $standing names the folder, and $here leads to it: "." or "..".

# restore_path LOCATION OLD NEW COPY [UID:GID MODE]
restore_path() {
  if [ "$2" = nothing ]; then
    # It lay behind a file or a link that was to give way to a folder. While that is there, the path is another's.
    { [ "$standing" = "${1%/*}/" ] && [ "$standing_in" = "${1%/*}" ]; } || { step_out && enter "${1%/*}"; } || return 0
    set -- "$1" absent "$3" ''
  fi
  if ! stand_in "${1%/*}"; then
    [ -z "$is_shut" ] || return
    if [ "$obstacle" ]; then
      give_up displaced "$1" "$4"
      return
    fi
    [ "$2" != absent ] || return 0
    enter_making "$resolved" || return
    standing=${1%/*}/ standing_in=$resolved
  fi
  name=$here/${1##*/}
  if [ "$2" = empty ] && [ -d "$name" ] && [ ! -L "$name" ] && [ "$standing_in/" = "$standing" ]; then
    step_out
    enter "$1" && restore_attributes . "$5" "$6"
    return
  elif [ "$2" != empty ] && [ "${5-}" ] && may_change_in_place "$5" "$6"; then
    if can_hold_files; then
      with_file "$name" "$file_stat" restore_in_place "$held" "$@"
    else
      restore_in_place "$name" "$@"
    fi
    return
  fi

  read_state "$name" || return
  # A copy that is a hard link to the path shows that the path was not replaced.
  # shellcheck disable=SC3013
  if [ ! -L "$name" ] && [ ! -L "$4" ] && [ "$name" -ef "$4" ]; then return 0; fi
  [ "$state" != "$2" ] || [ "${5-}" ] || return 0
  # Behind a new link, only what has moved there with its folder is ours to change.
  if [ "$standing_in/" != "$standing" ] && [ "$state" != "$3" ]; then
    give_up displaced "$1" "$4"
    return
  fi
  if [ "$state" = folder ] && [ "$3" = empty ] && rmdir "$name" 2>/dev/null; then state=absent; fi
  case $state in
    absent | "$2" | "$3") ;;
    folder | special)
      give_up obstructed "$1" "$4"
      return
      ;;
    *) [ "$1" = "$torn" ] || rescue "$1" copy_out "$name" || return ;;
  esac
  if [ "$2" = empty ]; then
    bring_back_folder "${1##*/}" "$4" "$5" "$6"
  elif [ "$2" != absent ]; then
    move_back "$4"
  elif [ "$state" = folder ]; then
    step_into_stage && move_into . "$here/${1##*/}"
  else
    rm -f "$name"
  fi && say restored "$1"
}

# stand_in FOLDER: by the links that may be followed now. If it fails, $resolved is missing or has an $obstacle.
stand_in() {
  [ "$standing" != "$1/" ] || return 0
  step_out
  # Links may have changed since they were last read.
  known_link='' is_shut=''
  resolve_folder "$1"
  if [ "$obstacle" ]; then
    [ "$steered" ] || [ ! -d "$obstacle" ] || is_shut=yes
    return 1
  fi
  [ -z "$missing" ] || return
  enter "$resolved" || { obstacle=$resolved && return 1; }
  standing=$1/ standing_in=$resolved
}

# The stage gets another name if some other user has taken its own.
step_into_stage() {
  [ "$here" = . ] || return 0
  stage=$standing_in/.pulumi-tmpl-$transaction
  ! exists "./${stage##*/}" || stage=$stage-$(date +%s)-${ticket%%-*}
  open_stage "$stage" || { standing='' && return 1; }
  here=..
}

step_out() {
  [ "${here-}" != .. ] || rmdir "../${stage##*/}" 2>/dev/null
  standing='' here=.
}

# give_up EVENT LOCATION COPY
give_up() {
  say "$1" "$2"
  ! exists "$3" || { [ -d "$3" ] && [ ! -L "$3" ] && is_empty "$3"; } || rescue "$2" copy_into "$3"
}

# read_state PATH: sets $state to absent, folder, special, "link TARGET" or a file's digest.
read_state() {
  if [ -L "$1" ]; then
    state=$(readlink "$1" && echo .) && state="link ${state%??}"
  elif [ -f "$1" ] && [ -r "$1" ]; then
    digest_files "$1" && state=${digests% }
  elif [ -f "$1" ]; then
    state=unreadable
  elif [ -d "$1" ]; then
    state=folder
  elif [ -e "$1" ]; then
    state=special
  else
    state=absent
  fi
}

# rescue LOCATION COPIER SOURCE: keeps for ever what someone else wrote while the transaction was open.
rescue() {
  rescued=$journal/kept/$transaction-${ticket%%-*}$1
  # What was rescued earlier may be a link, in the place of a folder of this one.
  (enter_making "${rescued%/*}") || return
  if [ -f "$3" ] && [ ! -r "$3" ]; then ln "$3" "$rescued"; else "$2" "${rescued%/*}" "$3"; fi || return
  flush -f "$journal" && say rescued "$1" "$rescued"
}

# move_back COPY: the copy stays, in case this too is interrupted.
move_back() {
  step_into_stage || return
  if [ -L "$1" ]; then
    copy_into . "$1"
  elif [ -d "$1" ]; then
    copy_into . "$1" && flush -f .
  else
    link_into . "$1" && flush "./${1##*/}"
  fi && move_into .. "./${1##*/}"
}

# bring_back_folder NAME COPY UID:GID MODE
bring_back_folder() {
  step_into_stage && fetch_folder "$2" "./$1" && restore_attributes "./$1" "$3" "$4" && rm -f "../$1" && move_into .. "./$1"
}

# restore_attributes PATH UID:GID MODE: touches nothing that is right, since the path may refuse.
restore_attributes() {
  { stat_as "$gnu_fields" "$bsd_fields" -L "$1" && split_stat "$stats"; } || return
  [ "$stat_uid:$stat_gid $stat_mode" != "$2 $3" ] || return 0
  { [ "$stat_uid:$stat_gid" = "$2" ] || chown "$2" "$1"; } && chmod "0$3" "$1"
}

# may_change_in_place UID:GID MODE: whether $name is a file that can safely get its old content, owner and mode. Where
# another user can change names, it may be a hard link to any file, or one that they hold open. Sets $file_stat.
may_change_in_place() {
  { [ -f "$name" ] && [ ! -L "$name" ] && stat_paths "$here" "$name"; } || return
  file_stat=${stats#*"$newline"}
  is_closed "${stats%%"$newline"*}" && return
  can_hold_files || return
  folder_owner=$stat_uid
  split_stat "$file_stat"
  is_trusted "$stat_uid" || [ "$stat_uid:$stat_gid" = "$1" ] || [ "${2%???}" = 0 ] || return
  [ "$stat_links" = 1 ] || { [ "$stat_uid" = "$folder_owner" ] && ! is_trusted "$stat_uid"; }
}

# restore_in_place FILE LOCATION OLD NEW COPY UID:GID MODE
restore_in_place() {
  digest_files "$1" || return
  if [ "${digests% }" != "$3" ]; then
    [ "${digests% }" = "$4" ] || [ "$2" = "$torn" ] || rescue "$2" copy_out "$name" || return
    { cat "$5" >"$1" && flush "$1"; } || return
    say restored "$2"
  fi
  restore_attributes "$1" "$6" "$7"
}
