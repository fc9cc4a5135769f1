# These need the console to be built, and Chromium.
get_property(web_packages GLOBAL PROPERTY TACTUS_WEB_PACKAGES)
find_program(TACTUS_CHROMIUM NAMES chromium chromium-browser google-chrome)
if(NOT web_packages OR NOT TACTUS_CHROMIUM)
  message(STATUS "Leaving out the browser tests, which need the web console and Chromium")
  return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.test.mjs)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME browser_${name} COMMAND ${TACTUS_NODE} ${script})
  set_tests_properties(browser_${name} PROPERTIES LABELS browser TIMEOUT 300 ENVIRONMENT
    "TACTUS_PROGRAM=$<TARGET_FILE:tactus>;TACTUS_WEB_PACKAGES=${web_packages};TACTUS_CHROMIUM=${TACTUS_CHROMIUM}")
endforeach()
