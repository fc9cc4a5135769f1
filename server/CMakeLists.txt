pkg_check_modules(SERVER_LIBRARIES REQUIRED IMPORTED_TARGET GLOBAL libmicrohttpd sqlite3)

# Each cli/command_NAME.c defines `command_NAME`; main.c reads the list from commands.inc.
file(GLOB commands CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cli cli/command_*.c)
list(TRANSFORM commands REPLACE "^(.*)\\.c$" "COMMAND(\\1)\n")
string(JOIN "" commands ${commands})
file(CONFIGURE OUTPUT commands.inc CONTENT "${commands}")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cli/*.c http/*.c jobs/*.c run/*.c store/*.c)
list(FILTER sources EXCLUDE REGEX "/cli/main\\.c$")
add_library(tactus_server STATIC ${sources})
target_link_libraries(tactus_server PUBLIC tactus_schema PkgConfig::SERVER_LIBRARIES)

include(embed.cmake)
tactus_embed(tactus_server openapi_assets ${PROJECT_SOURCE_DIR} PATTERNS openapi.yaml)
tactus_embed(tactus_server schema_assets ${PROJECT_SOURCE_DIR}/schema PATTERNS *.schema.json)
tactus_embed(tactus_server example_assets ${PROJECT_SOURCE_DIR}/examples PATTERNS */*.json */*.xml)

# If web.cmake can build the console, it sets these to the directory that will hold index.html and
# the files served under /console/, and to the outputs of the command that fills it.
set(console_directory ${CMAKE_CURRENT_SOURCE_DIR}/http/fallback)
set(console_outputs "")
include(web/web.cmake OPTIONAL)
tactus_embed(tactus_server console_assets ${console_directory} DEPENDS ${console_outputs})

add_executable(tactus cli/main.c)
target_include_directories(tactus PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(tactus PRIVATE tactus_server)
