is31sim_library(text_picture FOLDERS text USES is31sim_sim)
if(NOT IS31SIM_TOOLS)
  return()
endif()

is31sim_feature_folder(encoders pictures encoders)
is31sim_library(picture FOLDERS . ${encoders}
  USES is31sim_text_picture $<TARGET_NAME_IF_EXISTS:external::pictures>)
