# shellcheck shell=sh disable=SC2154
# Lists and removes what the journal keeps for ever. The client works out which copies nothing refers to.

# Prints every record and every undo log.
print_references() {
  for part in paths scopes; do
    [ ! -d "$journal/$part" ] ||
      find "$journal/$part" -type f \( -path '*/%records/*' -o -name '*.undo' \) -exec cat {} + || return
  done
}

report_kept() {
  [ ! -e "$pending/intent" ] || die busy
  [ -d "$journal/kept" ] || return 0
  say references "$journal"
  print_references || die unsteady find
  say kept
  find "$journal/kept" ! -type d -print0 || die unsteady find
}

# require_references DIGEST: they are still what was reported. Needs the lock.
require_references() {
  listing=$(print_references | $hasher)
  [ "${listing%% *}" != "$1" ] || return 0
  unlock
  die moved
}

# discard_copies FILE...
discard_copies() {
  rm -f "$@" || { unlock; die journal "$journal"; }
  for copy; do
    shift
    set -- "$@" "${copy%/*}"
  done
  rmdir -p "$@" 2>/dev/null
}
