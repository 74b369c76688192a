// Command lines for the tests of `is31sim run`.
#ifndef TESTS_FIRMWARE_RUN_SUPPORT_H
#define TESTS_FIRMWARE_RUN_SUPPORT_H

#include "tests/support/replay.h"

#define RUN "PATH=$PATH:/usr/sbin:/sbin timeout 100 is31sim run "
#define ON_3733 RUN "--chip is31fl3733@0x50 "
#define PYTHON " -- /usr/bin/python3 " SOURCE_DIR "/tests/firmware/programs/"
#define PROGRAM " -- " BUILD_DIR "/tests/firmware/programs/program_"

// The start of a script. `s` sets a register, and `p` selects a page.
#define SCRIPT_FUNCTIONS "set -e; s() { i2cset -y 1 0x50 $@; }; p() { s 0xFE 0xC5; s 0xFD $1; }\n"
#define LIGHT_ONE SCRIPT_FUNCTIONS "s 0 1; p 3; s 0 1 255 i; p 1; s 0 200\n"

#endif
