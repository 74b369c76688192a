is31sim_sources(sources)
add_library(is31sim_model STATIC ${sources})
