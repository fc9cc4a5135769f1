pkg_check_modules(TEST_LIBRARIES REQUIRED IMPORTED_TARGET cmocka libcurl)

# Every C file here that is not a test_*.c serves the tests beside it, or all of them.
file(GLOB shared CONFIGURE_DEPENDS support/*.c unit/*.c property/*.c api/*.c)
list(FILTER shared EXCLUDE REGEX "/test_[^/]*\\.c$")
add_library(tactus_testing STATIC ${shared})
target_link_libraries(tactus_testing PUBLIC tactus_server PkgConfig::TEST_LIBRARIES)
target_compile_definitions(tactus_testing PUBLIC TACTUS_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                 TACTUS_PROGRAM="$<TARGET_FILE:tactus>")

# KIND/test_NAME.c becomes the program and the test KIND_NAME.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
foreach(kind unit property api)
  file(GLOB sources CONFIGURE_DEPENDS ${kind}/test_*.c)
  foreach(source ${sources})
    string(REGEX REPLACE ".*/test_(.*)\\.c$" "${kind}_\\1" name ${source})
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE tactus_testing)
    if(kind STREQUAL "api")
      add_dependencies(${name} tactus)
    endif()
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES LABELS ${kind} TIMEOUT 300)
  endforeach()
endforeach()

# Tests of other kinds register themselves.
file(GLOB registrations CONFIGURE_DEPENDS */*.cmake)
foreach(registration ${registrations})
  include(${registration})
endforeach()
