# NAME_test.py becomes the test api_NAME. Python is better than C at standing in for programs.
find_program(TACTUS_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*_test.py)
foreach(script ${scripts})
  string(REGEX REPLACE ".*/(.*)_test\\.py$" "api_\\1" name ${script})
  add_test(NAME ${name} COMMAND ${TACTUS_TEST_PYTHON} -B ${script})
  set_tests_properties(${name} PROPERTIES LABELS api TIMEOUT 300 ENVIRONMENT
    "TACTUS=$<TARGET_FILE:tactus>;PYTHONPATH=${PROJECT_SOURCE_DIR}/server/python:${PROJECT_SOURCE_DIR}/tests/bench")
endforeach()
# These mostly wait, so they start first and leave the cores to the others.
set_tests_properties(api_lines api_redis PROPERTIES COST 100)
