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
add_compile_options(-pipe -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wvla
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
