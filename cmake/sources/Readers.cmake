# Builds, from source, the libraries that the readers of captures, image files and sounds use.
include(${CMAKE_CURRENT_LIST_DIR}/Library.cmake)

function(add_libzip)
  if(WIN32)
    set(other_system "zip_mkstempm|zip_random_unix|zip_source_file_stdio_named")
    turn_on(HAVE__CLOSE HAVE__DUP HAVE__FDOPEN HAVE__FILENO)
  else()
    set(other_system "[^/]*win32")
  endif()
  library(libzip HEADERS lib FILES lib/*.c
    EXCEPT "${other_system}|zip_crypto|[^/]*(uwp|winzip|bzip2|_xz|zstd)")
  turn_on(ZIP_STATIC HAVE_FILENO HAVE_FSEEKO HAVE_FTELLO HAVE_MKSTEMP
    HAVE_SNPRINTF HAVE_STRCASECMP HAVE_STRDUP HAVE_STRTOLL HAVE_STRTOULL HAVE_STDBOOL_H
    HAVE_STRINGS_H HAVE_UNISTD_H)
  set(ZIP_NULLABLE_DEFINES "#define _Nullable\n#define _Nonnull")
  set(SIZEOF_OFF_T 8)
  set(SIZEOF_SIZE_T ${CMAKE_SIZEOF_VOID_P})
  set(LIBZIP_TYPES_INCLUDE "#include <inttypes.h>")
  foreach(bits 8 16 32 64)
    set(ZIP_INT${bits}_T int${bits}_t)
    set(ZIP_UINT${bits}_T uint${bits}_t)
  endforeach()
  configure_file(${sources}/libzip/cmake-config.h.in ${generated}/libzip/config.h)
  configure_file(${sources}/libzip/cmake-zipconf.h.in ${generated}/libzip/public/zipconf.h)

  # libzip's own build generates its table of errors from the comments in zip.h. Do the same here:
  # each comment holds the error's kind and its text.
  file(STRINGS ${sources}/libzip/lib/zip.h errors REGEX "^#define ZIP_ER_")
  foreach(error IN LISTS errors)
    string(REGEX MATCH "/\\* ([NSZ]) (.*) \\*/" found "${error}")
    string(APPEND kinds "${CMAKE_MATCH_1}, ")
    string(APPEND texts "\"${CMAKE_MATCH_2}\", ")
  endforeach()
  list(LENGTH errors count)
  file(CONFIGURE OUTPUT ${generated}/libzip/errors.c CONTENT [[
#include "zipint.h"
enum { N = ZIP_ET_NONE, S = ZIP_ET_SYS, Z = ZIP_ET_ZLIB };
const char *const _zip_err_str[] = {${texts}};
const int _zip_err_type[] = {${kinds}};
const int _zip_nerr_str = ${count};
]])
  target_sources(libzip PRIVATE ${generated}/libzip/errors.c)
  target_include_directories(libzip SYSTEM
    PRIVATE ${generated}/libzip PUBLIC ${generated}/libzip/public)
  target_compile_definitions(libzip PRIVATE _DEFAULT_SOURCE)
  target_link_libraries(libzip PRIVATE zlib)
endfunction()

# Builds libsndfile without FLAC, Vorbis, Opus and MP3, because each of those needs another library.
function(add_libsndfile)
  library(libsndfile HEADERS include FILES src/*.c src/ALAC/*.c src/G72x/*.c src/GSM610/*.c
    EXCEPT "test_|g72x_test|new\\.c")
  if(WIN32)
    turn_on(OS_IS_WIN32 USE_WINDOWS_API)
  else()
    turn_on(HAVE_DECL_S_IRGRP HAVE_GMTIME_R)
  endif()
  turn_on(COMPILER_IS_GCC CPU_IS_LITTLE_ENDIAN HAVE_GETTIMEOFDAY HAVE_GMTIME
    HAVE_INTTYPES_H HAVE_LRINT HAVE_LRINTF HAVE_SSIZE_T HAVE_STDINT_H HAVE_SYS_TIME_H
    HAVE_SYS_TYPES_H HAVE_UNISTD_H)
  set(SIZEOF_INT64_T_CODE "#define SIZEOF_INT64_T 8")
  set(SIZEOF_OFF_T_CODE "#define SIZEOF_OFF_T 8")
  set(PACKAGE_NAME libsndfile)
  configure_file(${sources}/libsndfile/src/config.h.cmake ${generated}/libsndfile/config.h)
  target_include_directories(libsndfile PRIVATE ${generated}/libsndfile ${sources}/libsndfile/src)
  # Optimise libsndfile for size: it is large, and its speed does not matter to us.
  target_compile_options(libsndfile PRIVATE $<IF:$<C_COMPILER_ID:GNU>,-Os,-Oz>)
endfunction()

function(add_libpng)
  library(libpng1.6 FILES png*.c EXCEPT "pngtest")
  configure_file(${sources}/libpng1.6/scripts/pnglibconf.h.prebuilt ${generated}/libpng/pnglibconf.h
    COPYONLY)
  target_include_directories(libpng1.6 SYSTEM PUBLIC ${generated}/libpng)
  target_compile_definitions(libpng1.6 PRIVATE PNG_ARM_NEON_OPT=0)
  target_link_libraries(libpng1.6 PRIVATE zlib)
  target_compile_options(libpng1.6 PRIVATE $<IF:$<C_COMPILER_ID:GNU>,-Os,-Oz>)
endfunction()

library(cjson FILES cJSON.c)
target_compile_definitions(cjson PUBLIC CJSON_HIDE_SYMBOLS)
library(zlib FILES *.c EXCEPT "gz|infback")
library(libdeflate FILES lib/*.c lib/*/*.c EXCEPT "[a-z]+_compress")
library(giflib FILES ?gif_lib.c gif_err.c gif_hash.c gifalloc.c openbsd-reallocarray.c)
add_libpng()
add_libzip()
add_libsndfile()
