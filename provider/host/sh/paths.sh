# shellcheck shell=sh disable=SC2034,SC2154
# Reaches paths that another user may change under us. docs/other-users.md gives the rules.

is_trusted() {
  [ "$1" = 0 ] || [ "$1" = "$self" ]
}

exists() {
  [ -e "$1" ] || [ -L "$1" ]
}

is_empty() {
  set +f
  set -- "$1"/* "$1"/.[!.]* "$1"/..?*
  set -f
  ! exists "$1" && ! exists "$2" && ! exists "$3"
}

# is_closed STAT [above]: whether that is a folder in which no other user can change a name. For one above the folder
# that we work in, the sticky bit is enough.
is_closed() {
  split_stat "$1"
  { [ $((stat_bits >> 12)) = 4 ] && is_trusted "$stat_uid"; } || return
  [ $((stat_bits & 0x12)) = 0 ] || { [ "${2-}" ] && [ $((stat_bits & 0x200)) != 0 ]; }
}

# are_closed COUNT FOLDER...: we work in that many, and the others lie above them. Leaves their $stats, and
# gives 2 if it has none.
are_closed() {
  worked_in=$1
  shift
  stat_paths "$@" || return 2
  IFS=$newline
  for line in $stats; do
    if [ "$worked_in" -gt 0 ]; then is_closed "$line"; else is_closed "$line" above; fi || return 1
    worked_in=$((worked_in - 1))
  done
}

# enter FOLDER: goes there, and fails if a link has led elsewhere. Names relative to it then stay in it, whatever is
# renamed. Most shells work $PWD out before they go, so the kernel is asked.
enter() {
  cd -P "$1/" 2>/dev/null && [ "$(env pwd -P && echo .)" = "${1:-/}$newline." ]
}

# resolve_folder PATH: sets $resolved to the path without links, and $missing to its end that does not exist. Where that
# cannot be done, $obstacle is the part that cannot be entered, and $steered is set if that is a link we do not follow.
resolve_folder() {
  existing=$1 missing='' obstacle='' steered='' resolved=$1
  until [ -z "$existing" ] || exists "$existing"; do
    missing=/${existing##*/}$missing
    existing=${existing%/*}
  done
  if ! cd -P "$existing/" 2>/dev/null; then
    obstacle=$existing
  elif [ "${PWD%/}" != "$existing" ]; then
    if resolve_links "$existing"; then resolved=$reached$missing; else obstacle=${steered:-$existing}; fi
  fi
}

# resolve_links PATH: sets $reached to the path without links. Fails, with the link in $steered, if one is not followed.
resolve_links() {
  hops=0 steered=''
  walk "$1"
}

# walk PATH: goes on from $reached.
walk() {
  case $1 in /*) reached='' ;; esac
  set -- "$1/"
  while [ "$1" ]; do
    part=${1%%/*}
    set -- "${1#*/}"
    case $part in
      '' | .) ;;
      ..) reached=${reached%/*} ;;
      *) if [ -L "$reached/$part" ]; then follow_link "$reached/$part" || return; else reached=$reached/$part; fi ;;
    esac
  done
}

# follow_link LINK: another user's link may only lead into a folder of their own.
follow_link() {
  # Many paths pass one link, such as /home.
  [ "$1" != "${known_link-}" ] || { reached=$known_end && return; }
  hops=$((hops + 1))
  [ "$hops" -le 40 ] || return
  read_link "$1" || { steered=$1 && return 1; }
  [ -z "${pending-}" ] || [ ! -e "$journal/paths${1%/*}/%records/${1##*/}" ] || recorded_link "$1"
  set -- "$1" "$stat_uid"
  walk "$link_target" || return
  if ! is_trusted "$2"; then
    folder=$reached
    until [ -d "$folder/" ]; do folder=${folder%/*}; done
    { enter "$folder" && stat_paths . && split_stat "$stats" && [ "$stat_uid" = "$2" ]; } || { steered=$1 && return 1; }
  fi
  known_link=$1 known_end=$reached
}

# recorded_link LINK: inspect.sh wants to hear of a link on the way that has a record.
recorded_link() {
  :
}

# read_link LINK: sets $link_target and $stat_uid, which take two tools to learn. If another user could swap the link in
# between, its time of change would show that, provided that it is not the present second already.
read_link() {
  set -- "${1%/*}" "./${1##*/}"
  { enter "$1" && stat_paths . "$2"; } || return
  link_stat=${stats#*"$newline"} link_time=''
  if ! is_closed "${stats%%"$newline"*}" above && split_stat "$link_stat" && is_trusted "$stat_uid"; then
    for try in 1 2 3 4; do
      now=$(date +%s)
      stat_as "$gnu_fields %Z" "$bsd_fields %c" "$2" || return
      link_stat=${stats% *} link_time=${stats##* }
      [ $((now - link_time)) -gt 1 ] || [ $((link_time - now)) -gt 60 ] && break
      [ "$try" != 4 ] || return
      sleep 1
    done
  fi
  # The dot protects a name that ends in a newline.
  link_target=$(readlink "$2" && echo .) || return
  link_target=${link_target%??}
  if [ "$link_time" ]; then
    { stat_as "$gnu_fields %Z" "$bsd_fields %c" "$2" && [ "$stats" = "$link_stat $link_time" ]; } || return
  fi
  split_stat "$link_stat"
}

# with_file NAME STAT COMMAND...: runs the command with that file as its input, if it is the one that STAT is of. sh cannot
# open a file without following a link, but it can look at what it has opened.
with_file() {
  { [ -f "$1" ] && [ ! -L "$1" ]; } || return
  # shellcheck disable=SC2094
  if_input_is "$@" <"$1"
}

if_input_is() {
  if [ "$stat_kind" = bsd ]; then
    stats=$(stat -f "$bsd_fields")
  else
    stats=$(stat -L -c "$gnu_fields" /dev/stdin 2>/dev/null || { cd / && stat -c "$gnu_fields" -; })
  fi
  split_stat "$2"
  { [ $((stat_bits >> 12)) = 8 ] && [ "${stats#*:}" = "${2#*:}" ]; } || return
  shift 2
  "$@"
}

# Sets $held to a path for the input of `with_file` that leads to nothing else. Only Linux has one.
can_hold_files() {
  held=/proc/self/fd/0
  [ -d "${held%/*}" ]
}
