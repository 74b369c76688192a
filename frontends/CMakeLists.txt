pkg_check_modules(SDL2 REQUIRED IMPORTED_TARGET sdl2 SDL2_ttf)
pkg_check_modules(IMAGES REQUIRED IMPORTED_TARGET libpng cgif)
find_package(Threads REQUIRED)

set(helpers ${CMAKE_INSTALL_LIBDIR}/is31sim)
file(RELATIVE_PATH helpers_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/is31sim)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

file(GLOB shared CONFIGURE_DEPENDS cli/*.c draw/*.c live/*.c playback/*.c report/*.c
  terminal/*.c viewer/*.c viewer/panels/*.c waves/*.c)
add_library(is31sim_frontends STATIC ${shared})
target_compile_definitions(is31sim_frontends PRIVATE HELPERS_FROM_BIN="${helpers_from_bin}")
target_link_libraries(is31sim_frontends PUBLIC is31sim_sim is31sim_traces Threads::Threads)

file(GLOB commands CONFIGURE_DEPENDS commands/*.c)
add_executable(is31sim main.c ${commands})
target_compile_definitions(is31sim PRIVATE IS31SIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(is31sim PRIVATE is31sim_frontends)
install(TARGETS is31sim)

# Makes a helper executable of a folder, linked with the given libraries.
function(is31sim_helper name folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE is31sim_frontends ${ARGN})
  install(TARGETS ${name} DESTINATION ${helpers})
endfunction()

is31sim_helper(is31sim-view window PkgConfig::SDL2)
is31sim_helper(is31sim-render render PkgConfig::IMAGES)

include(CheckSymbolExists)
check_symbol_exists(__libc_single_threaded sys/single_threaded.h HAS_GLIBC_2_32)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND HAS_GLIBC_2_32)
  is31sim_helper(is31sim-run i2c_dev)
  target_compile_definitions(is31sim-run PRIVATE _GNU_SOURCE)

  # It defines both open and open64, and is loaded into programs that have no sanitizer.
  file(GLOB preload CONFIGURE_DEPENDS i2c_dev/preload/*.c)
  add_library(is31sim-i2c-dev MODULE ${preload} i2c_dev/family.c)
  target_compile_definitions(is31sim-i2c-dev PRIVATE _GNU_SOURCE)
  target_compile_options(is31sim-i2c-dev PRIVATE -U_FILE_OFFSET_BITS -U_FORTIFY_SOURCE
    -fno-sanitize=all -fno-delete-null-pointer-checks)
  target_link_options(is31sim-i2c-dev PRIVATE -fno-sanitize=all)
  target_link_libraries(is31sim-i2c-dev PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
  set_target_properties(is31sim-i2c-dev PROPERTIES PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  install(TARGETS is31sim-i2c-dev DESTINATION ${helpers})
else()
  message(NOTICE "is31sim: `run` is left out, as it needs Linux with glibc 2.32 or later")
endif()

pkg_check_modules(SIMAVR QUIET IMPORTED_TARGET GLOBAL simavr libelf)
if(IS31SIM_AVR AND SIMAVR_FOUND)
  is31sim_helper(is31sim-avr avr PkgConfig::SIMAVR)
elseif(IS31SIM_AVR)
  message(NOTICE "is31sim: `avr` is left out, as it needs libsimavr-dev and libelf-dev")
endif()
