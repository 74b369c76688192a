# The static library is31sim-companions. Its objects are joined into one, in which only the is31sim_
# names stay global, so that its internal names cannot clash with the user's firmware.
add_library(is31sim_companion_parts OBJECT companion.c snapshot.c verdict.c ../live_window.c
  ../../session/snapshot_file.c ${PROJECT_SOURCE_DIR}/traces/native/writer.c)
target_include_directories(is31sim_companion_parts PRIVATE include
  ${PROJECT_SOURCE_DIR}/sim/library/include)
set_target_properties(is31sim_companion_parts PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)

set(sealed ${CMAKE_CURRENT_BINARY_DIR}/is31sim_companions_sealed.o)
is31sim_seal(${sealed} is31sim_companion_parts is31sim_files is31sim_process)
add_library(is31sim-companions STATIC ${sealed})
add_dependencies(is31sim-companions is31sim_companions_sealed)
target_link_libraries(is31sim-companions PUBLIC is31sim_static m ${CMAKE_DL_LIBS})
is31sim_publish(is31sim-companions companions include "")
