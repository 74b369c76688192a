pkg_check_modules(TRACE_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libzip libdeflate zlib libcjson)
pkg_check_modules(SNDFILE REQUIRED sndfile) # audio.c loads it when it is needed

is31sim_sources(sources)
set_source_files_properties(waveform/archive.c PROPERTIES COMPILE_DEFINITIONS _DEFAULT_SOURCE) # madvise
add_library(is31sim_traces STATIC ${sources})
target_link_libraries(is31sim_traces PUBLIC PkgConfig::TRACE_LIBRARIES m ${CMAKE_DL_LIBS})
target_include_directories(is31sim_traces SYSTEM PRIVATE ${SNDFILE_INCLUDE_DIRS})
