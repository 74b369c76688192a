pkg_check_modules(SDL2 REQUIRED IMPORTED_TARGET sdl2)
pkg_check_modules(PNG REQUIRED IMPORTED_TARGET libpng)

file(GLOB shared CONFIGURE_DEPENDS cli/*.c draw/*.c report/*.c terminal/*.c waves/*.c)
add_library(is31sim_frontends STATIC ${shared})
target_link_libraries(is31sim_frontends PUBLIC is31sim_sim is31sim_traces)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

file(GLOB commands CONFIGURE_DEPENDS commands/*.c)
add_executable(is31sim main.c ${commands})
target_compile_definitions(is31sim PRIVATE IS31SIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(is31sim PRIVATE is31sim_frontends)

add_executable(is31sim-view window/main.c)
target_link_libraries(is31sim-view PRIVATE is31sim_frontends PkgConfig::SDL2)

add_executable(is31sim-render render/main.c)
target_link_libraries(is31sim-render PRIVATE is31sim_frontends PkgConfig::PNG)

install(TARGETS is31sim is31sim-view is31sim-render)
