include(CheckSymbolExists)
check_symbol_exists(__libc_single_threaded sys/single_threaded.h HAS_GLIBC_2_32)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND HAS_GLIBC_2_32)
  is31sim_helper(is31sim-run .)
  target_compile_definitions(is31sim-run PRIVATE _GNU_SOURCE)

  # It defines both open and open64, and is loaded into programs that have no sanitizer.
  file(GLOB preload CONFIGURE_DEPENDS preload/*.c)
  add_library(is31sim-i2c-dev MODULE ${preload} process_tree.c)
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
