# What `cmake --install` installs, and the .deb that CPack makes of it.
include(GNUInstallDirs)

set(TACTUS_PYTHON_DIRECTORY lib/python3/dist-packages CACHE STRING "Where the Python module goes")
set(CPACK_PACKAGE_CONTACT "The Tactus project <tactus@localhost.invalid>" CACHE STRING
    "The package's maintainer. The default address is one that cannot exist.")

install(TARGETS tactus)
install(FILES openapi.yaml DESTINATION ${CMAKE_INSTALL_DATADIR}/tactus)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/tactus
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE REGEX "/door/tactus$" EXCLUDE)
install(DIRECTORY server/python/tactus DESTINATION ${TACTUS_PYTHON_DIRECTORY}
        PATTERN __pycache__ EXCLUDE)
file(GLOB schemas CONFIGURE_DEPENDS schema/*.schema.json)
install(FILES ${schemas} DESTINATION ${CMAKE_INSTALL_DATADIR}/tactus/schema)
install(FILES README.md ${CMAKE_CURRENT_LIST_DIR}/copyright TYPE DOC)
install(FILES ${PROJECT_BINARY_DIR}/server/web/bundle/notices.txt TYPE DOC OPTIONAL)
install(DIRECTORY docs TYPE DOC)

# The manual page and the unit hold paths, so they are made once the prefix is final.
install(CODE "
  set(program [[$<TARGET_FILE:tactus>]])
  set(version [[${PROJECT_VERSION}]])
  set(scratch [[${PROJECT_BINARY_DIR}/packaging]])
  set(bindir [[${CMAKE_INSTALL_BINDIR}]])
  set(datadir [[${CMAKE_INSTALL_DATADIR}]])
  set(docdir [[${CMAKE_INSTALL_DOCDIR}]])
  set(pythondir [[${TACTUS_PYTHON_DIRECTORY}]])
  set(contact [[${CPACK_PACKAGE_CONTACT}]])
  set(mandir [[${CMAKE_INSTALL_MANDIR}]])")
install(SCRIPT ${CMAKE_CURRENT_LIST_DIR}/install_generated.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3, redis-server")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Tactus turns a timed-automata specification and a test purpose into a test
strategy, plays it against an implementation, and judges traces. It is a
command-line tool and an HTTP server with a web console.")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/postinst
                                       ${CMAKE_CURRENT_LIST_DIR}/prerm
                                       ${CMAKE_CURRENT_LIST_DIR}/postrm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
