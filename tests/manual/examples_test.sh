#!/usr/bin/env bash
# Runs the commands that the manual shows. Some of them open a window, so they run under Xvfb.
set -euo pipefail
exec xvfb-run -a -s '-screen 0 1400x900x24 -noreset' python3 "$(dirname "$0")/run_examples.py" "$@"
