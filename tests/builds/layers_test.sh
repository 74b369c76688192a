#!/usr/bin/env bash
# Tests that tests/layers.py, which `./dev lint` runs, notices each kind of misplaced include.
# shellcheck source=tests/builds/support.sh
source "$(dirname "$0")/support.sh"

# usage: check_tree FILE:HEADER...
# Runs the check on a new tree in which each FILE includes its HEADER.
check_tree() {
    rm -rf tree
    mkdir tree
    for pair in "$@"; do
        mkdir -p "tree/$(dirname "${pair%:*}")"
        echo "#include \"${pair#*:}\"" >>"tree/${pair%:*}"
    done
    python3 "$root/tests/layers.py" tree
}

assert_run 0 '' check_tree sim/light/a.c:sim/b.h sim/b.c:model/c.h traces/d.c:sim/light/a.h
assert_run 1 'sim/a.c:1: includes boards/b.h' check_tree sim/a.c:boards/b.h
assert_run 1 'model/a.c:1: includes stdio.h' check_tree model/a.c:stdio.h
assert_run 1 'model/a.c:1: includes base/b.h' check_tree model/a.c:base/b.h
assert_run 1 'frontends/sdk/a.c:1' check_tree frontends/sdk/a.c:frontends/cli/b.h
assert_run 1 cycle check_tree sim/a.c:sim/light/b.h sim/light/c.c:sim/d.h
assert_run 1 cycle check_tree sim/x/a.c:sim/y/b.h sim/y/deep/c.c:sim/z/d.h sim/z/e.c:sim/x/deep/f.h
assert_run 1 'no C code' check_tree
