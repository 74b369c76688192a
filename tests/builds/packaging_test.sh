#!/usr/bin/env bash
# Tests that the installed libraries export no internal symbols, and that the installed CMake and
# pkg-config files contain no path of the build machine, whatever compiler flags were used.
# shellcheck source=tests/builds/support.sh
source "$(dirname "$0")/support.sh"
DESTDIR=$scratch cmake --install "$build" --prefix /prefix >/dev/null

for library in libis31sim.a libis31sim-companions.a; do
    "$(setting CMAKE_NM)" --defined-only --extern-only --just-symbols "$(find prefix -name $library)" \
        >names
    grep -q '^is31sim_' names || fail "$library has no public names"
    if grep '^[a-zA-Z]' names | grep -v '^is31sim_'; then
        fail "$library exports the internal symbols listed above"
    fi
done

find prefix -name '*.cmake' -o -name '*.pc' >descriptions
[[ $(wc -l <descriptions) -ge 4 ]] || fail 'the CMake and pkg-config files are missing'
if xargs grep -E "/usr/|$root|$build" <descriptions; then
    fail 'the lines above contain a path of the build machine'
fi

assert_run 0 "save the firmware's I2C traffic" cat prefix/share/man/man1/is31sim.1
