is31sim_library(boards FOLDERS . * */* USES is31sim_sim external::cjson)

# Each file in builtin/ becomes an entry of the array BUILTIN_BOARDS, which holds the board's name
# and the file's bytes.
file(GLOB boards CONFIGURE_DEPENDS builtin/*.json)
foreach(board IN LISTS boards)
  cmake_path(GET board STEM name)
  is31sim_embed(bytes ${board})
  string(APPEND rows "{\"${name}\", (const unsigned char[])${bytes}},\n")
endforeach()
file(CONFIGURE OUTPUT builtin_boards.c CONTENT
  "#include \"boards/builtin.h\"\nconst builtin_t BUILTIN_BOARDS[] = {\n${rows}{0}};\n")
target_sources(is31sim_boards PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/builtin_boards.c)
