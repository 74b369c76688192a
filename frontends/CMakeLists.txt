find_package(Threads REQUIRED)

set(helpers ${CMAKE_INSTALL_LIBDIR}/is31sim)
file(RELATIVE_PATH helpers_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/is31sim)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

file(GLOB shared CONFIGURE_DEPENDS session/*.c session/*/*.c picture/*.c picture/render/*.c
  viewer/*.c viewer/panels/*.c viewer/playback/*.c firmware/*.c firmware/processor/*.c)
if(TARGET external::pictures)
  list(FILTER shared EXCLUDE REGEX "/picture/left_out\\.c$")
else()
  list(FILTER shared EXCLUDE REGEX "/picture/(png_file|render/gif|render/gif_file)\\.c$")
endif()
# Windows cannot run firmware. Keep only the image readers, so that it can recognise a firmware
# image and say so.
if(WIN32)
  list(FILTER shared EXCLUDE REGEX "/firmware/([^/]+|processor/([^i]|i[^m])[^/]*)\\.c$")
endif()
add_library(is31sim_frontends STATIC ${shared})
target_compile_definitions(is31sim_frontends PRIVATE HELPERS_FROM_BIN="${helpers_from_bin}")
target_link_libraries(is31sim_frontends PUBLIC is31sim_sim is31sim_traces Threads::Threads)

file(GLOB_RECURSE commands CONFIGURE_DEPENDS cli/*.c)
if(WIN32 AND TARGET external::window)
  file(GLOB window CONFIGURE_DEPENDS viewer/sdl/*.c)
  list(APPEND commands ${window})
  list(FILTER commands EXCLUDE REGEX "/(cli/window_helper|sdl/main)\\.c$")
  set(window_libraries external::window)
endif()
add_executable(is31sim ${commands})
target_compile_definitions(is31sim PRIVATE IS31SIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(is31sim PRIVATE is31sim_frontends ${window_libraries})
install(TARGETS is31sim)

# Builds the C files of a folder into a helper executable, which is31sim starts for some commands.
function(is31sim_helper name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE is31sim_frontends ${ARGN})
  install(TARGETS ${name} DESTINATION ${helpers})
endfunction()

# Records that a helper executable is not built, with the message that its commands print instead.
function(is31sim_leave_out name message)
  set_property(GLOBAL APPEND_STRING PROPERTY IS31SIM_LEFT_OUT "{\"${name}\", \"${message}\"},\n")
endfunction()

if(NOT TARGET external::window)
  is31sim_leave_out(is31sim-view "${window_left_out}. `replay` and `view --terminal` work without the window")
elseif(NOT WIN32)
  is31sim_helper(is31sim-view viewer/sdl external::window)
endif()

if(WIN32)
  foreach(name hardware run sketch avr stm32)
    is31sim_leave_out(is31sim-${name} "this command needs Linux. On Windows, try it under WSL")
  endforeach()
else()
  add_subdirectory(hardware)
  add_subdirectory(firmware/i2c_dev)
  add_subdirectory(firmware/sketch_builder)
  add_subdirectory(firmware/avr)
  add_subdirectory(firmware/stm32)
endif()

get_property(left_out GLOBAL PROPERTY IS31SIM_LEFT_OUT)
file(CONFIGURE OUTPUT left_out.c CONTENT [[
#include "frontends/session/helper.h"
const left_out_t LEFT_OUT[] = {
${left_out}{NULL, NULL}};
]])
target_sources(is31sim_frontends PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/left_out.c)
