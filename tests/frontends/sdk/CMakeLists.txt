add_subdirectory(library)
add_subdirectory(shims)
add_subdirectory(python)
