is31sim_suite(stm32 NEEDS window)
is31sim_tests(NEEDS stm32 SLOW)
