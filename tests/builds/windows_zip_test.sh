#!/usr/bin/env bash
# Tests that the programs in the Windows zip need only DLLs that come with Windows, and that a
# user's program can be built against the zip's library.
# shellcheck source=tests/builds/support.sh
source "$(dirname "$0")/support.sh"
cpack --config "$build/CPackConfig.cmake" -B . >/dev/null
unzip -q ./*.zip
cd is31sim-*-windows

x86_64-w64-mingw32-objdump -p is31sim.exe libis31sim.dll | sed -n 's/.*DLL Name: //p' >needed
grep -q KERNEL32 needed || fail 'no DLLs were listed'
system='advapi32|gdi32|imm32|kernel32|msvcrt|ole32|oleaut32|shell32|user32|version|winmm'
if grep -viEx "($system)\.dll" needed; then
    fail 'the DLLs listed above do not come with Windows'
fi
assert_run 0 'by the sound' wine is31sim.exe replay 'traces\examples\meter.trace'
[[ -s licences/libsdl2.txt ]] || fail 'the licences are missing'

# Limit the stack to 1 MiB, which is the default of Microsoft's compiler.
x86_64-w64-mingw32-gcc-posix -Wall -Werror -Wl,--stack,1048576 -I include \
    "$root/tests/builds/library_user.c" -L lib -lis31sim -o user.exe
wine user.exe
