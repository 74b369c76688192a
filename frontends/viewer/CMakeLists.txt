is31sim_library(viewer FOLDERS . axis editing panels playback USES is31sim_session is31sim_picture)
