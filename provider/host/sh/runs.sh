# shellcheck shell=sh disable=SC2154
# The order of a scope's runs. Their ids come from the clocks of other machines, so the host keeps a list of its own.

# read_order FOLDER: sets $newest_first to the runs that the scope in that folder lists, between spaces.
read_order() {
  newest_first=' '
  [ ! -e "$1/order" ] || while read -r run _; do newest_first=" $run$newest_first"; done <"$1/order"
}

# note_run FOLDER RUN: lists the run with this host's time, after any that an earlier release has left unlisted.
note_run() {
  read_order "$1"
  case $newest_first in *" $2 "*) return 0 ;; esac
  unlisted=''
  set +f
  for run in "$1"/failures/* "$1"/runs/*; do
    { [ -d "$run" ] && [ "${run##*/}" != "$2" ]; } || continue
    case $newest_first in *" ${run##*/} "*) continue ;; esac
    unlisted=$unlisted${run##*/}$newline newest_first=" ${run##*/}$newest_first"
  done
  set -f
  [ -z "$unlisted" ] || unlisted=$(emit "$unlisted" | sort)$newline
  [ -z "$2" ] || unlisted="$unlisted$2 $(date +%s)$newline"
  { emit "$unlisted" >>"$1/order"; } 2>/dev/null
}

# forget_old_runs runs|failures CURRENT: keeps the newest. One that changed only records has no summary and is not counted.
forget_old_runs() {
  read_order "$scope"
  counted=0 forgotten=''
  for run in $newest_first; do
    [ -d "$scope/$1/$run" ] || continue
    if [ "$counted" -lt "$kept_runs" ]; then
      set +f
      for summary in "$scope/$1/$run"/*.summary; do
        [ ! -e "$summary" ] || counted=$((counted + 1))
        break
      done
      set -f
    elif [ "$run" != "$2" ]; then
      rm -rf "${scope:?}/$1/$run"
      forgotten=yes
    fi
  done
  [ "$forgotten" ] || return 0
  while read -r run time; do
    if [ -d "$scope/runs/$run" ] || [ -d "$scope/failures/$run" ]; then emit "$run $time$newline"; fi
  done <"$scope/order" >"$scope/order.new" && mv -f "$scope/order.new" "$scope/order"
}

# adopt_runs FOLDER: the runs of the scope in that folder become the earliest of $scope.
adopt_runs() {
  note_run "$1" ''
  [ -s "$1/order" ] || return 0
  { cat "$1/order" "$scope/order" >"$scope/order.new" && mv -f "$scope/order.new" "$scope/order"; } || return
  for kind in runs failures; do
    set +f
    for run in "$1/$kind"/*; do
      if [ -d "$run" ] && [ ! -e "$scope/$kind/${run##*/}" ]; then mkdir -p "$scope/$kind" && mv "$run" "$scope/$kind/"; fi
    done
    set -f
  done
  rm -f "$1/order"
}
