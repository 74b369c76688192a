is31sim_tests(is31sim_boards is31sim::static)
