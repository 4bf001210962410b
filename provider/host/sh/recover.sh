# shellcheck shell=sh disable=SC2154
# Ends a transaction from its intent alone, whether it has just failed or was interrupted long ago. Every step can be
# repeated. The intent is a list of calls of the intent_ functions, which are therefore part of the journal's format.

# Finishes or undoes what an earlier script left. Needs the lock.
recover() {
  [ -e "$pending/intent" ] || return 0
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
  replay unstage
  if [ -e "$pending/installing" ]; then
    replay undo
    replay unstage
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

replay() {
  pass=$1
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
      { mkdir -p "$scope/failures/$3" && put "$scope/failures/$3/$1.summary" '%s\n' "$5"; } 2>/dev/null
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
  case $pass in unstage) rm -rf "$@" 2>/dev/null ;; esac
}

# intent_folders FOLDER...: where paths change.
intent_folders() {
  case $pass in
    flush) for folder; do [ ! -d "$folder" ] || flush "$folder" || failed=$folder; done ;;
    discard) for folder; do remove_our_folders "$folder"; done ;;
  esac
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
  put "$scope/runs/$1/emptied" '{"run":"%s","emptied":true}\n' "$1"
}

# intent_new_entries FILE...: files of the journal that did not exist.
intent_new_entries() {
  case $pass in undo) [ -z "$recording" ] || rm -f "$@" || failed=$1 ;; esac
}

# intent_old_entry FILE TEXT: a file of the journal, as it was.
intent_old_entry() {
  case $pass in undo) [ -z "$recording" ] || put "$1" %s "$2" || failed=$1 ;; esac
}

# intent_service NAME RELOAD
intent_service() {
  { [ "$pass" = reload ] && [ "$reloads_done" -lt "$reloads_tried" ]; } || return 0
  reloads_done=$((reloads_done + 1))
  run_command "$command_seconds" "$2" || say unreloaded "$1" $?
}

# intent_path LOCATION OLD NEW COPY [UID:GID MODE]: OLD and NEW are as from `read_state`. With an owner and a mode, the
# path is changed in place.
intent_path() {
  case $pass in undo) restore_path "$@" || failed=$1 ;; esac
}

restore_path() {
  read_state "$1" || return
  # A copy that is a hard link to the path shows that the path was not replaced.
  # shellcheck disable=SC3013
  if [ "$state" != "$2" ] && { [ -L "$1" ] || [ ! "$1" -ef "$4" ]; }; then
    case $state in
      absent | "$3") ;;
      folder | special)
        say obstructed "$1"
        [ -z "$4" ] || rescue "$4" "$1"
        return
        ;;
      *) [ "$1" = "$torn" ] || rescue "$1" "$1" || return ;;
    esac
    if [ "$2" = absent ]; then
      rm -rf "$1" || return
    elif [ "${5-}" ] && [ -f "$1" ] && [ ! -L "$1" ]; then
      { cat "$4" >"$1" && flush "$1"; } || return
    else
      move_back "$4" "$1" || return
    fi
    say restored "$1"
  fi
  [ -z "${5-}" ] || restore_attributes "$1" "$5" "$6"
}

# read_state PATH: sets $state to absent, folder, special, "link TARGET" or a file's digest.
read_state() {
  if [ -L "$1" ]; then
    state=$(readlink "$1" && echo .) && state="link ${state%??}"
  elif [ -f "$1" ] && [ -r "$1" ]; then
    digest_files "$1" && state=${digests% }
  elif [ -f "$1" ]; then
    state=unreadable
  elif [ -d "$1" ]; then
    state=folder
  elif [ -e "$1" ]; then
    state=special
  else
    state=absent
  fi
}

# rescue SOURCE LOCATION: keeps for ever what someone else wrote while the transaction was open.
rescue() {
  rescued=$journal/kept/$transaction-${ticket%%-*}$2
  mkdir -p "${rescued%/*}" || return
  if [ -f "$1" ] && [ ! -r "$1" ]; then ln "$1" "$rescued"; else copy_into "${rescued%/*}" "$1"; fi || return
  flush -f "$journal" && say rescued "$2" "$rescued"
}

# move_back COPY LOCATION: the copy stays, in case this too is interrupted.
move_back() {
  stage=${2%/*}/.pulumi-tmpl-$transaction
  [ -d "$stage" ] || (umask 022 && mkdir -p "${2%/*}/" && mkdir -m 700 "$stage") || return
  if [ -L "$1" ]; then
    copy_into "$stage" "$1"
  elif [ -d "$1" ]; then
    copy_into "$stage" "$1" && flush -f "$stage"
  else
    link_into "$stage" "$1" && flush "$stage/${1##*/}"
  fi || return
  move_into "${2%/*}" "$stage/${1##*/}"
}

# restore_attributes PATH UID:GID MODE: touches nothing that is right, since the path may be one that refuses changes.
restore_attributes() {
  stat_paths "$1" || return
  IFS=:
  # shellcheck disable=SC2086
  set -- "$@" $stats
  IFS=$blanks
  [ "$6:$7" = "$2" ] && [ $((0x$5 & 07777)) = $((0$3)) ] && return
  { [ "$6:$7" = "$2" ] || chown "$2" "$1"; } && chmod "$3" "$1"
}

# remove_our_folders FOLDER: removes it and those above it, as far as we made them and they are empty.
remove_our_folders() {
  while [ "$1" ]; do
    if [ -e "$journal/paths$1/%made" ]; then
      rmdir "$1" 2>/dev/null || [ ! -d "$1" ] || return 0
      rm -f "$journal/paths$1/%made"
    elif [ -d "$1" ]; then
      return 0
    fi
    set -- "${1%/*}"
  done
}
