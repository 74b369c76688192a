# Every build has this library, so that is31sim recognises a firmware image even where it cannot run
# one.
is31sim_library(image FOLDERS . USES is31sim_boards)
