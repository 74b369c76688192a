#!/usr/bin/env bash
# Runs this folder's pytest suite against the Python package in the build folder.
set -euo pipefail
build=$(realpath "$1")
export PATH=$build:$PATH PYTHONPATH=$build/python PYTEST_PLUGINS=is31sim.pytest_plugin
export PYTHONDONTWRITEBYTECODE=1

# In a sanitized build, the ASan runtime must be loaded before Python loads our library. Leak
# detection is off, because Python deliberately does not free everything at exit.
sanitizer=$(ldd "$build/python/is31sim/libis31sim.so" | awk '/libasan/ { print $3 }')
if [[ -n $sanitizer ]]; then
    export LD_PRELOAD=$sanitizer ASAN_OPTIONS=detect_leaks=0
fi
/usr/bin/python3 -m pytest -q -p no:cacheprovider -p pytester "$(dirname "$0")"
