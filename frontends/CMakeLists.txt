is31sim_add_folders()
