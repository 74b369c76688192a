# What is installed besides the programs and libraries, and the Debian package.

# Paths are relative to the file, so that the prefix may be chosen at install time, or moved.
set(pc_folder ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH include_from_pc ${pc_folder} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
function(describe name what requires cflags libs)
  configure_file(library.pc.in ${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
describe(is31sim "${PROJECT_DESCRIPTION}" "" "" "-lis31sim\nLibs.private: -lcjson -lm")
describe(is31sim-companions "Recorder, window and report for libis31sim" is31sim ""
  "-lis31sim-companions -lm")
describe(is31sim-qmk "QMK's I2C, GPIO and delays on libis31sim" is31sim-companions /is31sim/qmk
  -lis31sim-shims)
describe(is31sim-arduino "Arduino's Wire, pins and delays on libis31sim" is31sim-companions
  "/is31sim/arduino -DARDUINO=10800" -lis31sim-shims)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(is31simConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT is31sim NAMESPACE is31sim:: FILE is31simConfig.cmake
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/is31sim)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/is31simConfigVersion.cmake
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/is31sim)

if(NOT IS31SIM_TOOLS)
  return()
endif()

add_custom_command(OUTPUT is31sim.1 DEPENDS is31sim man_page.sh VERBATIM
  COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/man_page.sh $<TARGET_FILE:is31sim> is31sim.1)
add_custom_target(man_page ALL DEPENDS is31sim.1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/is31sim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.sh RENAME is31sim
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ../README.md ../CONTRIBUTING.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../docs ../examples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS)
install(DIRECTORY ../traces/examples ../traces/mistakes DESTINATION ${CMAKE_INSTALL_DOCDIR}/traces)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The is31sim project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # which also has ldconfig run
# The static library links against the first, and the others are loaded for a sound or a PNG.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libcjson-dev, libsndfile1, libpng16-16")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, g++") # the second builds sketches
set(CPACK_PACKAGE_DESCRIPTION "Replays I2C captures, tests firmware and previews animations.")
include(CPack)
