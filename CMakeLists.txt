cmake_minimum_required(VERSION 3.18)
project(tactus VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Test synthesis for real-time systems")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(TACTUS_TESTS "Build the tests, which need cmocka and libcurl" OFF)
option(TACTUS_WERROR "Treat warnings as errors" OFF)
set(TACTUS_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

add_compile_definitions(_GNU_SOURCE TACTUS_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes
                    -Wformat=2 -Wno-format-nonliteral -Wvla
                    $<$<BOOL:${TACTUS_WERROR}>:-Werror>)
if(TACTUS_SANITIZE)
  add_compile_options(-fsanitize=${TACTUS_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${TACTUS_SANITIZE})
endif()
include(server/packaging/hardening.cmake)
include_directories(${PROJECT_SOURCE_DIR})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)

add_subdirectory(core)
add_subdirectory(schema)
add_subdirectory(server)
include(server/packaging/packaging.cmake)
if(TACTUS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
