#!/usr/bin/env bash
# Runs a command, sends it SIGINT once the file "ready" exists, and exits with its status.

# Without job control, a background command would start with SIGINT ignored.
set -m
"$@" &
until [ -f ready ]; do sleep 0.05; done
kill -INT $!
wait $!
