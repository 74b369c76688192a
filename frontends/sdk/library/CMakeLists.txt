# libis31sim. It needs only libc, libm and cJSON, and leaves signals and the console to its caller.
is31sim_library(library OBJECT FOLDERS . USES is31sim_printing is31sim_boards)

set(archives is31sim_printing is31sim_text_picture is31sim_boards is31sim_sim is31sim_model
  is31sim_base)
if(IS31SIM_SOURCES)
  list(APPEND archives cjson)
else()
  set(cjson $<BUILD_INTERFACE:external::cjson> $<INSTALL_INTERFACE:is31sim::cjson>)
endif()

if(WIN32)
  # A DLL exports only the names that its .def file lists. Generate that file from the public
  # header.
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/is31sim.h)
  file(READ include/is31sim.h header)
  string(REGEX MATCHALL "\nIS31SIM_API [^(]+" declarations "${header}")
  list(TRANSFORM declarations REPLACE ".*[ *\n]" "")
  list(JOIN declarations "\n" names)
  file(CONFIGURE OUTPUT is31sim.def CONTENT "LIBRARY libis31sim.dll\nEXPORTS\n${names}\n")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/is31sim.def DESTINATION ${CMAKE_INSTALL_LIBDIR})
  add_library(is31sim_shared SHARED ${CMAKE_CURRENT_BINARY_DIR}/is31sim.def)
  set_target_properties(is31sim_shared PROPERTIES OUTPUT_NAME is31sim
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(is31sim_shared PRIVATE is31sim_library)
else()
  set(sealed ${CMAKE_CURRENT_BINARY_DIR}/is31sim_sealed.o)
  is31sim_seal(${sealed} is31sim_library ${archives})
  add_library(is31sim_shared SHARED ${sealed})
  add_library(is31sim_static STATIC ${sealed})
  set_target_properties(is31sim_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
  foreach(target is31sim_shared is31sim_static)
    set_target_properties(${target} PROPERTIES OUTPUT_NAME is31sim)
    add_dependencies(${target} is31sim_sealed)
    target_link_libraries(${target} PRIVATE ${cjson} m)
  endforeach()
  is31sim_publish(is31sim_static static include "")
endif()
is31sim_publish(is31sim_shared is31sim include "")
