is31sim_library(commands FOLDERS . * USES is31sim_report)
