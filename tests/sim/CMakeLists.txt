is31sim_tests(LINKS is31sim_boards)

add_subdirectory(decode)
add_subdirectory(light)
if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(diagnosis)
  add_subdirectory(driver)
  add_subdirectory(snapshot)
endif()
