is31sim_suite(real_captures SHARED)
is31sim_tests(LINKS is31sim_image)
