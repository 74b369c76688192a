#!/usr/bin/env bash
# Checks that the manual's generated tables are current.
exec python3 "$(dirname "$0")/tables.py" "$1"
