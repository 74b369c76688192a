is31sim_tests(firmware_generator is31sim::companions)
