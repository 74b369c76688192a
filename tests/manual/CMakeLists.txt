add_executable(list_rules list_rules.c)
target_link_libraries(list_rules PRIVATE is31sim_sim)

is31sim_suite(examples NEEDS window pictures sound avr)
is31sim_tests()
