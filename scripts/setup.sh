# shellcheck shell=sh
# What the demo, the tests and the benchmark need on a fresh machine. Sourced from the top of the repository.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/pulumi-tmpl

step() { printf '\n== %s\n' "$*"; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo --preserve-env env "PATH=$PATH" "$@"; fi
}

# Installs and compiles the package.
set_up_build() {
  if [ ! -e node_modules/.package-lock.json ] || [ -n "$(find package-lock.json -newer node_modules/.package-lock.json)" ]; then
    step "Installing the dependencies"
    npm ci --ignore-scripts
  fi
  step "Compiling, with tsc in strict mode"
  node scripts/build.mjs
}

# The same, and puts an engine on the PATH.
set_up_package() {
  set_up_build
  engine=$(scripts/install-engine)
  PATH=$engine:$PATH
  export PULUMI_SKIP_UPDATE_CHECK=true PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION=true
}

# set_up_commands COMMAND:PACKAGE...: installs the Debian package of each command that is missing.
set_up_commands() {
  PATH=$PATH:/usr/sbin:/sbin
  missing=
  for pair in "$@"; do
    command -v "${pair%:*}" >/dev/null || missing="$missing ${pair#*:}"
  done
  [ -n "$missing" ] || return 0
  command -v apt-get >/dev/null || {
    echo "Install your system's equivalents of these Debian packages, and run this again:$missing" >&2
    exit 1
  }
  step "Installing$missing"
  as_root apt-get update -qq
  # shellcheck disable=SC2086 # a list of words
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing
}

# set_up_python NAME REQUIREMENT...: sets PYTHON to an interpreter that has the references, unless it is set.
set_up_python() {
  [ -z "${PYTHON:-}" ] || return 0
  venv=$cache/python-$1
  shift
  if [ "$(cat "$venv/requirements" 2>/dev/null)" != "$*" ] || ! "$venv/bin/python" -c ''; then
    step "Installing $*"
    python3 -c 'import ensurepip' 2>/dev/null || set_up_commands python3-venv:python3-venv
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet "$@"
    echo "$*" >"$venv/requirements"
  fi
  export PYTHON="$venv/bin/python"
}
