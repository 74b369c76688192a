is31sim_suite(laws LINKS is31sim_library)
is31sim_tests(LINKS is31sim_boards)
