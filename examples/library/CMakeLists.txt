# Builds the two library examples. With -DIS31SIM_GIT=URL, CMake fetches is31sim from that
# repository and builds it. Otherwise it uses the installed library.
cmake_minimum_required(VERSION 3.21)
project(open_short C)

if(IS31SIM_GIT)
  include(FetchContent)
  FetchContent_Declare(is31sim GIT_REPOSITORY ${IS31SIM_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(is31sim)
else()
  find_package(is31sim REQUIRED)
endif()

add_executable(open_short open_short.c)
target_link_libraries(open_short PRIVATE is31sim::companions)

add_executable(controller controller.c)
target_link_libraries(controller PRIVATE is31sim::is31sim)
