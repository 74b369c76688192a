if(TARGET external::avr)
  is31sim_helper(avr FOLDERS . USES is31sim_processor external::avr)
  include(CheckStructHasMember)
  set(CMAKE_REQUIRED_LIBRARIES external::avr)
  unset(SIMAVR_HAS_BIT_IO CACHE) # Repeat the check, because simavr may have been upgraded.
  check_struct_has_member(avr_t bit_io sim_avr.h SIMAVR_HAS_BIT_IO)
  target_compile_definitions(is31sim_avr_helper PRIVATE
    $<$<BOOL:${SIMAVR_HAS_BIT_IO}>:SIMAVR_HAS_BIT_IO>)
else()
  is31sim_leave_out(avr "${avr_left_out}")
endif()
