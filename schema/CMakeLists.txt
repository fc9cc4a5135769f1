pkg_check_modules(SCHEMA_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL jansson expat)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(tactus_schema STATIC ${sources})
target_link_libraries(tactus_schema PUBLIC tactus_core PkgConfig::SCHEMA_LIBRARIES m)
