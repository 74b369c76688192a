#!/usr/bin/env bash
# Checks the links of the manual.
exec python3 "$(dirname "$0")/check_links.py"
