# Compiles with emscripten's clang and flags, and links with emcc. Compiling through emcc would
# start Python for each of some 400 small files, which takes longer than compiling them.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_C_COMPILER_WORKS ON)

if(NOT CMAKE_C_COMPILER)
  execute_process(COMMAND em-config LLVM_ROOT OUTPUT_VARIABLE llvm
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND em-config CLANG_ADD_VERSION OUTPUT_VARIABLE version
    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  execute_process(COMMAND emcc --cflags OUTPUT_VARIABLE flags
    OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  find_program(CMAKE_C_COMPILER NAMES clang-${version} clang PATHS ${llvm} NO_DEFAULT_PATH REQUIRED)
  find_program(CMAKE_AR NAMES llvm-ar-${version} llvm-ar PATHS ${llvm} NO_DEFAULT_PATH REQUIRED)
  find_program(CMAKE_RANLIB NAMES llvm-ranlib-${version} llvm-ranlib PATHS ${llvm} NO_DEFAULT_PATH
    REQUIRED)
  set(CMAKE_C_FLAGS "${flags} -msimd128 -mbulk-memory -mnontrapping-fptoint" CACHE STRING "")
endif()

set(CMAKE_C_LINK_EXECUTABLE "emcc <LINK_FLAGS> <OBJECTS> -o <TARGET> <LINK_LIBRARIES>")
