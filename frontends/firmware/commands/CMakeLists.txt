# The declarations of the commands that run firmware. Every build has this library, so that is31sim
# can print their help and usage errors even where their helper programs are left out. A compiled
# sketch takes its options from here too.
is31sim_library(firmware_commands FOLDERS . USES is31sim_common)
