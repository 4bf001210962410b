# shellcheck shell=sh
# What the demo, the tests and the benchmark need on a fresh machine. Sourced from the top of the repository.

cache=${XDG_CACHE_HOME:-$HOME/.cache}/pulumi-tmpl

step() { printf '\n== %s\n' "$*"; }

as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
  else
    # In the user's home, root's files would break the user's next npm command.
    sudo --preserve-env --set-home env -u npm_config_cache -u XDG_CACHE_HOME -u XDG_STATE_HOME "PATH=$PATH" \
      "npm_config_userconfig=${npm_config_userconfig:-$HOME/.npmrc}" "$@"
  fi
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

# The servers, shells and tools that the tests' hosts are made of.
set_up_hosts() {
  set_up_commands sshd:openssh-server ssh:openssh-client sudo:sudo busybox:busybox toybox:toybox mksh:mksh \
    ksh93:ksh93u+m bindfs:bindfs setfacl:acl setfattr:attr chattr:e2fsprogs
}

# set_up_venv NAME REQUIREMENT...: sets venv to the folder of a Python environment that has these packages.
set_up_venv() {
  venv=$cache/python-$1
  shift
  if [ "$(cat "$venv/requirements" 2>/dev/null)" != "$*" ] || ! "$venv/bin/python" -c ''; then
    step "Installing $*"
    python3 -c 'import ensurepip' 2>/dev/null || set_up_commands python3-venv:python3-venv
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --no-compile "$@"
    echo "$*" >"$venv/requirements"
  fi
}

# set_up_python NAME REQUIREMENT...: sets PYTHON to an interpreter that has the references, unless it is set.
set_up_python() {
  [ -z "${PYTHON:-}" ] || return 0
  set_up_venv "$@"
  export PYTHON="$venv/bin/python"
}

# Sets ANSIBLE_BIN to the folder of Ansible's commands, unless it is set.
set_up_ansible() {
  [ -z "${ANSIBLE_BIN:-}" ] || return 0
  set_up_venv ansible ansible-core==2.19.15
  export ANSIBLE_BIN="$venv/bin"
}

# Sets MOTO_SERVER to a mock of S3 and KMS, unless it is set. moto's own "server" extra brings every service's needs.
set_up_moto() {
  [ -z "${MOTO_SERVER:-}" ] || return 0
  set_up_venv moto 'moto[s3]==5.2.5' flask==3.1.3 flask-cors==6.0.5
  export MOTO_SERVER="$venv/bin/moto_server"
}

# set_up_postgres FOLDER: sets POSTGRES_BIN to the folder of PostgreSQL's server, unless it is set. Installing its
# package would make a cluster and start a service, so a missing one is only unpacked, where any user can run it.
set_up_postgres() {
  [ -z "${POSTGRES_BIN:-}" ] || return 0
  for server in /usr/lib/postgresql/*/bin/postgres; do :; done
  if [ ! -x "$server" ]; then
    unpack_postgres "$1"
    for server in "$1"/usr/lib/postgresql/*/bin/postgres; do :; done
  fi
  export POSTGRES_BIN="${server%/*}"
}

unpack_postgres() {
  command -v apt-get >/dev/null || {
    echo "Set POSTGRES_BIN to the folder of PostgreSQL's initdb and postgres, and run this again." >&2
    exit 1
  }
  step "Unpacking PostgreSQL"
  as_root apt-get update -qq
  package=$(LC_ALL=C apt-cache depends postgresql | sed -n 's/^ *Depends: \(postgresql-[0-9]*\)$/\1/p')
  # LLVM is large, and only compiles queries.
  libraries=$(LC_ALL=C apt-cache depends "$package" | sed -n '/libllvm/d; s/^ *Depends: \(lib.*\)/\1/p')
  # shellcheck disable=SC2086 # a list of words
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends --no-upgrade tzdata $libraries
  (cd "$1" && apt-get download -qq "$package" && dpkg-deb --extract "$package"_*.deb . && chmod -R a+rX .)
}
