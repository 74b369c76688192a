pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET GLOBAL libcjson)

file(GLOB sources CONFIGURE_DEPENDS *.c board/*.c physics/*.c check/*.c explain/*.c)
add_library(is31sim_sim STATIC ${sources})
target_link_libraries(is31sim_sim PUBLIC is31sim_model PkgConfig::CJSON m)

is31sim_add_folders()
