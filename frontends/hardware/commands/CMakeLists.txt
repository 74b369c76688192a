# The declarations of `play` and `verify`. is31sim links this library on every system, so that it
# can print their help and usage errors even where their helper program is left out.
is31sim_library(hardware_commands FOLDERS . USES is31sim_session)
