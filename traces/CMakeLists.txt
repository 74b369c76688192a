is31sim_sources(sources)
if(TARGET external::sound)
  list(FILTER sources EXCLUDE REGEX "/audio_left_out\\.c$")
else()
  list(FILTER sources EXCLUDE REGEX "/audio\\.c$")
endif()
if(TARGET external::pictures)
  list(FILTER sources EXCLUDE REGEX "/bitmaps/left_out\\.c$")
else()
  list(FILTER sources EXCLUDE REGEX "/bitmaps/(gif|png)\\.c$")
endif()
add_library(is31sim_traces STATIC ${sources})
target_link_libraries(is31sim_traces PUBLIC is31sim_model is31sim_process external::archives
  external::cjson m $<TARGET_NAME_IF_EXISTS:external::sound> $<TARGET_NAME_IF_EXISTS:external::pictures>)
target_include_directories(is31sim_traces PUBLIC ${PROJECT_BINARY_DIR}/generated)

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/left_out.h CONTENT [[
// The message to show when this build lacks an optional feature. It is empty if the feature is
// built.
#define PICTURES_LEFT_OUT "${pictures_left_out}"
#define SOUND_LEFT_OUT "${sound_left_out}"
]])
