is31sim_suite(is31fl3731 NEEDS sound)
is31sim_tests(LINKS is31sim_model)
