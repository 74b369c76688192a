is31sim_suite(shims LINKS is31sim::arduino is31sim::qmk)
is31sim_tests()

set(examples ${PROJECT_SOURCE_DIR}/examples)
add_executable(caps_lock ${examples}/qmk/caps_lock.c)
target_link_libraries(caps_lock PRIVATE is31sim::qmk)
add_executable(own_qmk_calls programs/own_qmk_calls.c)
target_link_libraries(own_qmk_calls PRIVATE is31sim::qmk)

# The suites of the harness, the AVR and the window run some of these sketches too.
file(GLOB sketches CONFIGURE_DEPENDS sketches/*.ino ${examples}/arduino/*/*.ino)
foreach(sketch IN LISTS sketches)
  cmake_path(GET sketch STEM name)
  configure_file(${sketch} ${name}.cpp COPYONLY)
  add_executable(${name}_sketch ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  set_target_properties(${name}_sketch PROPERTIES OUTPUT_NAME ${name})
  target_include_directories(${name}_sketch PRIVATE sketches)
  # Arduino's API narrows integers without casts, so sketches do too.
  target_compile_options(${name}_sketch PRIVATE -Wno-conversion)
  target_link_libraries(${name}_sketch PRIVATE is31sim::arduino)
endforeach()
