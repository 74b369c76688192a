# Builds libraries from the Debian source packages that fetch.sh unpacked into IS31SIM_SOURCES. This
# is for targets that Debian has no binary packages for here: the web page, Windows and ARM. The
# libraries' own CMake projects take minutes to probe the compiler, so the files in this folder
# state the results of those probes instead.
include_guard()

set(sources ${IS31SIM_SOURCES})
set(generated ${PROJECT_BINARY_DIR}/generated)

# Makes a library from the source package NAME. FILES are globs for its sources, and files that
# match the regular expression EXCEPT are left out.
function(library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADERS;EXCEPT" "FILES")
  if(NOT IS_DIRECTORY ${sources}/${name})
    message(FATAL_ERROR "${sources}/${name} is missing; cmake/sources/fetch.sh unpacks it")
  endif()
  list(TRANSFORM arg_FILES PREPEND ${sources}/${name}/)
  file(GLOB files ${arg_FILES})
  if(arg_EXCEPT)
    list(FILTER files EXCLUDE REGEX "/(${arg_EXCEPT})[^/]*$")
  endif()
  add_library(${name} STATIC ${files})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden
    INTERPROCEDURAL_OPTIMIZATION OFF)
  target_compile_options(${name} PRIVATE -w)
  target_include_directories(${name} SYSTEM PUBLIC ${sources}/${name}/${arg_HEADERS})
  set_property(GLOBAL APPEND PROPERTY IS31SIM_SOURCE_PACKAGES ${name})
endfunction()

function(turn_on)
  foreach(name IN LISTS ARGN)
    set(${name} ON PARENT_SCOPE)
  endforeach()
endfunction()
