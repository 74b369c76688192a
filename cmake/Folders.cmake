# The folders are the build's targets. These functions make a target from every C file in a list of
# folders, so a file is built because of where it is, and never because of its name.
include_guard()

# Sets `variable` to the C files that are directly in the given folders.
function(is31sim_sources variable)
  list(TRANSFORM ARGN APPEND /*.c)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# Makes the library is31sim_NAME from the FOLDERS. USES lists the libraries that it links. It is an
# archive, from which a program takes only what it needs, unless OBJECT is given.
function(is31sim_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "OBJECT" "" "FOLDERS;USES")
  is31sim_sources(sources ${arg_FOLDERS})
  if(arg_OBJECT)
    add_library(is31sim_${name} OBJECT ${sources})
  else()
    add_library(is31sim_${name} STATIC ${sources})
  endif()
  target_link_libraries(is31sim_${name} PUBLIC ${arg_USES})
endfunction()

# Sets `variable` to `folder` if an optional feature is built. Otherwise sets it to the left_out/
# folder beside that one, whose stand-ins only say that the feature is missing.
function(is31sim_feature_folder variable feature folder)
  if(NOT TARGET external::${feature})
    cmake_path(REPLACE_FILENAME folder left_out)
  endif()
  set(${variable} ${folder} PARENT_SCOPE)
endfunction()
