// Pieces of command lines for the tests of `is31sim run`.
#ifndef TESTS_FRONTENDS_FIRMWARE_LINUX_RUN_SUPPORT_H
#define TESTS_FRONTENDS_FIRMWARE_LINUX_RUN_SUPPORT_H

#include "tests/support/replay.h"

#define RUN "PATH=$PATH:/usr/sbin:/sbin timeout 100 is31sim run "
#define ON_3733 RUN "--chip is31fl3733@0x50 "
#define PROGRAMS SOURCE_DIR "/tests/frontends/firmware/linux/programs/"

// Each of these ends the options of `run`, and is followed by the name of a file in programs/.
#define PYTHON " -- /usr/bin/python3 " PROGRAMS
#define SCRIPT " -- sh " PROGRAMS
#define PROGRAM " -- " BUILD_DIR "/tests/frontends/firmware/linux/programs/program_"

// This ends the options of `run`, and is followed by the name of a script in examples/linux/.
#define EXAMPLE " -- /usr/bin/python3 " SOURCE_DIR "/examples/linux/"

#endif
