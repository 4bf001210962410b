# shellcheck shell=sh disable=SC2034,SC2154
# Sends what a batch of the paths that inspect.sh has queued hold. With $base, we stand in that folder.

clear_batch() {
  files='' others='' links='' records='' numbers='' sightings='' expected='' texts_wanted=''
}

# Adds the path of this $number, which we reach as $name. Its $kind is known only if it cannot be reached.
add_to_batch() {
  eval "name_$number=\$name record_$number=\$record text=\$text_$number known=\$known_$number"
  word=" \"\$name_$number\""
  if [ "$kind" ]; then
    :
  elif [ -L "$name" ]; then
    kind=link others=$others$word links=$links$word
  elif [ ! -e "$name" ]; then
    kind=absent
  elif [ ! -f "$name" ]; then
    kind=other others=$others$word
    [ ! -e "$journal/paths$next_path/%made" ] || kind=made
  elif [ -r "$name" ]; then
    kind=regular files=$files$word numbers="$numbers $number"
    case $text in always) expected="$expected- " ;; *) expected="$expected$known " ;; esac
    [ "$text" = never ] || texts_wanted=yes
  else
    kind=unreadable
  fi
  if [ -e "$record" ]; then has_record=yes records="$records \"\$record_$number\""; else has_record=no; fi
  sightings="$sightings \$role_$number \"\$declared_$number\" \"\$path_$number\" $kind $has_record \"\$obstacle_$number\""
}

report_batch() {
  [ "$sightings" ] || return 0
  stats='' digests='' is_open=''
  if [ "$base" != none ]; then
    eval "stat_paths $files $others ." || die unsteady stat
    folder_stat=${stats##*"$newline"}
    say folders "$folder_stat" "${base:-/}"
    is_closed "$folder_stat" || is_open=yes
  elif [ "$files$others" ]; then
    eval "stat_paths $files $others" || die unsteady stat
  fi
  batch_stats=$stats
  case $newline$stats in *"$newline"[0-9][0-9][0-9][0-9][0-9][0-9][0-9][0-9]*) has_large_file=yes ;; esac
  [ -z "$files" ] || eval "digest_files $files" || die unsteady "$hasher"
  batch_digests=$digests
  [ -z "$is_open" ] || [ "$digests" = "$expected" ] || digest_again

  eval "say seen $sightings"
  say stats "$batch_stats" "$batch_digests"
  say links
  [ -z "$links" ] || eval "report_links $links" || die unsteady readlink
  say records
  [ -z "$records" ] || eval "cat $records" || die unsteady cat
  [ -z "$texts_wanted" ] || [ "$batch_digests" = "$expected" ] || report_texts
  say batch
  clear_batch
}

# each_file COMMAND: runs it with the $name, $file_stat, $digest, $text and $known of each regular file.
each_file() {
  visitor=$1 rest=$batch_digests
  IFS=$newline
  # shellcheck disable=SC2086
  set -- $batch_stats
  IFS=$blanks
  for each in $numbers; do
    digest=${rest%% *} rest=${rest#* } file_stat=$1
    shift
    eval "name=\$name_$each text=\$text_$each known=\$known_$each"
    "$visitor"
  done
}

# A name may have been a link just as it was hashed. A digest that we expected tells nobody anything; any other is
# taken again from a file that is known to be the right one.
digest_again() {
  checked=''
  each_file check_digest
  batch_digests=$checked
}

check_digest() {
  [ "$digest" = "$known" ] || digest=$(with_file "$name" "$file_stat" hash_input) || die unsteady "$hasher"
  checked="$checked${digest%% *} "
}

hash_input() {
  $hasher
}

report_links() {
  readlink -z "$@" 2>/dev/null && return
  for link; do
    readlink -n "$link" || return
    emit_fields ''
  done
}

report_texts() {
  chosen='' sizes=''
  each_file choose_text
  [ "$chosen" ] || return 0
  say texts "$sizes"
  eval "cat $chosen" 2>/dev/null
}

choose_text() {
  size=${file_stat%%:*}
  { [ "$text" = always ] || { [ "$text" = changed ] && [ "$digest" != "$known" ]; }; } || return 0
  { [ ${#size} -lt 9 ] && [ "$size" -le "$text_limit" ]; } || return 0
  if [ "$is_open" ]; then
    say texts "$size"
    with_file "$name" "$file_stat" cat 2>/dev/null
  else
    chosen="$chosen \"\$name_$each\"" sizes="$sizes $size"
  fi
}
