#!/bin/sh
# Answers ssh's questions from the environment, which other users cannot read. The passphrase must never go to
# a server, so it answers only the question that begins with ssh's own words: a server's begin with "(user@host)".
case $1 in
"Enter passphrase for "*) answer=$PULUMI_TMPL_PASSPHRASE ;;
*[Pp]assword*)
  # A refused password would be sent again by the next method, and giving no answer sends an empty one.
  if ! mkdir "$PULUMI_TMPL_FOLDER/asked" 2>/dev/null; then
    echo "Permission denied (password)." >&2
    kill "$PPID"
    exit 1
  fi
  answer=$PULUMI_TMPL_PASSWORD
  ;;
*) answer= ;;
esac
[ -n "$answer" ] && printf '%s\n' "$answer"
