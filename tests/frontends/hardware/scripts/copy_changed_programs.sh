#!/usr/bin/env bash
# copy_changed_programs.sh BUILD: makes two copies of is31sim's programs in the working folder. In
# changed_chip/, the simulated bus of `run` uses the model that change_model.py has patched. In
# changed_model/, `verify` uses it.
set -euo pipefail
build=$1
for folder in changed_chip changed_model; do
    mkdir $folder
    cp "$build"/{is31sim,is31sim-run,is31sim-hardware,is31sim-i2c-dev.so} $folder
done
cp "$build/tests/frontends/hardware/is31sim-run" changed_chip
cp "$build/tests/frontends/hardware/is31sim-hardware" changed_model
