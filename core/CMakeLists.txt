# The core library. It needs the C library and libm, and nothing else.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)

add_library(quickvis STATIC ${sources})
add_library(quickvis::quickvis ALIAS quickvis)
target_include_directories(quickvis
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
if(QUICKVIS_INVARIANTS)
    # Tests of the internals share the core's inline functions, so they get the definition too.
    target_compile_definitions(quickvis PUBLIC $<BUILD_INTERFACE:QV_DEBUG>)
endif()
if(UNIX)
    target_link_libraries(quickvis PUBLIC m)
endif()
