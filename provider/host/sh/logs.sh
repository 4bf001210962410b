# shellcheck shell=sh disable=SC2154
# Reports on runs, and writes nothing.

# report_logs SCOPE PATTERN...: sends the scope's logs that match.
report_logs() {
  [ -d "$journal/scopes/$1" ] || return 0
  cd "$journal/scopes/$1" || die foreign "$journal"
  shift
  for pattern; do
    set +f
    # shellcheck disable=SC2086
    set -- $pattern
    set -f
    [ -e "$1" ] || continue
    say logs
    emit_fields "$@" | xargs -0 cat 2>/dev/null
  done
}

# report_order SCOPE: sends the host's time, and the order in which it took the scope's runs.
report_order() {
  say order "$(date +%s)"
  cat "$journal/scopes/$1/order" 2>/dev/null
}

# Sends the id of every resource that a run which is still remembered has taken a path from.
report_former_holders() {
  say holders
  set +f
  set -- "$journal/scopes"/*/runs/*/*.undo
  set -f
  [ ! -e "$1" ] || emit_fields "$@" | xargs -0 cat 2>/dev/null | grep -o '"resource":"[^"]*"' | sort -u
}
