# The page's tests, in web/, need browsers, so `./dev web-test` runs them and ctest does not.
add_library(viewer_user STATIC EXCLUDE_FROM_ALL user.c)
target_link_libraries(viewer_user PUBLIC is31sim_viewer test_support)
is31sim_suite(viewer LINKS viewer_user NEEDS pictures sound)
is31sim_suite(axis LINKS viewer_user)
is31sim_suite(editing LINKS viewer_user)
is31sim_suite(window NEEDS window)
is31sim_suite(debugging NEEDS window)
is31sim_tests()
