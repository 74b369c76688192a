is31sim_tests(NEEDS pictures sound)
