is31sim_suite(generated LINKS firmware_generator SLOW)
is31sim_suite(matching NEEDS pictures)
is31sim_tests()
