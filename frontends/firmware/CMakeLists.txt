is31sim_library(harness FOLDERS . USES is31sim_firmware_commands is31sim_report is31sim_live)
is31sim_library(processor FOLDERS processor USES is31sim_harness is31sim_image)

add_subdirectory(linux)
add_subdirectory(sketch)
add_subdirectory(avr)
add_subdirectory(stm32)
