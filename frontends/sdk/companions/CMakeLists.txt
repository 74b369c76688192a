# The static library is31sim-companions. Its objects are joined into one, in which only the is31sim_
# names stay global, so that its internal names cannot clash with the user's firmware.
is31sim_library(companion_parts OBJECT FOLDERS .)
target_include_directories(is31sim_companion_parts PRIVATE include ../library/include)

set(sealed ${CMAKE_CURRENT_BINARY_DIR}/is31sim_companions_sealed.o)
is31sim_seal(${sealed} is31sim_companion_parts is31sim_live is31sim_live_link is31sim_common is31sim_trace_writer
  is31sim_base)
add_library(is31sim-companions STATIC ${sealed})
add_dependencies(is31sim-companions is31sim_companions_sealed)
target_link_libraries(is31sim-companions PUBLIC is31sim_static m ${CMAKE_DL_LIBS})
is31sim_publish(is31sim-companions companions include "")
