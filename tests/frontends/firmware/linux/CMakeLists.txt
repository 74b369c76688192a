is31sim_suite(run NEEDS window)
is31sim_tests()

add_subdirectory(programs)
