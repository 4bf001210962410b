# shellcheck shell=sh disable=SC2154
# Tries sudo, and kills it at the first question that we cannot answer. Ending its input would not do: sudo-rs takes
# that for an empty password and asks again, and PAM counts it as a failure under any sudo.
# The client sets $marker, $user and $answers, which is 0 or 1. The input is an empty line, then that many passwords.
# Prints how often sudo asked, its exit code and its words.
read -r _ || exit
{
  {
    # Holds sudo's input open, but not for ever: a question in other words than ours is one that we do not see.
    sleep 30 2>/dev/null &
    echo "$marker holder $!" >&2
    cat
  } | {
    # shellcheck disable=SC2016
    sh -c 'echo "$1 sudo $$"; shift; exec "$@"' sh "$marker" sudo -S -p "$marker asks
" -H -u "$user" -- sh -c :
    echo "$marker status $?"
  }
} 2>&1 | {
  asked=0 status=1 said=
  while read -r line; do
    case $line in
      *"$marker holder "*) holder=${line##* } ;;
      *"$marker sudo "*) sudo=${line##* } ;;
      *"$marker status "*) status=${line##* } ;;
      *"$marker asks")
        asked=$((asked + 1))
        [ "$asked" -le "$answers" ] || kill -s KILL "$sudo" || kill "$holder"
        ;;
      *) said="$said$line
" ;;
    esac
  done
  kill "$holder"
  printf '%s\n' "$asked" "$status" "$said"
} 2>/dev/null
