#!/usr/bin/env bash
# Tests that `is31sim run` works for 32-bit ARM programs with a 32-bit or a 64-bit time_t, whichever
# of the two the preloaded library was built with. The programs run under qemu and talk to this
# build's server, so the test also shows that the shared memory has the same layout on both
# processors.
set -euo pipefail
root=$(realpath "$(dirname "$0")/../../../..")
build=$(realpath "$1")
PATH=$build:$PATH
export LC_ALL=C
cross=arm-linux-gnueabihf

skip() {
    echo "skipped: $1 is missing" && exit 77
}

fail() {
    echo "$*" >&2 && exit 1
}

[[ -x $build/is31sim-run ]] || skip "the run command"
command -v qemu-arm >/dev/null || skip qemu-user
command -v $cross-gcc >/dev/null || skip gcc-$cross
libc=$(realpath "$($cross-gcc -print-file-name=libc.so.6)")
[[ -f $libc && -f $($cross-gcc -print-file-name=crt1.o) ]] || skip libc6-dev-armhf-cross

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# compile TIME_BITS ARGUMENT...
# Cross-compiles with a time_t of 32 or 64 bits. The flags are cleared first, because Debian 13's
# compiler uses 64-bit time by default.
compile() {
    local flags=(-U_TIME_BITS -U_FILE_OFFSET_BITS)
    [[ $1 == 32 ]] || flags+=(-D_TIME_BITS=64 -D_FILE_OFFSET_BITS=64)
    $cross-gcc -std=c11 -O1 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wmissing-prototypes \
        -Wno-format-truncation -Werror -D_GNU_SOURCE -I"$root" -pthread "${flags[@]}" "${@:2}"
}

# symbols --defined-only|--undefined-only FILE...
# Lists the files' dynamic symbols, without their versions.
symbols() {
    $cross-nm -D "$@" | awk 'NF > 1 && !/GLIBC_PRIVATE/ { sub(/@.*/, "", $NF); print $NF }' | sort -u
}

# Prefixes each symbol with the function's plain name, so `__stat64_time64` becomes `stat
# __stat64_time64`.
with_plain_names() {
    sed -E 'h; s/^_+//; s/(_time)?64//g; G; s/\n/ /' | sort
}

# on_arm LIBRARY PROGRAM ARGUMENT OPTION...
# Runs an ARM program under qemu and `is31sim run`. LD_PRELOAD is unset for qemu itself, so that
# only the ARM program loads a preloaded library.
on_arm() {
    timeout 100 is31sim run "${@:4}" -- env -u LD_PRELOAD qemu-arm -L "${libc%/lib/*}" \
        -E "LD_PRELOAD=$scratch/$1" "./$2" "$3" 2>messages ||
        fail "$2 $3 failed with $1: $(cat messages)"
}

sources=$root/frontends/firmware/linux
for bits in 32 64; do
    compile $bits -shared -fPIC -fvisibility=hidden -fno-delete-null-pointer-checks \
        -D_FORTIFY_SOURCE=2 -o library$bits.so "$sources"/preload/*.c "$sources"/shared/*.c
    for program in file_calls gpio_lines time_calls; do
        compile $bits -o $program$bits "$root/tests/frontends/firmware/linux/programs/$program.c"
    done
done

symbols --defined-only library32.so >ours
symbols --defined-only library64.so | diff ours - ||
    fail "the library exports different functions when it is built with 64-bit time"

# For every function that we replace, we must also replace its plain name and all its 64-bit
# variants in the C library. `__open64`, `__pread64` and `__pwrite64` are left out, because they are
# internal to glibc and no header makes a program call them.
symbols --defined-only "$libc" | with_plain_names >libc_names
with_plain_names <ours | cut -d ' ' -f 1 | uniq | join - libc_names |
    awk '$2 ~ /64/ || $2 == $1 { print $2 }' | grep -Evx '__(open|pread|pwrite)64' | sort >needed
grep -qx __ioctl_time64 needed || fail "found no time64 variants in the C library"
missing=$(comm -23 needed ours)
[[ -z $missing ]] || fail "the preloaded library does not replace these functions: $missing"

# The test programs must call every time64 variant, so that a newly added one cannot go untested.
untried=$(grep -E '^__.*64$' needed | grep -Ev '^__[fl]?xstat' |
    comm -23 - <(symbols --undefined-only ./*_calls64))
[[ -z $untried ]] || fail "no test program calls these functions: $untried"

printf '%s\n' 'S 50 W A FE A C5 A P' 'S 50 W A FE A P' 'S 50 R A C5 N P' >expected_traffic
for library in library32.so library64.so; do
    for bits in 32 64; do
        on_arm $library file_calls$bits "" --chip 3731@0x74 --power-on zero
        on_arm $library gpio_lines$bits "" --chip 3733@0x50 --sdb 4 --intb 17
        on_arm $library time_calls$bits real --chip 3733@0x50 --real-time
        on_arm $library time_calls$bits simulated --chip 3733@0x50 --record bus.trace
        is31sim decode --raw bus.trace | diff expected_traffic -
        # The expected time is 5 us for five clock reads, plus 72.5 us for 29 bits at 400 kHz, plus
        # a sleep of 100.25 s.
        grep -qx 'not-before 100.250077500s' bus.trace || fail "the time is wrong: $(cat bus.trace)"
    done
done
