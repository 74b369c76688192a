# find_package(is31sim) reads this file. The static libraries need cJSON. It is searched for here,
# on the user's machine, so that the installed files hold no path of the machine that built them.
if(NOT TARGET is31sim::cjson)
  find_library(IS31SIM_CJSON_LIBRARY cjson)
  mark_as_advanced(IS31SIM_CJSON_LIBRARY)
  add_library(is31sim::cjson INTERFACE IMPORTED)
  # A missing cJSON is no error here, because the shared library works without its development
  # files. If a static library is linked, the linker reports that cJSON is missing.
  set_target_properties(is31sim::cjson PROPERTIES INTERFACE_LINK_LIBRARIES
    $<IF:$<BOOL:${IS31SIM_CJSON_LIBRARY}>,${IS31SIM_CJSON_LIBRARY},cjson>)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/is31simTargets.cmake)
