#!/usr/bin/env bash
# Usage: with_shared.sh COMMAND...
# Runs a suite that needs the outside captures, or skips it if they are missing.
set -euo pipefail
if [[ ! -d $IS31SIM_SHARED/captures ]]; then
    echo "skipped: the outside captures are not in $IS31SIM_SHARED (IS31SIM_SHARED names their folder)"
    exit 77
fi
exec "$@"
