is31sim_library(sim FOLDERS . * */* USES is31sim_model is31sim_base m)
