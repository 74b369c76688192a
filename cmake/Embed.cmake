include_guard()

# Sets `variable` to a file's bytes and a final zero, as the initialiser of a C array. The build is
# configured again when the file changes.
function(is31sim_embed variable file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
  set(${variable} "{${bytes}0}" PARENT_SCOPE)
endfunction()
