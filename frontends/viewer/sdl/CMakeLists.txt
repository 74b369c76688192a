# is31sim_window is what the `view` command links. On Windows that is the window itself, so that
# is31sim.exe is a single file. Elsewhere it only starts the helper is31sim-view.
set(uses is31sim_viewer is31sim_live_link external::window)
if(WIN32 AND TARGET external::window)
  is31sim_library(window FOLDERS . USES ${uses})
  return()
endif()

is31sim_library(window FOLDERS start_helper USES is31sim_command)
if(TARGET external::window)
  is31sim_helper(view FOLDERS . helper USES ${uses})
else()
  is31sim_leave_out(view "${window_left_out}. `replay` and `view --terminal` work without the window")
endif()
