# shellcheck shell=sh disable=SC2034,SC2154
# Ends a transaction from its intent alone, whether it has just failed or was interrupted long ago. Every step can be
# repeated. The intent is a list of calls of the intent_ functions, which are therefore part of the journal's format.

# Finishes or undoes what an earlier script left. Needs the lock.
recover() {
  [ -e "$pending/intent" ] || return 0
  # Every sh of today has -O.
  # shellcheck disable=SC3067
  [ -O "$pending/intent" ] || { unlock; die foreign "$journal" "$pending/intent"; }
  # We cannot know what the services have loaded since, so each is owed a reload.
  reloads_tried=1000000 torn='' recording=yes
  if [ ! -e "$pending/begun" ]; then
    clear_pending
  elif withdraw_confirmation && [ -e "$pending/committed" ]; then
    finish
  else
    say recovered
    undo
  fi
}

# Waits for a run that is under way, and clears up after one that is dead. Otherwise it writes nothing.
recover_if_needed() {
  [ -e "$pending/intent" ] || has_tickets || return 0
  lock
  recover
  unlock
}

withdraw_confirmation() {
  set +f
  rm -f "$pending"/awaiting-*
  set -f
}

undo() {
  say undoing
  failed=''
  unstage
  if [ -e "$pending/installing" ]; then
    replay undo
    step_out
    unstage
    [ "$failed" ] || replay flush
    [ "$failed" ] || [ -z "$recording" ] || flush -f "$journal" || failed=$journal
    [ -z "$failed" ] || { unlock; die stuck "$failed" "$pending"; }
    reloads_done=0
    replay reload
    rm -f "$pending/installing"
  fi
  replay discard
  clear_pending
}

finish() {
  replay finish
  clear_pending
}

# `begun` goes first: without it, the rest means nothing.
clear_pending() {
  rm -rf "$pending/begun" "$pending/installing" "$pending/committed" "$pending/output" "$pending/staged" "$pending/intent"
}

unstage() {
  replay empty_stages
  replay unstage
}

replay() {
  pass=$1 standing=''
  # shellcheck disable=SC1091
  . "$pending/intent"
}

# intent_transaction ID SCOPE RUN KIND FAILURE: FAILURE is the summary to log if it is undone.
intent_transaction() {
  transaction=$1 scope=$journal/scopes/$2
  case $pass in
    discard)
      rm -rf "$journal/kept/$1" "$scope/runs/$3/$1"
      rmdir "$scope/runs/$3" 2>/dev/null
      [ "$5" ] || return 0
      { mkdir -p "$scope/failures/$3" && put "$scope/failures/$3/$1.summary" "$5$newline"; } 2>/dev/null
      note_run "$scope" "$3"
      forget_old_runs failures "$3"
      ;;
    finish)
      note_run "$scope" "$3"
      # A rollback must not push out the runs that the next one would undo.
      [ "$4" = rollback ] || forget_old_runs runs "$3"
      ;;
  esac
}

# intent_succeeds SCOPE: the stack was renamed, and this was its scope.
intent_succeeds() {
  case $pass in finish) adopt_runs "$journal/scopes/$1" 2>/dev/null ;; esac
}

# intent_temporary PATH...: staged files and folders.
intent_temporary() {
  [ "$pass" = unstage ] || return 0
  # Wherever a link may lead this, only we would have given an empty folder such a name.
  rmdir "$@" 2>/dev/null && return
  for temporary; do
    if [ -d "$temporary" ] && [ ! -L "$temporary" ]; then
      enter "$temporary" && set +f && rm -f "./${temporary##*/}"-*
      set -f
      rmdir "$temporary"
    elif exists "$temporary" && enter "${temporary%/*}"; then
      rm -f "./${temporary##*/}"
    fi 2>/dev/null
  done
}

# intent_folders FOLDER...: where paths change.
intent_folders() {
  case $pass in
    flush) for folder; do [ ! -d "$folder" ] || flush "$folder" || failed=$folder; done ;;
    discard) for folder; do remove_our_folders "$folder"; done ;;
  esac
}

# intent_unmade FOLDER...: where paths have been put back, before a folder above them is.
intent_unmade() {
  [ "$pass" = undo ] || return 0
  step_out
  for folder; do remove_our_folders "$folder"; done
}

# intent_vacated FOLDER...: where paths are removed.
intent_vacated() {
  case $pass in finish) for folder; do remove_our_folders "$folder"; done ;; esac
}

# intent_disposable PATH...: copies that are needed only until the transaction has succeeded.
intent_disposable() {
  case $pass in finish) rm -rf "$@" ;; esac
}

# intent_emptied FOLDER...: folders of the journal that lose an entry.
intent_emptied() {
  case $pass in finish) rmdir -p "$@" 2>/dev/null ;; esac
}

# intent_releases RUN: marks the run if it leaves its scope with nothing.
intent_releases() {
  { [ "$pass" = finish ] && [ ! -d "$scope/claims" ] && [ -d "$scope/runs/$1" ]; } || return 0
  put "$scope/runs/$1/emptied" "{\"run\":\"$1\",\"emptied\":true}$newline"
}

# intent_new_entries FILE...: files of the journal that did not exist.
intent_new_entries() {
  case $pass in undo) [ -z "$recording" ] || rm -f "$@" || failed=$1 ;; esac
}

# intent_old_entry FILE TEXT: a file of the journal, as it was.
intent_old_entry() {
  case $pass in undo) [ -z "$recording" ] || put "$1" "$2" || failed=$1 ;; esac
}

# intent_service NAME RELOAD
intent_service() {
  { [ "$pass" = reload ] && [ "$reloads_done" -lt "$reloads_tried" ]; } || return 0
  reloads_done=$((reloads_done + 1))
  run_command "$command_seconds" "$2" || say unreloaded "$1" $?
}

# intent_path LOCATION OLD NEW COPY [UID:GID MODE]: OLD and NEW are as from `read_state`, or `empty` for a folder without
# what it holds. With an owner and a mode, it was such a folder, or is changed in place.
intent_path() {
  case $pass in
    # The first try may have met a folder just as it was swapped.
    undo) restore_path "$@" || { step_out && say again && restore_path "$@"; } || failed=$1 ;;
    empty_stages) remove_staged "${1%/*}/.pulumi-tmpl-$transaction" "${1##*/}" 2>/dev/null ;;
  esac
}

# remove_staged STAGE NAME: only by name, since another user may have given the stage's name to some folder of ours.
remove_staged() {
  exists "$1/$2" || return 0
  if [ "$standing" != "$1" ]; then
    standing=''
    # shellcheck disable=SC3067
    { enter "$1" && [ -O . ]; } || return 0
    standing=$1
  fi
  rm -rf "./$2"
}
