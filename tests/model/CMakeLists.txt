is31sim_tests(is31sim_sim)
