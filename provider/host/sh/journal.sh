# shellcheck shell=sh disable=SC2034,SC2154
# Finds the journal. Recovery and rollback run the commands in it, so nobody else may have been able to write there.

find_journal() {
  if [ "$self" = 0 ]; then journal=/var/lib/pulumi-tmpl; else journal=$home/.local/state/pulumi-tmpl; fi
  journal=${chosen_journal:-${PULUMI_TMPL_JOURNAL:-$journal}}
  case $journal in /*) ;; [~]/*) journal=$home${journal#?} ;; *) journal=$PWD/$journal ;; esac
  resolve_folder "${journal%/}"
  journal=$resolved
  pending=$journal/pending
  if [ "$obstacle" ]; then
    stat_paths / || die unsteady stat
    die foreign "$journal" "$obstacle"
  fi
  check_journal "${journal%"$missing"}"

  journal_format=
  [ ! -s "$journal/version" ] || read -r journal_format <"$journal/version" || [ "$journal_format" ] || die foreign "$journal"
  case $journal_format in '' | 1 | 2) ;; *) die format "$journal" "$journal_format" ;; esac
}

# check_journal FOLDER: that is the journal, or the nearest folder above it. Sets $journal_mode if there is a journal.
check_journal() {
  folder=$1 journal_mode=''
  set -- "$1/"
  while [ "$folder" ]; do
    folder=${folder%/*}
    set -- "$@" "$folder/"
  done
  for part in version lock pending paths kept scopes; do
    [ ! -L "$journal/$part" ] || die foreign "$journal" "$journal/$part"
    [ ! -e "$journal/$part" ] || set -- "$@" "$journal/$part"
  done
  stat_paths "$@" || die unsteady stat
  IFS=$newline
  for line in $stats; do
    split_stat "$line"
    case $1 in
      "$journal/") [ "$stat_uid" = "$self" ] && journal_mode=$stat_mode ;;
      "$journal"/*) is_trusted "$stat_uid" ;;
      # In a container, the folders of the real root show as nobody's.
      *) is_trusted "$stat_uid" || [ "$stat_uid" = 65534 ] ;;
    esac || die foreign "$journal" "${1%/}"
    shift
  done
  # One that is still empty is closed before we first write to it.
  case $journal_mode in ??[2367]? | ???[2367]) is_empty "$journal" || die open "$journal" "$journal_mode" ;; esac
}

# Makes what is missing of the journal, and keeps other users out.
make_journal() {
  if [ "${journal_mode#?}" != 700 ]; then
    { mkdir -p "$journal" && chmod 700 "$journal"; } || die journal "$journal"
    check_journal "$journal"
  fi
  { [ -d "$journal/lock" ] && [ -d "$pending" ]; } || mkdir -p "$journal/lock" "$pending" || die journal "$journal"
  [ "$journal_format" ] || put "$journal/version" "1$newline" || die journal "$journal"
}

# Format 2 only adds to format 1, so this is the whole migration. It keeps releases that know only files from misreading
# what follows.
raise_format() {
  [ "$journal_format" != 2 ] || return 0
  put "$journal/lock/version" "2$newline" && flush "$journal/lock/version" && move_into "$journal" "$journal/lock/version" &&
    flush "$journal" && journal_format=2
}
