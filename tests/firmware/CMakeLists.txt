enable_language(CXX)
set(CMAKE_CXX_STANDARD 11)
is31sim_tests(is31sim::arduino is31sim::qmk)

set(examples ${PROJECT_SOURCE_DIR}/examples)
add_executable(open_short ${examples}/library/open_short.c)
add_executable(caps_lock ${examples}/qmk/caps_lock.c)
configure_file(${examples}/arduino/breathe/breathe.ino breathe.cpp COPYONLY)
add_executable(breathe ${CMAKE_CURRENT_BINARY_DIR}/breathe.cpp)
target_link_libraries(open_short PRIVATE is31sim::companions)
target_link_libraries(caps_lock PRIVATE is31sim::qmk)
target_link_libraries(breathe PRIVATE is31sim::arduino)

# A test of a processor that was left out of the build cannot run.
get_directory_property(tests TESTS)
foreach(processor avr stm32)
  foreach(test IN LISTS tests)
    if(test MATCHES "${processor}" AND NOT TARGET is31sim-${processor})
      set_tests_properties(${test} PROPERTIES DISABLED ON)
    endif()
  endforeach()
endforeach()

# These call the front ends' own functions, where the rest use only what is installed.
foreach(target firmware_image_test firmware_keyboard_test)
  if(TARGET ${target})
    target_link_libraries(${target} PRIVATE is31sim_frontends)
  endif()
endforeach()
