#!/usr/bin/env bash
# Usage: check_c_syntax.sh FILE.c [FLAG...]
#
# Checks that a C file compiles against the Arduino shim's headers, without warnings.
set -euo pipefail
root=$(dirname "$0")/../../../../..
shims=$root/frontends/sdk/shims
cc -fsyntax-only -Werror -I"$shims/arduino" -I"$shims/include" -I"$root/frontends/sdk/library/include" "$@"
