
pkg_check_modules(UNICORN QUIET IMPORTED_TARGET GLOBAL unicorn>=2)
if(IS31SIM_STM32 AND UNICORN_FOUND)
  is31sim_helper(is31sim-stm32 . PkgConfig::UNICORN)
  file(GLOB peripherals CONFIGURE_DEPENDS peripherals/*.c)
  target_sources(is31sim-stm32 PRIVATE ${peripherals})
elseif(IS31SIM_STM32)
  message(NOTICE "is31sim: `stm32` is left out, as it needs libunicorn-dev")
endif()
