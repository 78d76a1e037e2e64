# The formats library: readers, repair, projection, and the map writers.
find_package(PkgConfig REQUIRED)
pkg_check_modules(FORMATS_NEEDS REQUIRED IMPORTED_TARGET GLOBAL
    geos>=3.10 jansson>=2.11 proj>=6 yaml-0.1 libpng)

file(GLOB sources CONFIGURE_DEPENDS */*.c)
add_library(quickvis_formats STATIC ${sources})
target_include_directories(quickvis_formats PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(quickvis_formats PRIVATE _POSIX_C_SOURCE=200809L _FILE_OFFSET_BITS=64)
target_link_libraries(quickvis_formats PUBLIC quickvis PRIVATE PkgConfig::FORMATS_NEEDS m)
