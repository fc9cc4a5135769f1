# Each fuzz_NAME.c defines LLVMFuzzerTestOneInput, and has its seeds and kept findings in
# corpus/NAME. The test fuzz_NAME runs each of those inputs once. With TACTUS_FUZZ the program is a
# libFuzzer, and otherwise it can only replay.
option(TACTUS_FUZZ "Build the fuzz targets with libFuzzer, which needs clang" OFF)
file(GLOB targets CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/fuzz_*.c)

# What the targets share.
add_library(tactus_fuzzing STATIC ${CMAKE_CURRENT_LIST_DIR}/fuzzing.c)
target_link_libraries(tactus_fuzzing PUBLIC tactus_testing)
if(TACTUS_FUZZ)
  target_link_options(tactus_fuzzing INTERFACE -fsanitize=fuzzer)
  # Coverage comes from the code under test, which is compiled in other directories.
  foreach(library tactus_core tactus_schema tactus_server)
    target_compile_options(${library} PRIVATE -fsanitize=fuzzer-no-link)
    target_link_options(${library} INTERFACE -fsanitize=fuzzer-no-link)
    target_compile_definitions(${library} PRIVATE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
  endforeach()
else()
  target_sources(tactus_fuzzing PRIVATE ${CMAKE_CURRENT_LIST_DIR}/replay.c)
endif()

add_custom_target(fuzzers)
foreach(source ${targets})
  string(REGEX REPLACE ".*/fuzz_(.*)\\.c$" "\\1" name ${source})
  add_executable(fuzz_${name} ${source})
  target_link_libraries(fuzz_${name} PRIVATE tactus_fuzzing)
  add_dependencies(fuzzers fuzz_${name})
  file(GLOB inputs CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/corpus/${name}/*)
  if(NOT inputs)
    message(FATAL_ERROR "tests/fuzz/corpus/${name} needs at least one seed")
  endif()
  add_test(NAME fuzz_${name} COMMAND fuzz_${name} ${inputs})
  set_tests_properties(fuzz_${name} PROPERTIES LABELS fuzz TIMEOUT 300)
endforeach()
