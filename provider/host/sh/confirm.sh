# shellcheck shell=sh disable=SC2034,SC2154
# A transaction that the host undoes by itself, unless a fresh login confirms it in time.

# await_confirmation ID SECONDS: leaves the lock to a process that outlives this script.
await_confirmation() {
  { true >"$pending/awaiting-$1" && flush "$pending"; } || return
  (
    exec </dev/null >/dev/null 2>&1
    watch_for_confirmation "$@"
  ) &
  name_process $! && true >"$journal/lock/$process"
  say awaiting
}

# The confirmation renames the mark and we remove it, so exactly one of us decides.
watch_for_confirmation() {
  name_process self
  ticket=$process
  deadline=$(($(date +%s) + $2))
  while [ -e "$pending/awaiting-$1" ] && [ "$(date +%s)" -le "$deadline" ]; do pause; done
  rm -f "$pending/awaiting-$1"
  if [ -e "$pending/committed" ]; then finish; else undo; fi
  unlock
}

# confirm ID: what the fresh login runs.
confirm() {
  mv "$pending/awaiting-$1" "$pending/committed" 2>/dev/null || return 0
  flush "$pending"
  lock
  recover
  unlock
  say confirmed
}

# report_verdict ID LOG: waits for the transaction to end. Its log is there only if it was confirmed.
report_verdict() {
  lock
  recover
  [ ! -e "$journal/$2" ] || say confirmed
  set +f
  for aside in "$journal/kept/$1"-*; do [ ! -e "$aside" ] || say aside "$aside"; done
  set -f
  unlock
}
