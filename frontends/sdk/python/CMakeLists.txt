# Assembles the importable Python package in python/is31sim/ of the build folder. Its shared object
# contains both the C library and the companions, so the package works without an installed is31sim.
set(package ${PROJECT_BINARY_DIR}/python/is31sim)
set(sealed ${PROJECT_BINARY_DIR}/frontends/sdk/library/is31sim_sealed.o
  ${PROJECT_BINARY_DIR}/frontends/sdk/companions/is31sim_companions_sealed.o)
set_source_files_properties(${sealed} PROPERTIES GENERATED ON EXTERNAL_OBJECT ON)
add_library(is31sim_python MODULE ${sealed})
add_dependencies(is31sim_python is31sim_sealed is31sim_companions_sealed)
target_link_libraries(is31sim_python PRIVATE external::cjson m ${CMAKE_DL_LIBS})
set_target_properties(is31sim_python PROPERTIES LINKER_LANGUAGE C OUTPUT_NAME is31sim SUFFIX .so
  LIBRARY_OUTPUT_DIRECTORY ${package} INTERPROCEDURAL_OPTIMIZATION OFF)

file(GLOB sources CONFIGURE_DEPENDS is31sim/*.py is31sim/py.typed)
add_custom_target(python_package ALL DEPENDS is31sim_python VERBATIM
  COMMAND ${CMAKE_COMMAND} -E copy_if_different ${sources} ${package})
