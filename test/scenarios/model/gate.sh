#!/bin/sh
# Every service's check. Once armed, it holds one transaction open, with its files in place, until the gate is opened.
# Usage: gate.sh check | kill
cd /run/gate || exit

case $1 in
  check)
    rm armed 2>/dev/null || exit 0
    echo $$ >pid && mv pid reached
    until [ -e open ]; do sleep 0.05; done
    ;;
  kill)
    # From the login's shell down to the waiting check, so that no parent lives to see its child die.
    read -r pid <reached
    set --
    while read -r _ name _ parent _ <"/proc/$pid/stat" && [ "${name#?sshd}" = "$name" ]; do
      set -- "$pid" "$@"
      pid=$parent
    done
    kill -9 "$@" 2>/dev/null || [ $# -gt 0 ]
    ;;
esac
