# The page's tests, in web/, need browsers, so `./dev web-test` runs them and ctest does not.
is31sim_suite(viewer LINKS is31sim_viewer is31sim_report NEEDS pictures sound)
is31sim_suite(window NEEDS window)
is31sim_tests()
