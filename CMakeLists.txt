cmake_minimum_required(VERSION 4.4)

file(STRINGS include/quickvis.h version_line REGEX "^#define QV_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(quickvis VERSION ${version} LANGUAGES C
        DESCRIPTION "The shortest walk until a point is in sight")

# A project that embeds quickvis gets the core alone, which needs nothing, unless it asks for more.
option(QUICKVIS_FORMATS "Build the formats library and the program" ${PROJECT_IS_TOP_LEVEL})
option(QUICKVIS_TESTS "Build the tests (needs cmocka)" OFF)
option(QUICKVIS_BENCH "Build the benchmark, with CGAL if it is installed" OFF)
option(QUICKVIS_INSTALL "Build the shared libraries, and install" ${PROJECT_IS_TOP_LEVEL})
option(QUICKVIS_WERROR "Treat warnings as errors" OFF)
set(QUICKVIS_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

string(COMPARE EQUAL "${CMAKE_BUILD_TYPE}" Debug is_debug)
option(QUICKVIS_INVARIANTS "Check the core's invariants, and abort if one is broken" ${is_debug})

include(GNUInstallDirs)
include(cmake/Compiler.cmake)

add_subdirectory(core)
if(QUICKVIS_FORMATS)
    add_subdirectory(formats)
    add_library(quickvis::formats ALIAS quickvis_formats)
endif()
if(QUICKVIS_FORMATS AND PROJECT_IS_TOP_LEVEL)
    add_subdirectory(program)
endif()
if(QUICKVIS_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(docs/figures/tool)
endif()
if(QUICKVIS_FORMATS AND (QUICKVIS_BENCH OR QUICKVIS_TESTS))
    add_subdirectory(bench)
endif()
if(QUICKVIS_INSTALL)
    include(cmake/Install.cmake)
endif()
