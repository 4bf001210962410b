# shellcheck shell=sh
# Runs beside a command, with the arguments of `within` in lock.sh. $$ is the command.
waited=0 before=''
while sleep 1 && kill -0 $$; do
  waited=$((waited + 1))
  if [ "$2" ] && size=$(ls -ln "$2") && [ "$size" != "$before" ]; then waited=0 before=$size; fi
  [ "$waited" -lt "$1" ] || kill -9 -$$ || kill -9 $$
done
