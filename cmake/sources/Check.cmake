# Builds the Check test framework from source. Windows has no fork, so there all the tests of a
# suite run in one process.
include(${CMAKE_CURRENT_LIST_DIR}/Library.cmake)

set(answers HAVE_STDINT_H HAVE_SYS_TIME_H HAVE_UNISTD_H HAVE_GETTIMEOFDAY HAVE_GETPID HAVE_MALLOC
  HAVE_REALLOC HAVE_DECL_STRDUP HAVE_MKSTEMP STDC_HEADERS)
if(WIN32)
  set(stand_ins alarm getline localtime_r strsignal timer_create timer_delete timer_settime)
  list(TRANSFORM stand_ins REPLACE ".+" "lib/\\0.c")
  list(APPEND answers HAVE_WINDOWS_H HAVE_PTHREAD timer_t=int)
else()
  list(APPEND answers HAVE_FORK HAVE_SIGACTION HAVE_LIBRT HAVE_GETLINE HAVE_DECL_ALARM
    HAVE_DECL_LOCALTIME_R HAVE_DECL_SETENV HAVE_DECL_STRSIGNAL HAVE_SYS_WAIT_H)
endif()
library(check HEADERS src FILES src/*.c lib/libcompat.c ${stand_ins})
target_compile_definitions(check PRIVATE ${answers} ENABLE_SUBUNIT=0)
target_include_directories(check SYSTEM PUBLIC ${sources}/check)
file(CONFIGURE OUTPUT ${generated}/check/config.h CONTENT "")
target_include_directories(check PRIVATE ${generated}/check)
target_link_libraries(check PUBLIC m)
