#!/usr/bin/env bash
# Prints the path of the folder of outside captures: real captures and drivers' traffic, which are
# not ours to put in the repository. IS31SIM_SHARED overrides it, and may be relative to the
# repository's root. The folder need not exist.
set -euo pipefail
cd "$(dirname "$0")/../.."
realpath --canonicalize-missing -- "${IS31SIM_SHARED:-../shared}"
