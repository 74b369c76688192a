is31sim_suite(keyboard_window NEEDS window pictures)
is31sim_tests(NEEDS avr)
