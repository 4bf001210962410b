#!/bin/sh
# Answers ssh's questions from the environment, which other users cannot read. The passphrase must never go to
# a server, so it answers only the question that begins with ssh's own words: a server's begin with "(user@host)".
case $1 in
"Enter passphrase for "*) answer=$PULUMI_TMPL_PASSPHRASE ;;
*[Pp]assword*) answer=$PULUMI_TMPL_PASSWORD ;;
*) answer= ;;
esac
[ -n "$answer" ] && printf '%s\n' "$answer"
