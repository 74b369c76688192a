is31sim_suite(command NEEDS window pictures)
is31sim_tests()
