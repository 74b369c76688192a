# Tests of the different ways to build is31sim. Each script takes two arguments: the folder that
# holds the `is31sim` command, and the build folder.
if(CMAKE_CROSSCOMPILING)
  set(names same_output accept)
else()
  set(names configure)
endif()
if(WIN32)
  list(APPEND names windows_files windows_zip windows_window)
else()
  list(APPEND names packaging left_out)
endif()
foreach(name IN LISTS names)
  add_test(NAME builds/${name}
    COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.sh ${programs} ${PROJECT_BINARY_DIR})
  set_tests_properties(builds/${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()

# Also build and run library_user.c natively. windows_zip_test.sh builds it for Windows.
if(NOT WIN32)
  add_executable(library_user library_user.c)
  target_link_libraries(library_user PRIVATE is31sim::is31sim)
  add_test(NAME builds/library_user COMMAND library_user)
endif()
if(WIN32) # The window test restarts Wine's server, so it must run alone, after the others.
  set_tests_properties(builds/windows_window PROPERTIES RUN_SERIAL ON COST -1)
endif()
