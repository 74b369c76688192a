is31sim_suite(commands NEEDS window pictures sound)
is31sim_suite(limits NEEDS pictures sound)
is31sim_suite(outputs NEEDS sound)
is31sim_tests()
