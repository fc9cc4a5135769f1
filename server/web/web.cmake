# Builds the console from a copy of this directory, so that build directories can share a checkout.
# Packages are fetched while configuring: that is when the fallback page can still take its place.
option(TACTUS_CONSOLE "Build the web console, which needs Node.js 18 and npm" ON)
if(NOT TACTUS_CONSOLE)
  return()
endif()

find_program(TACTUS_NODE NAMES node nodejs)
find_program(TACTUS_NPM npm)
if(NOT TACTUS_NODE OR NOT TACTUS_NPM)
  message(WARNING "Building without the web console, which needs Node.js and npm.")
  return()
endif()

set(web_source ${CMAKE_CURRENT_LIST_DIR})
set(web_copy ${CMAKE_CURRENT_BINARY_DIR}/web)
foreach(name package.json package-lock.json tsconfig.json build.js)
  configure_file(${web_source}/${name} ${web_copy}/${name} COPYONLY)
endforeach()

if(TACTUS_TESTS)
  set(web_selection --include=dev)
else()
  set(web_selection --omit=dev)
endif()
file(SHA1 ${web_source}/package-lock.json web_digest)
set(web_stamp ${web_copy}/node_modules/.installed-${web_digest}${web_selection})
if(NOT EXISTS ${web_stamp})
  message(STATUS "Fetching the web console's packages")
  execute_process(
    COMMAND ${TACTUS_NPM} ci ${web_selection} --ignore-scripts --prefer-offline
            --no-audit --no-fund --fetch-retries=1 --fetch-retry-mintimeout=1000
    WORKING_DIRECTORY ${web_copy}
    TIMEOUT 180
    RESULT_VARIABLE web_status
    OUTPUT_QUIET
    ERROR_VARIABLE web_errors)
  if(NOT web_status EQUAL 0)
    message(WARNING "Building without the web console, since npm ci failed. "
                    "Configure again to retry.\n${web_errors}")
    return()
  endif()
  file(TOUCH ${web_stamp})
endif()

file(GLOB_RECURSE web_files CONFIGURE_DEPENDS ${web_source}/src/* ${web_source}/static/*)
set(console_directory ${web_copy}/bundle)
set(console_outputs ${console_directory}/index.html)
add_custom_command(
  OUTPUT ${console_outputs}
  COMMAND ${CMAKE_COMMAND} -E rm -rf src static bundle
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${web_source}/src src
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${web_source}/static static
  COMMAND ${TACTUS_NODE} build.js bundle
  WORKING_DIRECTORY ${web_copy}
  DEPENDS ${web_files} ${web_stamp} ${web_copy}/build.js ${web_copy}/tsconfig.json
  COMMENT "Bundling the web console"
  VERBATIM)
set_property(GLOBAL PROPERTY TACTUS_WEB_PACKAGES ${web_copy})
