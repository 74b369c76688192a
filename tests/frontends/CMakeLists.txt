# Sketches, and some of the programs that run on the simulated Linux, are C++.
enable_language(CXX)
set(CMAKE_CXX_STANDARD 11)

foreach(folder common cli picture viewer firmware sdk hardware)
  add_subdirectory(${folder})
endforeach()
