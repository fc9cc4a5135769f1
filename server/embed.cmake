# tactus_embed(TARGET TABLE DIRECTORY [PATTERNS glob...] [DEPENDS file-or-target...])
#
# Adds to TARGET the definition of `const AssetTable TABLE` (server/http/assets.h), which holds the
# files that match a pattern from DIRECTORY on, by their relative paths. The default pattern is *.
# The directory is read at build time, so a custom command may fill it: name its output in DEPENDS.
function(tactus_embed target table directory)
  cmake_parse_arguments(PARSE_ARGV 3 embed "" "" "PATTERNS;DEPENDS")
  if(NOT embed_PATTERNS)
    set(embed_PATTERNS *)
  endif()
  if(NOT embed_DEPENDS)
    list(TRANSFORM embed_PATTERNS PREPEND ${directory}/ OUTPUT_VARIABLE globs)
    file(GLOB embed_DEPENDS CONFIGURE_DEPENDS ${globs})
  endif()
  # The list is a dependency, so that removing a file rebuilds the table too.
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${table}.c)
  file(CONFIGURE OUTPUT ${source}.inputs CONTENT "${directory};${embed_DEPENDS}")
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DTABLE=${table} -DDIRECTORY=${directory}
            "-DPATTERNS=${embed_PATTERNS}" -DOUTPUT=${source}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${embed_DEPENDS} ${source}.inputs ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    COMMENT "Embedding ${table}"
    VERBATIM)
  target_sources(${target} PRIVATE ${source})
endfunction()

if(NOT CMAKE_SCRIPT_MODE_FILE)
  return()
endif()

# At build time, as a script: writes the table to OUTPUT.
list(TRANSFORM PATTERNS PREPEND ${DIRECTORY}/)
file(GLOB paths LIST_DIRECTORIES false RELATIVE ${DIRECTORY} ${PATTERNS})
set(rows "")
set(count 0)
file(WRITE ${OUTPUT} "#include \"server/http/assets.h\"\n\n")
foreach(path ${paths})
  file(READ ${DIRECTORY}/${path} bytes HEX)
  file(SIZE ${DIRECTORY}/${path} size)
  file(SHA1 ${DIRECTORY}/${path} digest)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  file(APPEND ${OUTPUT} "static const unsigned char file_${count}[] = {${bytes}0};\n")
  string(APPEND rows
         "    {\"${path}\", (const char *)file_${count}, ${size}, \"\\\"${digest}\\\"\"},\n")
  math(EXPR count "${count} + 1")
endforeach()
file(APPEND ${OUTPUT} "\nstatic const Asset assets[] = {\n${rows}    {0},\n};\n\n"
                      "const AssetTable ${TABLE} = {assets, ${count}};\n")
