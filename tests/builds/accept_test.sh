#!/usr/bin/env bash
# Runs the acceptance tests, which use real captures and real drivers' traces, on a cross build.
# They are kept outside the repository in ../shared, and the test is skipped if they are missing.
# shellcheck source=tests/builds/support.sh
source "$(dirname "$0")/support.sh"
[[ -x $root/../shared/accept ]] || exit 77
"$root/../shared/accept" "$1/is31sim"
