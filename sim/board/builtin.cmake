# Writes builtin_boards.c into the current build folder. Each file in builtin/ becomes an entry of
# the array BUILTIN_BOARDS, which holds the board's name and the file's bytes.
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/Embed.cmake)
file(GLOB boards CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/builtin/*.json)
foreach(board IN LISTS boards)
  cmake_path(GET board STEM name)
  is31sim_embed(bytes ${board})
  string(APPEND rows "{\"${name}\", (const unsigned char[])${bytes}},\n")
endforeach()
file(CONFIGURE OUTPUT builtin_boards.c CONTENT
  "#include \"sim/board/parts.h\"\nconst builtin_t BUILTIN_BOARDS[] = {\n${rows}{NULL, NULL}};\n")
