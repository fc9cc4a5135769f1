pkg_check_modules(SERVER_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libmicrohttpd sqlite3)

# Each cli/command_NAME.c defines `command_NAME`; main.c reads the list from commands.inc.
file(GLOB commands CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cli cli/command_*.c)
list(TRANSFORM commands REPLACE "^(.*)\\.c$" "COMMAND(\\1)\n")
string(JOIN "" commands ${commands})
file(CONFIGURE OUTPUT commands.inc CONTENT "${commands}")

file(GLOB sources CONFIGURE_DEPENDS cli/*.c http/*.c jobs/*.c run/*.c store/*.c
     store/sqlite/*.c)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.c$")
add_library(tactus_server STATIC ${sources})
target_link_libraries(tactus_server PUBLIC tactus_schema PkgConfig::SERVER_LIBRARIES)
include(web/web.cmake OPTIONAL)

add_executable(tactus cli/main.c)
target_include_directories(tactus PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(tactus PRIVATE tactus_server)
