# shellcheck shell=sh disable=SC2034,SC2154
# The lock is a folder of tickets, each named for a process. Whoever sees no live ticket but their own holds it.
# A name is never used again, so anyone may remove a dead one without a race.

# name_process PID|self: sets $process to a name that neither a reused pid nor a reboot repeats. Fails if it is dead.
name_process() {
  if [ -r /proc/self/stat ]; then
    { read -r fields <"/proc/$1/stat"; } 2>/dev/null || return
    [ "${boot-}" ] || { read -r boot </proc/sys/kernel/random/boot_id; } 2>/dev/null
    # shellcheck disable=SC2086
    set -- "${fields%% *}" ${fields##*") "}
    process=$1-${21}-${boot-}
    [ "$2" != Z ]
  else
    # In a subshell, $$ is the parent's.
    [ "$1" != self ] || set -- "$(exec sh -c 'echo $PPID')"
    process=$1-$(TZ=UTC ps -o lstart= -p "$1" 2>/dev/null | sed 's/[^0-9]//g')
    kill -0 "$1" 2>/dev/null
  fi
}

# is_locked [sweep]: whether another process has a live ticket. Sets $rival to the first.
is_locked() {
  set +f
  set -- "${1-}" "$journal/lock"/*-*
  set -f
  sweep=$1
  shift
  for other; do
    rival=${other##*/}
    { [ -e "$other" ] && [ "$rival" != "${ticket-}" ]; } || continue
    name_process "${rival%%-*}" && [ "$process" = "$rival" ] && return
    [ -z "$sweep" ] || rm -f "$other"
  done
  return 1
}

has_tickets() {
  set +f
  set -- "$journal/lock"/*-*
  set -f
  [ -e "$1" ]
}

# Waits for the lock, and makes the journal if there is none.
lock() {
  user_umask=$(umask)
  umask 077
  say locking
  make_journal
  name_process self
  ticket=$process patience=$((lock_seconds * 10)) spool=$journal/lock/input
  # Waiting in the kernel is fair and free. It also outlasts the tools that a killed script has left running.
  if has flock && true >>"$journal/lock/queue"; then
    exec 9>>"$journal/lock/queue"
    flock -n 0 <&9 2>/dev/null || (within "$lock_seconds" '' flock 0 <&9) 2>/dev/null || patience=100
  fi
  while true >"$journal/lock/$ticket" || die journal "$journal"; is_locked sweep; do
    # Of those that collide, the lowest pid keeps its ticket, so that one of them gets through.
    [ "${ticket%%-*}" -lt "${rival%%-*}" ] || rm -f "$journal/lock/$ticket"
    patience=$((patience - 1))
    [ "$patience" -gt 0 ] || { unlock; die locked "${rival%%-*}"; }
    pause
  done
  # From here we end or restore by ourselves, whatever becomes of the connection or the terminal.
  trap '' HUP INT TERM PIPE
}

unlock() {
  rm -f "$spool" "$journal/lock/$ticket"
  exec 9>&-
}

# within SECONDS FILE COMMAND...: becomes the command, which is killed, with all that it has started, when the time is
# up. The time starts again whenever FILE grows. For a subshell. No host's `timeout` is used: one waits for the daemon
# that a reload starts and then kills it, another fails at random, and they differ in what they exit with.
within() {
  # shellcheck disable=SC2016
  set -- sh -c '(exec </dev/null >/dev/null 2>&1 9>&-; watchdog=$1; shift; eval "$watchdog" &); shift 3; exec "$@"' \
    sh "$watchdog" "$@"
  if has setsid; then exec setsid "$@"; else exec "$@"; fi
}
