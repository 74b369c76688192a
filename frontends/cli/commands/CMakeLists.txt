is31sim_library(commands FOLDERS . * USES is31sim_report is31sim_viewer)
