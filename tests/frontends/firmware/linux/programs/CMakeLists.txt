# Programs that the tests start under `is31sim run`. Each exits with status 0 if every call behaves
# as it does on real Linux.
find_package(Threads REQUIRED)
foreach(source file_calls.c gpio_lines.c time_calls.c timers.c timed_waits.cpp)
  cmake_path(GET source STEM name)
  add_executable(program_${name} ${source})
  target_compile_definitions(program_${name} PRIVATE _GNU_SOURCE)
  target_link_libraries(program_${name} PRIVATE Threads::Threads rt)
endforeach()
