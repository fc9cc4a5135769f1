file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(tactus_core STATIC ${sources})
target_link_libraries(tactus_core PUBLIC Threads::Threads)
