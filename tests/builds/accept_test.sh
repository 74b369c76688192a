#!/usr/bin/env bash
# Runs the acceptance tests, which use real captures and real drivers' traces, on a cross build.
# They are kept with the outside captures.
# shellcheck source=tests/builds/support.sh
source "$(dirname "$0")/support.sh"
"$IS31SIM_SHARED/accept" "$1/is31sim"
