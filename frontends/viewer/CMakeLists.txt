is31sim_library(viewer FOLDERS . panels playback USES is31sim_session is31sim_picture)
