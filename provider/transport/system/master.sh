#!/bin/sh
# Runs ssh as a connection master until our standard input ends, which it does however the caller dies,
# and then removes the folder with the socket and any key.
# Usage: master.sh FOLDER ssh ARGUMENT...
folder=$1
shift
# A signal ends the wait below, and so still removes the key.
trap : PIPE TERM HUP
exec 3<&0
"$@" </dev/null 3<&- &
ssh=$!
{
  read -r _ <&3
  kill "$ssh"
} >/dev/null 2>&1 &
watcher=$!
wait "$ssh"
status=$?
kill "$watcher" "$ssh" 2>/dev/null
rm -rf -- "$folder"
exit "$status"
