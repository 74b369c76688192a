pkg_check_modules(TRACE_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libzip libdeflate zlib sndfile libcjson)

is31sim_sources(sources)
add_library(is31sim_traces STATIC ${sources})
target_link_libraries(is31sim_traces PUBLIC PkgConfig::TRACE_LIBRARIES m)
