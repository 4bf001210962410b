# shellcheck shell=sh disable=SC2154
# The user's commands: validate, check, reload and health.

# run_command SECONDS COMMAND: runs it as a login would, with none of our input, lock or signal settings.
# Its output goes to a file, since a daemon that it starts would hold a pipe open.
run_command() {
  output=$pending/output
  { true >"$output"; } 2>/dev/null || output=/dev/null
  (
    exec 9>&- </dev/null >"$output" 2>&1
    trap - HUP INT TERM PIPE
    umask "$user_umask"
    if [ "$user_locale" ]; then LC_ALL=$user_locale; else unset LC_ALL; fi
    cd "$user_folder" 2>/dev/null || cd / || exit
    # Anyone can read a process's arguments, but not its environment.
    export PULUMI_TMPL_COMMAND="$2"
    PATH=$user_path
    # shellcheck disable=SC2016
    within "$1" '' sh -c 'eval "unset PULUMI_TMPL_COMMAND; $PULUMI_TMPL_COMMAND"'
  )
}

# command_step STEP SUBJECT FUNCTION ARGUMENT...: a step whose output is reported if it fails.
command_step() {
  step "$@" && return
  say output
  tail -c 4000 "$output"
  return 1
}

# validate STAGED SIBLING COMMAND: the command sees the file beside its destination, where relative includes work.
validate() {
  output=/dev/null
  [ "$1" = "$2" ] || mv "$1" "$2" || return
  run_command "$command_seconds" "$3" || return
  [ "$1" = "$2" ] || mv "$2" "$1"
}

# validate_exposed STAGED SIBLING COMMAND FOLDER...: from within the stage. Another user can swap the sibling, or rename
# one of those folders above it. So it is only a copy, and the command's output counts only if nothing has moved.
validate_exposed() {
  output=/dev/null sibling=$2 validation=$3
  { cp -p "$1" "./${2##*/}" && stat_as %d:%i %d:%i "./${2##*/}" && move_into .. "./${2##*/}"; } || return
  shift 3
  sibling_file=$stats
  stat_as '%d:%i %z' '%d:%i %Fc' "$sibling" "$@"
  [ "${stats%% *}" = "$sibling_file" ] || moved || return
  stats_before=$stats
  run_command "$command_seconds" "$validation"
  validate_status=$?
  stat_as '%d:%i %z' '%d:%i %Fc' "$sibling" "$@"
  [ "$stats" = "$stats_before" ] || put "$output" 'Its output is hidden, because the file or its folder changed meanwhile.'
  rm -f "../${sibling##*/}"
  return "$validate_status"
}

check() {
  run_command "$command_seconds" "$1"
}

reload() {
  reloads_tried=$((reloads_tried + 1))
  run_command "$command_seconds" "$1"
}

# health SECONDS COMMAND: tries until the time is up. Even the last try gets long enough to give a real answer.
health() {
  health_deadline=$(($(date +%s) + $1)) left=$1
  while :; do
    run_command $((left > 5 ? left : 5)) "$2" && return
    health_status=$?
    left=$((health_deadline - $(date +%s)))
    { [ "$1" -gt 0 ] && [ "$left" -ge 0 ]; } || return "$health_status"
    pause
  done
}
