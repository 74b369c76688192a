include(CheckSymbolExists)
check_symbol_exists(mallinfo2 malloc.h HAS_GLIBC_2_33)
check_symbol_exists(GPIO_V2_GET_LINE_IOCTL linux/gpio.h HAS_LINUX_5_10_HEADERS)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND HAS_GLIBC_2_33 AND HAS_LINUX_5_10_HEADERS)
  find_package(Threads REQUIRED)
  is31sim_helper(run FOLDERS . shared USES is31sim_harness Threads::Threads)
  target_compile_definitions(is31sim_run_helper PRIVATE _GNU_SOURCE)

  # Embed RPi.py as an array of bytes, so that each run can write it into its temporary folder.
  is31sim_embed(bytes RPi.py)
  file(CONFIGURE OUTPUT rpi_py.c CONTENT "const unsigned char RPI_PY[] = ${bytes};\n")
  target_sources(is31sim_run_helper PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/rpi_py.c)

  # The preloaded library is built without sanitizers, because it is loaded into programs that have
  # no sanitizer runtime.
  is31sim_sources(preload preload shared)
  add_library(is31sim-i2c-dev MODULE ${preload})
  target_compile_definitions(is31sim-i2c-dev PRIVATE _GNU_SOURCE)
  target_compile_options(is31sim-i2c-dev PRIVATE -fno-sanitize=all -fno-delete-null-pointer-checks)
  target_link_options(is31sim-i2c-dev PRIVATE -fno-sanitize=all)
  target_link_libraries(is31sim-i2c-dev PRIVATE Threads::Threads rt ${CMAKE_DL_LIBS})
  set_target_properties(is31sim-i2c-dev PROPERTIES PREFIX ""
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  install(TARGETS is31sim-i2c-dev DESTINATION ${helpers})
else()
  set(needs "`run` needs Linux 5.10 and glibc 2.33, or later")
  message(NOTICE "is31sim: ${needs}, so that command will not be built")
  is31sim_leave_out(run "${needs}")
endif()
