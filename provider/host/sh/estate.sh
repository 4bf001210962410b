# shellcheck shell=sh disable=SC2154
# Passes originals, and the marks of the folders that we made, from one user's journal to another's.

# report_made FOLDER...: tells of each that we made, and that is still there.
report_made() {
  for folder; do
    if [ -e "$journal/paths$folder/%made" ] && [ -d "$folder" ]; then say made "$folder"; fi
  done
}

# mark_made FOLDER...
mark_made() {
  for folder; do
    { mkdir -p "$journal/paths$folder" && true >"$journal/paths$folder/%made"; } || die journal "$journal"
  done
}

# store_copy COPY SIZE DIGEST: takes an original from the input.
store_copy() {
  set -- "$journal/$1" "$2" "$3"
  { mkdir -p "${1%/*}" && receive "$1" "$2" && have_digests "$3 " "$1"; } || die journal "$journal"
}
