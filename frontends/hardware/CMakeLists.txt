if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  is31sim_leave_out(hardware "`play` and `verify` need Linux")
  return()
endif()
is31sim_helper(hardware FOLDERS . USES is31sim_hardware_commands is31sim_live)

# Embed the experiments in the program. Each file in experiments/ becomes one row of the generated
# array EXPERIMENT_FILES.
file(GLOB experiments CONFIGURE_DEPENDS experiments/*/*.trace)
foreach(experiment IN LISTS experiments)
  cmake_path(GET experiment STEM assumption)
  cmake_path(GET experiment PARENT_PATH folder)
  cmake_path(GET folder FILENAME family)
  is31sim_embed(bytes ${experiment})
  string(APPEND experiment_rows "{\"${family}\", \"${assumption}\", (const char[])${bytes}},\n")
endforeach()
file(CONFIGURE OUTPUT experiment_files.c CONTENT "#include \"frontends/hardware/experiment.h\"
const experiment_file_t EXPERIMENT_FILES[] = {\n${experiment_rows}{NULL, NULL, NULL}};\n")
target_sources(is31sim_hardware_helper PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/experiment_files.c)
