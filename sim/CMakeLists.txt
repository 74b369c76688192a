pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET GLOBAL libcjson)

# Each file in boards/ becomes an array of bytes, and a row of BUILTIN_BOARDS.
file(GLOB boards CONFIGURE_DEPENDS boards/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${boards})
foreach(board IN LISTS boards)
  cmake_path(GET board STEM name)
  file(READ ${board} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
  string(APPEND rows "{\"${name}\", (const unsigned char[]){${bytes}0}},\n")
endforeach()
file(CONFIGURE OUTPUT builtin_boards.c CONTENT
  "#include \"sim/board/parts.h\"\nconst builtin_t BUILTIN_BOARDS[] = {\n${rows}{NULL, NULL}};\n")

is31sim_sources(sources)
add_library(is31sim_sim STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/builtin_boards.c)
target_link_libraries(is31sim_sim PUBLIC is31sim_model PkgConfig::CJSON m)
