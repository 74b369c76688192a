is31sim_suite(playback LINKS is31sim_session gif_writer)
is31sim_tests(NEEDS pictures)
