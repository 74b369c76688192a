#!/usr/bin/env bash
# interrupt_while_writing.sh OUT ARGUMENT...
# Runs is31sim with the arguments and -o OUT on an endless input. As soon as is31sim has created its
# temporary file, this sends it SIGINT, as Ctrl-C would, and waits for it to end.
set -u
set -m # Without job control, bash makes a background command ignore SIGINT.
out=$1
shift

(
    echo chip 3733 0x50
    yes 'w2@0x50 0xFE 0xC5'
) 2>/dev/null | is31sim "$@" -o "$out" &
until compgen -G "$out.*" >/dev/null; do
    sleep 0.02
done
kill -INT $!
wait
