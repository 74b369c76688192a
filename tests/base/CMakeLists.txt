is31sim_tests(LINKS is31sim_base STANDALONE)
