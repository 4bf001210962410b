#!/bin/sh
# Removes a folder when our standard input ends, which it does however the caller dies.
# Usage: sweep.sh FOLDER
trap '' HUP INT QUIT TERM
PATH=$PATH:/usr/bin:/bin
read -r _
rm -rf -- "$1" 2>/dev/null
