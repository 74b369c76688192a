#!/bin/sh
# Runs a command while four busy loops compete for the processors, and exits with its status.
loads=
for _ in 1 2 3 4; do
    timeout 60 sh -c 'while :; do :; done' &
    loads="$loads $!"
done
"$@"
status=$?
for load in $loads; do kill "$load"; done
exit $status
