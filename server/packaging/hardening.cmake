# The server reads what strangers send, so a release has the compiler's and the linker's defences.
# The build type None leaves all flags to its caller, as distributions and scripts/test expect.
if(NOT CMAKE_BUILD_TYPE MATCHES "^(Release|RelWithDebInfo|MinSizeRel)$")
  return()
endif()

add_compile_options(-fPIE -fstack-protector-strong)
add_link_options(-pie LINKER:-z,relro LINKER:-z,now LINKER:-z,noexecstack)

include(CheckCCompilerFlag)
check_c_compiler_flag("-Werror -fstack-clash-protection" TACTUS_HAS_STACK_CLASH_PROTECTION)
if(TACTUS_HAS_STACK_CLASH_PROTECTION)
  add_compile_options(-fstack-clash-protection)
endif()

# FORTIFY hides calls from a sanitizer, and the caller may have chosen another level.
if(NOT TACTUS_SANITIZE AND NOT CMAKE_C_FLAGS MATCHES _FORTIFY_SOURCE)
  add_compile_options(-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2)
endif()
