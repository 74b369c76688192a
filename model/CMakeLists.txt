is31sim_library(model FOLDERS . *)
