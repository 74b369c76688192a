if(WIN32)
  set(host support/windows/host.c)
else()
  set(host support/host.c)
endif()

# In a cross build, the `is31sim` that the tests call is a script that starts the emulator.
set(programs ${PROJECT_BINARY_DIR})
if(CMAKE_CROSSCOMPILING)
  set(programs ${PROJECT_BINARY_DIR}/emulated)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
  file(GENERATE OUTPUT ${programs}/is31sim
    CONTENT "#!/bin/sh\nexec ${emulator} '$<TARGET_FILE:is31sim>' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endif()

add_library(test_support STATIC support/suite.c support/shell.c support/replay.c ${host})
target_link_libraries(test_support PUBLIC external::check external::cjson is31sim_base)
target_compile_definitions(test_support PUBLIC
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${programs}")
# Check's assertion macros rely on GNU extensions and on implicit conversions.
target_compile_options(test_support PUBLIC -Wno-pedantic -Wno-conversion)

# Patterns for the names of the tests that need each optional feature. If the feature is left out of
# the build, those tests are listed as disabled.
set(needs_window "window|manual/examples|frontends/commands|firmware/(run$|sketch_command)|python")
set(needs_pictures "snapshots/matching|manual/examples|frontends/(gif|commands|limits|viewer)|firmware/(harness|keyboard|sketch_command)|hardware/play|python")
set(needs_sound "manual/examples|model/is31fl3731|frontends/(gif|commands|outputs|limits|viewer)")
set(needs_avr "avr|manual/examples")
set(needs_stm32 stm32)

# Makes a test of each NAME_test.c (a Check suite, linked with the given libraries) and each
# NAME_test.sh (given the build folder) in the current folder. Exit status 77 means skipped.
function(is31sim_tests)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR}/tests ${CMAKE_CURRENT_SOURCE_DIR})
  file(GLOB files CONFIGURE_DEPENDS *_test.c *_test.cpp *_test.sh)
  foreach(file IN LISTS files)
    cmake_path(GET file STEM stem)
    string(REGEX REPLACE "_test$" "" name ${folder}/${stem})
    if(file MATCHES "\\.c(pp)?$")
      string(MAKE_C_IDENTIFIER ${folder}_${stem} target)
      add_executable(${target} ${file})
      target_link_libraries(${target} PRIVATE ${ARGN} test_support)
      add_test(NAME ${name} COMMAND ${target})
    else()
      add_test(NAME ${name} COMMAND bash ${file} ${programs})
    endif()
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300)
    foreach(part window pictures sound avr stm32)
      if(NOT TARGET external::${part} AND name MATCHES "${needs_${part}}")
        set_tests_properties(${name} PROPERTIES DISABLED ON)
      endif()
    endforeach()
    if(name MATCHES "stm32|generated") # Start the slowest suites first.
      set_tests_properties(${name} PROPERTIES COST 100)
    endif()
  endforeach()
endfunction()

# A cross build gets only the tests that need no program of ours besides is31sim itself.
if(CMAKE_CROSSCOMPILING)
  set(folders model sim traces builds)
else()
  set(folders model sim verdicts snapshots traces frontends compose firmware hardware python builds
    manual fuzz bench)
endif()
foreach(folder IN LISTS folders)
  add_subdirectory(${folder})
endforeach()
