# shellcheck shell=sh disable=SC2154
# Reports on paths and their records, and writes nothing. Paths wait in numbered variables, so that one stat and one
# hash serve many. WANTED says when to send a file's text: "never", or unless the file has that digest.

count=0 files='' others='' links='' records='' numbers='' sightings='' expected='' texts_wanted='' last_folder=none
folders='' queued_folder=none

report_host() {
  # With a folder's device and inode, this tells one file from every other, under any address and user.
  { read -r kernel </proc/sys/kernel/random/boot_id; } 2>/dev/null || kernel=$(uname -n && sysctl -n kern.boottime 2>/dev/null)
  resolve_folder "$home"
  say host "$journal" "$home" "$identity" "$resolved" "$kernel"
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
  if has getent; then
    getent group -- "$1" 2>/dev/null
  else
    while IFS= read -r line; do
      case $line in "$1":*) printf '%s\n' "$line" ;; esac
    done </etc/group
  fi
}

# want KEY PATH WANTED [follow]: reports on a declared path.
want() {
  case $2 in /*) locate "$2" ;; *) locate "$home${2#?}" ;; esac
  eval "wanted_at_$1=\$request\$location"
  look at "$2" "$3"
  { [ "${4-}" ] && [ -L "$location" ]; } || return 0
  # The dot protects a name that ends in a newline.
  target=$(readlink -f "$location" && echo .) || return 0
  locate "${target%??}"
  [ -L "$location" ] && return
  eval "wanted_at_$1=\$request\$location"
  look behind "$2" "$3"
}

# owned_by_scope SCOPE WANTED: reports on what the scope owns beyond the paths that this $request wants.
owned_by_scope() {
  set +f
  for claim in "$journal/scopes/$1/claims"/*; do owned_by_claim "$1/claims/${claim##*/}" "$2"; done
  set -f
}

# owned_by_claim FOLDER WANTED
owned_by_claim() {
  set +f
  for entry in "$journal/scopes/$1"/*; do
    set -f
    read_entry 2>/dev/null || continue
    key=${entry##*/}
    eval "[ \"\${wanted_at_${key%%.*}-}\" = \"\$request\$recorded\" ]" && continue
    locate "$recorded"
    [ "$location" = "$recorded" ] || location=$recorded blocked=displaced
    look owned "" "$2"
    [ "$2" = never ] || [ -z "$original" ] || report_copy "$original/${recorded##*/}"
  done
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
  fi
  location=$resolved/${1##*/} blocked=''
  [ "$obstacle" ] || return 0
  if [ -d "$obstacle" ]; then blocked=closed; else blocked=blocked; fi
}

# Queues the nearest folder that exists above $location.
queue_folder() {
  { [ -z "$blocked" ] && [ "$queued_folder" != "$resolved" ]; } || return 0
  queued_folder=$resolved
  eval "folder_$count=\${resolved%\"\$missing\"}/"
  folders="$folders \"\$folder_$count\""
}

# look ROLE PATH WANTED: queues $location.
look() {
  count=$((count + 1))
  queue_folder
  record=$journal/paths${location%/*}/%records/${location##*/}
  eval "declared_$count=\$2 path_$count=\$location record_$count=\$record wanted_$count=\$3 obstacle_$count=\$obstacle"
  word=" \"\$path_$count\""
  if [ "$blocked" ]; then
    kind=$blocked
  elif [ -L "$location" ]; then
    kind=link others=$others$word links=$links$word
  elif [ ! -e "$location" ]; then
    kind=absent
  elif [ ! -f "$location" ]; then
    kind=other others=$others$word
  elif [ -r "$location" ]; then
    kind=regular files=$files$word numbers="$numbers $count" expected="$expected$3 "
    [ "$3" = never ] || texts_wanted=yes
  else
    kind=unreadable
  fi
  if [ -e "$record" ]; then has_record=yes records="$records \"\$record_$count\""; else has_record=no; fi
  sightings="$sightings $1 \"\$declared_$count\"$word $kind $has_record \"\$obstacle_$count\""
  [ "$count" -lt 200 ] || report_queued
}

report_queued() {
  stats='' digests=''
  [ -z "$files$others$folders" ] || eval "stat_paths $files $others $folders" || die unsteady stat
  [ -z "$files" ] || eval "digest_files $files" || die unsteady "$hasher"
  eval "say seen $sightings"
  eval "say folders $folders"
  say stats "$stats" "$digests"
  say links
  [ -z "$links" ] || eval "report_links $links" || die unsteady readlink
  say records
  [ -z "$records" ] || eval "cat $records" || die unsteady cat
  [ -z "$texts_wanted" ] || [ "$digests" = "$expected" ] || report_texts
  say batch
  count=0 files='' others='' links='' records='' numbers='' sightings='' expected='' texts_wanted=''
  folders='' queued_folder=none
}

report_links() {
  readlink -z "$@" 2>/dev/null && return
  for link; do
    readlink -n "$link" || return
    printf '\0'
  done
}

report_texts() {
  chosen='' sizes='' wanted=''
  IFS=$newline
  # shellcheck disable=SC2086
  set -- $stats
  IFS=$blanks
  for number in $numbers; do
    digest=${digests%% *} size=${1%%:*}
    digests=${digests#* }
    shift
    eval "wanted=\$wanted_$number"
    if [ "$wanted" != never ] && [ "$wanted" != "$digest" ] && [ "$size" -le "$text_limit" ]; then
      chosen="$chosen \"\$path_$number\"" sizes="$sizes $size"
    fi
  done
  [ "$chosen" ] || return 0
  say texts "$sizes"
  eval "cat $chosen" 2>/dev/null
}
