enable_language(CXX)
set(CMAKE_CXX_STANDARD 11)
is31sim_tests(is31sim::arduino is31sim::qmk)

set(examples ${PROJECT_SOURCE_DIR}/examples)
add_executable(open_short ${examples}/library/open_short.c)
add_executable(controller ${examples}/library/controller.c)
add_executable(caps_lock ${examples}/qmk/caps_lock.c)
target_link_libraries(open_short PRIVATE is31sim::companions)
target_link_libraries(controller PRIVATE is31sim::static)
target_link_libraries(caps_lock PRIVATE is31sim::qmk)
add_executable(own_qmk_calls own_qmk_calls.c)
target_link_libraries(own_qmk_calls PRIVATE is31sim::qmk)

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

add_subdirectory(programs)

# These two suites call internal functions of the front ends. The others use only the public
# libraries.
foreach(target firmware_image_test firmware_keyboard_test)
  if(TARGET ${target})
    target_link_libraries(${target} PRIVATE is31sim_processor is31sim_viewer)
  endif()
endforeach()
