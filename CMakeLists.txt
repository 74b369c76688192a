cmake_minimum_required(VERSION 3.21)
project(is31sim VERSION 0.1.0 LANGUAGES C
  DESCRIPTION "Simulator of the IS31FL3733, IS31FL3736 and IS31FL3731 LED matrix drivers")

option(IS31SIM_TESTS "Build the tests" OFF)
option(IS31SIM_WERROR "Treat warnings as errors" OFF)
option(IS31SIM_SANITIZE "Build with ASan and UBSan" OFF)
option(IS31SIM_FUZZ "Build the libFuzzer targets; needs clang and IS31SIM_SANITIZE" OFF)

include(GNUInstallDirs)
include(cmake/Settings.cmake)

add_subdirectory(model)
add_subdirectory(sim)
add_subdirectory(traces)
add_subdirectory(frontends)
if(IS31SIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
