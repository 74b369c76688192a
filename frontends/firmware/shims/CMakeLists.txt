# The main() that we supply for sketches reuses the commands' code for options and output files. It
# is all linked into one object whose internal names are hidden, so that they cannot clash with the
# sketch's names.
file(GLOB sketch CONFIGURE_DEPENDS sketch/*.c)
set(shared frontends/session/command.c frontends/session/options.c
  frontends/session/output.c frontends/session/snapshot_file.c sim/snapshot/tolerances.c)
list(TRANSFORM shared PREPEND ${PROJECT_SOURCE_DIR}/)
add_library(is31sim_sketch_parts OBJECT ${sketch} ${shared})
target_include_directories(is31sim_sketch_parts PRIVATE include ../companions/include
  ${PROJECT_SOURCE_DIR}/sim/library/include)
set_target_properties(is31sim_sketch_parts PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
set(sealed ${CMAKE_CURRENT_BINARY_DIR}/is31sim_sketch_sealed.o)
is31sim_seal(${sealed} is31sim_sketch_parts is31sim_files is31sim_process)

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(is31sim-shims STATIC ${sources} ${sealed})
add_dependencies(is31sim-shims is31sim_sketch_sealed)
target_include_directories(is31sim-shims PRIVATE include)
target_link_libraries(is31sim-shims PUBLIC is31sim-companions)
is31sim_publish(is31sim-shims shims include "")

foreach(framework qmk arduino)
  add_library(is31sim-${framework} INTERFACE)
  target_link_libraries(is31sim-${framework} INTERFACE is31sim-shims)
  is31sim_publish(is31sim-${framework} ${framework} ${framework} /is31sim/${framework})
endforeach()
target_compile_definitions(is31sim-arduino INTERFACE ARDUINO=10800)
