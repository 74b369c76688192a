if(WIN32)
  set(system system/windows)
else()
  set(system system/posix)
endif()
is31sim_library(base FOLDERS . system ${system} USES m ${CMAKE_DL_LIBS})

# madvise is declared only if _DEFAULT_SOURCE is defined.
set_source_files_properties(system/posix/files.c PROPERTIES COMPILE_DEFINITIONS _DEFAULT_SOURCE)

if(WIN32) # Every program of ours needs the manifest, which switches its paths to UTF-8.
  enable_language(RC)
  add_library(is31sim_manifest OBJECT system/windows/manifest.rc)
  set(is_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  target_link_libraries(is31sim_base INTERFACE "$<${is_program}:$<TARGET_OBJECTS:is31sim_manifest>>")
  add_dependencies(is31sim_base is31sim_manifest)
endif()
