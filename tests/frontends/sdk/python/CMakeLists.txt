is31sim_tests(NEEDS window pictures)
