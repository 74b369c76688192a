# Writes builtin_boards.c into the current build folder. Each file in builtin/ becomes an array of
# bytes, and a row of BUILTIN_BOARDS.
file(GLOB boards CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/builtin/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${boards})
foreach(board IN LISTS boards)
  cmake_path(GET board STEM name)
  file(READ ${board} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
  string(APPEND rows "{\"${name}\", (const unsigned char[]){${bytes}0}},\n")
endforeach()
file(CONFIGURE OUTPUT builtin_boards.c CONTENT
  "#include \"sim/board/parts.h\"\nconst builtin_t BUILTIN_BOARDS[] = {\n${rows}{NULL, NULL}};\n")
