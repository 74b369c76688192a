add_library(traces_test_support STATIC reading.c samples.c)
target_link_libraries(traces_test_support PUBLIC is31sim_traces test_support)

is31sim_suite(faults SHARED)
is31sim_tests(LINKS traces_test_support)
