# These suites use only the public libraries, as a user's program does.
is31sim_tests(LINKS is31sim::companions)

add_executable(open_short ${PROJECT_SOURCE_DIR}/examples/library/open_short.c)
target_link_libraries(open_short PRIVATE is31sim::companions)
add_executable(controller ${PROJECT_SOURCE_DIR}/examples/library/controller.c)
target_link_libraries(controller PRIVATE is31sim::static)
