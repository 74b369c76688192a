if(WIN32)
  set(family system/windows)
else()
  set(family system/posix)
endif()

# libis31sim links only is31sim_files, because it leaves signals and the console to its caller.
file(GLOB sources CONFIGURE_DEPENDS *.c system/*.c)
add_library(is31sim_files STATIC ${sources} ${family}/files.c ${family}/memory_stream.c
  ${family}/paths.c)
add_library(is31sim_process STATIC ${family}/fonts.c ${family}/process.c ${family}/terminal.c)
target_link_libraries(is31sim_process PUBLIC is31sim_files ${CMAKE_DL_LIBS})
# madvise is declared only if _DEFAULT_SOURCE is defined.
set_source_files_properties(system/posix/files.c PROPERTIES COMPILE_DEFINITIONS _DEFAULT_SOURCE)

if(WIN32)
  enable_language(RC)
  add_library(is31sim_manifest OBJECT system/windows/manifest.rc)
  target_link_libraries(is31sim_process INTERFACE $<TARGET_OBJECTS:is31sim_manifest>)
  add_dependencies(is31sim_process is31sim_manifest)
endif()
