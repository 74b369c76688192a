# The compiler settings for every target of this project. They do not affect a project that includes
# this one with add_subdirectory.

# A build is optimised, unless the user has chosen its type or a level of optimisation.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND
    NOT " ${CMAKE_C_FLAGS}" MATCHES " -O")
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
set(users_flags "${CMAKE_C_FLAGS} ${CMAKE_C_FLAGS_${build_type}}")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla
  "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>"
  # Messages are cut to fit their buffers on purpose.
  $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>
  # On ARM, gcc would fuse a multiplication and an addition into one instruction. That rounds
  # differently, and would change the last digit of our figures.
  -ffp-contract=off)
if(WIN32)
  # These two warnings are false on Windows. gcc checks formats against Microsoft's old printf,
  # though mingw's own is linked. mingw's isnan macro converts a double in a branch that never runs.
  add_compile_options(-Wno-format -Wno-float-conversion)
  # Link statically, so that no mingw DLL is needed, and reserve the 8 MiB of stack that Linux
  # gives.
  add_link_options(-static LINKER:--stack,8388608)
endif()
if(IS31SIM_WERROR)
  add_compile_options(-Werror)
endif()
if(IS31SIM_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
    -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
if(IS31SIM_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_compile_definitions(BUFFER_DIVISOR=128)
endif()

# Each bus byte passes through functions in five small files. Link-time optimisation can inline
# them, so a release build uses it unless the user has switched it on or off.
if(DEFINED CMAKE_INTERPROCEDURAL_OPTIMIZATION_${build_type})
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ${CMAKE_INTERPROCEDURAL_OPTIMIZATION_${build_type}})
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_${build_type} "")
elseif(NOT DEFINED CMAKE_INTERPROCEDURAL_OPTIMIZATION AND NOT users_flags MATCHES "-f(no-)?lto" AND
    build_type STREQUAL "RELEASE" AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  include(CheckIPOSupported)
  check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION)
endif()
if(IS31SIM_TESTS AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # Put ordinary machine code into the objects too. The tests link that, and so avoid a slow
  # link-time optimisation for each suite.
  set(CMAKE_C_COMPILE_OPTIONS_IPO -flto=auto -ffat-lto-objects)
endif()

# Sets `variable` to the C files in and below the current folder.
function(is31sim_sources variable)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# Joins the object files of some targets into one object, in which only the public names are global.
# Otherwise the internal names of a static library could clash with names in the firmware. Code that
# was compiled for link-time optimisation would keep its names, so this step also turns it into
# machine code.
function(is31sim_seal object)
  list(TRANSFORM ARGN REPLACE "(.+)" "$<TARGET_OBJECTS:\\1>" OUTPUT_VARIABLE parts)
  separate_arguments(flags NATIVE_COMMAND "${users_flags}")
  # These flags would make the compiler link a run-time library into the object.
  list(FILTER flags EXCLUDE REGEX "^(--coverage|-fprofile|-fsanitize)")
  if(CMAKE_INTERPROCEDURAL_OPTIMIZATION)
    list(APPEND flags ${CMAKE_C_COMPILE_OPTIONS_IPO})
  endif()
  if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    list(APPEND flags -flinker-output=nolto-rel)
  endif()
  if(NOT APPLE) # Apple's linker makes hidden names local without being asked.
    set(localise COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${object})
  endif()
  add_custom_command(OUTPUT ${object} DEPENDS ${ARGN} ${parts} COMMAND_EXPAND_LISTS VERBATIM
    COMMAND ${CMAKE_C_COMPILER} ${flags} -fPIC -r -nostdlib -o ${object} ${parts} ${localise})
  cmake_path(GET object STEM stem)
  add_custom_target(${stem} DEPENDS ${object})
endfunction()

# Exports and installs a library for users as is31sim::NAME, together with the folder of its
# headers.
function(is31sim_publish target name headers installed_as)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} LINKER_LANGUAGE C
    INTERPROCEDURAL_OPTIMIZATION OFF)
  add_library(is31sim::${name} ALIAS ${target})
  target_include_directories(${target} INTERFACE
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/${headers}>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}${installed_as}>)
  if(PROJECT_IS_TOP_LEVEL)
    install(TARGETS ${target} EXPORT is31sim)
    install(DIRECTORY ${headers}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}${installed_as})
  endif()
endfunction()
