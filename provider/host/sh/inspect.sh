# shellcheck shell=sh disable=SC2034,SC2154
# Reports on paths and their records, and writes nothing. Paths wait in numbered variables, so that one stat and one
# hash serve many. TEXT says when to send a file's text: "never", "always", or "changed" if it lacks the DIGEST expected.

count=0 last_folder=none folders='' folder_count=0 uppers='' upper_count=0 last_base=none

report_host() {
  # With a folder's device and inode, this tells one file from every other, under any address and user.
  { read -r kernel </proc/sys/kernel/random/boot_id; } 2>/dev/null || kernel=$(uname -n && sysctl -n kern.boottime 2>/dev/null)
  resolve_folder "$home"
  # Whether users can make hard links only to files that they may write. Older kernels tell only root.
  if can_hold_files; then linux=yes; else linux=''; fi
  { read -r links_protected </proc/sys/fs/protected_hardlinks; } 2>/dev/null || links_protected=${linux:+1}
  say host "$journal" "$home" "$identity" "$resolved" "$kernel" "$linux" "$links_protected"
  locate "$journal/version"
  queue_folder
}

# Tells of a transaction that has begun, whether its script still runs, how far it has got, and its intent.
report_pending() {
  [ -e "$pending/begun" ] || return 0
  if is_locked; then running=yes; else running=''; fi
  { read -r scope <"$pending/begun" || [ -e "$pending/begun" ]; } 2>/dev/null || return 0
  progress=begun
  [ ! -e "$pending/installing" ] || progress=installing
  [ ! -e "$pending/committed" ] || progress=committed
  say pending "$running" "${scope-}" "$progress"
  cat "$pending/intent" 2>/dev/null
}

report_user() {
  say user "$1"
  id -- "$1" 2>/dev/null
}

report_group() {
  say group "$1"
  # The getent of Alpine and of the BSDs would take "--" for a name.
  case $1 in -*) return 0 ;; esac
  if has getent; then
    getent group "$1" 2>/dev/null
  else
    while IFS= read -r line; do
      case $line in "$1":*) emit "$line$newline" ;; esac
    done </etc/group
  fi
}

# want KEY PATH TEXT DIGEST [follow]: reports on a declared path.
want() {
  case $2 in /*) locate "$2" ;; *) locate "$home${2#?}" ;; esac
  eval "wanted_at_$1=\$request\$location"
  look at "$2" "$3" "$4"
  { [ "${5-}" ] && [ -z "$blocked" ] && [ -L "$location" ]; } || return 0
  last_folder=none
  if resolve_links "$location"; then
    [ -d "${reached%/*}/" ] || return 0
    locate "$reached"
    eval "wanted_at_$1=\$request\$location"
    look behind "$2" "$3" "$4"
  elif [ "$steered" ]; then
    say steered "$2" "$steered"
  fi
}

# owned_by_scope SCOPE TEXT: reports on what the scope owns beyond the paths that this $request wants.
owned_by_scope() {
  set +f
  for claim in "$journal/scopes/$1/claims"/*; do owned_by_claim "$1/claims/${claim##*/}" "$2"; done
  set -f
}

# owned_by_claim FOLDER TEXT
owned_by_claim() {
  set +f
  for entry in "$journal/scopes/$1"/*; do
    set -f
    read_entry 2>/dev/null || continue
    key=${entry##*/}
    eval "[ \"\${wanted_at_${key%%.*}-}\" = \"\$request\$recorded\" ]" && continue
    look_at "$recorded" "$2"
    [ "$2" = never ] || [ -z "$original" ] || report_copy "$original/${recorded##*/}"
  done
}

# look_at LOCATION TEXT: reports on just that, though a link may lead its path elsewhere now.
look_at() {
  locate "$1"
  { [ "$location" = "$1" ] && [ "$blocked" != steered ]; } || location=$1 blocked=displaced
  look owned "" "$2" ''
}

# The first line of an entry names the folder that holds a small original. The rest is the location.
read_entry() {
  {
    { IFS= read -r original && IFS= read -r recorded; } || return
    while IFS= read -r line; do recorded=$recorded$newline$line; done
  } <"$entry"
}

# report_copy COPY: sends a version from the journal, for a diff.
report_copy() {
  say text
  cat "$journal/$1" 2>/dev/null
}

# locate PATH: sets $location, and $blocked if a folder above cannot be entered.
locate() {
  if [ "${1%/*}" != "$last_folder" ]; then
    last_folder=${1%/*}
    resolve_folder "$last_folder"
    [ -z "$obstacle" ] || [ -d "$obstacle" ] || report_obstacle "$obstacle"
  fi
  location=$resolved/${1##*/} blocked=''
  [ "$obstacle" ] || return 0
  if [ "$steered" ]; then blocked=steered; elif [ -d "$obstacle" ]; then blocked=closed; else blocked=blocked; fi
}

# Something of ours lies where a path needs a folder, and may be about to give way to one.
recorded_link() {
  say in_the_way "$1"
}

# report_obstacle PATH: it is a file, or a link that leads to no folder.
report_obstacle() (
  resolve_folder "${1%/*}"
  [ ! -e "$journal/paths$resolved/%records/${1##*/}" ] || say in_the_way "$resolved/${1##*/}"
)

# Queues $base, the nearest folder that exists above $location, and the folders above that.
queue_folder() {
  base=${resolved%"$missing"}
  { [ -z "$blocked" ] && [ "$base" != "$last_base" ]; } || return 0
  folder_count=$((folder_count + 1)) upper=$base
  eval "folder_$folder_count=\${base:-/}"
  folders="$folders \"\$folder_$folder_count\""
  while [ "$upper" ]; do
    upper=${upper%/*}
    case $last_base/ in "$upper"/*) break ;; esac
    upper_count=$((upper_count + 1))
    eval "upper_$upper_count=\${upper:-/}"
    uppers="$uppers \"\$upper_$upper_count\""
  done
  last_base=$base
}

# look ROLE PATH TEXT DIGEST: queues $location.
look() {
  count=$((count + 1))
  queue_folder
  eval "role_$count=\$1 declared_$count=\$2 text_$count=\$3 known_$count=\$4 path_$count=\$location base_$count=\$base
    blocked_$count=\$blocked obstacle_$count=\$obstacle"
  [ "$count" -lt 200 ] || report_queued
}

# Where other users can change the way to a path, each folder is entered and reported on from within.
report_queued() {
  stats='' exposed='' base=none number=0
  [ -z "$folders" ] || eval "are_closed $folder_count $folders $uppers" || exposed=$?
  [ "$exposed" != 2 ] || die unsteady stat
  eval "say folders \"\$stats\" $folders $uppers"
  clear_batch
  while [ "$number" -lt "$count" ]; do
    number=$((number + 1))
    eval "next_folder=\$base_$number next_path=\$path_$number kind=\$blocked_$number"
    [ "$kind" ] || [ "$next_folder" = "${next_path%/*}" ] || kind=absent
    if [ "$kind" ] || [ -z "$exposed" ]; then
      name=$next_path
    else
      [ "$next_folder" = "$base" ] || { report_batch && enter "$next_folder"; } || die unsteady cd
      base=$next_folder name=./${next_path##*/}
    fi
    record=$journal/paths${next_path%/*}/%records/${next_path##*/}
    add_to_batch
  done
  report_batch
  count=0 folders='' folder_count=0 uppers='' upper_count=0 last_base=none
}
