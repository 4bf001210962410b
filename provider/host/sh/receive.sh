# shellcheck shell=sh disable=SC2034,SC2154
# Takes content from the script's input.

input_taken=0

# receive FILE SIZE...: takes exactly as much as the last size. The others are stops on the way, since mksh counts in 32
# bits. A link that dies in silence must not hold the lock, so a minute with no byte is the end.
receive() {
  received=$1 size=0
  shift
  true >"$received" || return
  for stop; do
    while left=$((stop - size)) && [ "$left" -gt 0 ]; do
      read_at_most "$left" && stat_paths "$received" && [ "${stats%%:*}" != "$size" ] || return
      input_taken=$((input_taken + (${stats%%:*} - size))) size=${stats%%:*}
    done
  done
}

# read_at_most BYTES: head may read more than it is told to, so it gets the input from a file.
read_at_most() {
  if has_exact_dd; then
    block=$(($1 < 65536 ? $1 : 65536))
    pull "$received" dd bs="$block" count=$(($1 / block)) conv=notrunc
  else
    [ "${is_spooled-}" ] || { true >"$spool" && pull "$spool" cat && is_spooled=yes; } || return
    tail -c +$((input_taken + 1)) "$spool" 2>/dev/null | head -c "$1" >>"$received"
  fi
}

# toybox may have no dd, and that of early uutils reads ahead.
has_exact_dd() {
  [ "${dd_leaves=$(emit ab 2>/dev/null | { dd bs=1 count=1 conv=notrunc >/dev/null 2>&1 && cat; })}" = b ]
}

# pull FILE COMMAND...: adds what the command prints to the file, for as long as that grows.
pull() {
  growing=$1
  shift
  # shellcheck disable=SC2094
  { complaint=$(within 60 "$growing" "$@" 2>&1 >>"$growing"); } 2>/dev/null && return
  [ $? -gt 128 ] || emit "$complaint$newline"
  return 1
}
