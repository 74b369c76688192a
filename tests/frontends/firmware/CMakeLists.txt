is31sim_suite(keyboard LINKS is31sim_processor is31sim_viewer)
is31sim_tests(NEEDS pictures)

foreach(folder image linux sketch avr stm32)
  add_subdirectory(${folder})
endforeach()
