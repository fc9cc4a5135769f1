# The system's own Python comes first, since that is the one which has the distribution's jsonschema
# and yaml.
find_program(TACTUS_CONTRACT_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME api_contract COMMAND ${TACTUS_CONTRACT_PYTHON} -B ${CMAKE_CURRENT_LIST_DIR}/contract.py
                                   $<TARGET_FILE:tactus>)
set_tests_properties(api_contract PROPERTIES LABELS api TIMEOUT 300
                     ENVIRONMENT PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/bench)
