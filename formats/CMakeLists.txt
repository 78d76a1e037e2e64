# The formats library: readers, repair, coordinate systems, and the map writers.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(FORMATS_NEEDS REQUIRED IMPORTED_TARGET GLOBAL
    jansson>=2.11 yaml-0.1 libpng)

# PROJ and GDAL are loaded on demand, so the build takes only their headers and their files' names.
option(QUICKVIS_GDAL "Read Shapefiles, GeoPackages and more through GDAL, if it is found" ON)
pkg_check_modules(PROJ REQUIRED proj>=8)
if(QUICKVIS_GDAL)
    pkg_check_modules(GDAL QUIET gdal>=3.1)
endif()

file(GLOB sources CONFIGURE_DEPENDS */*.c)
if(QUICKVIS_GDAL AND GDAL_FOUND)
    list(FILTER sources EXCLUDE REGEX "/gdal/absent[.]c$")
else()
    list(FILTER sources EXCLUDE REGEX "/gdal/[^/]*$")
    list(APPEND sources gdal/absent.c)
endif()

add_library(quickvis_formats STATIC ${sources})
# It shares the geometry of core/builders.
target_include_directories(quickvis_formats
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/core)
target_compile_definitions(quickvis_formats PRIVATE _POSIX_C_SOURCE=200809L _FILE_OFFSET_BITS=64)
target_link_libraries(quickvis_formats
    PUBLIC quickvis PRIVATE PkgConfig::FORMATS_NEEDS m ${CMAKE_DL_LIBS} ${CMAKE_THREAD_LIBS_INIT})

# Defines QVF_<MODULE>_FILES, the names to try when loading: first with the major version, as a
# linker would record it, and then where the library was found. Sets QUICKVIS_<MODULE>_ABI to that
# version, for packages.
function(load_on_demand module name)
    find_library(QUICKVIS_${module}_LIBRARY ${name} HINTS ${${module}_LIBRARY_DIRS} REQUIRED)
    file(REAL_PATH ${QUICKVIS_${module}_LIBRARY} path)
    cmake_path(GET path FILENAME file)
    cmake_path(GET path PARENT_PATH folder)
    string(REGEX REPLACE "([.][0-9]+)([.][0-9]+)+" "\\1" file ${file})
    string(REGEX MATCH "[0-9]+" abi ${file})

    set_target_properties(quickvis_formats PROPERTIES QUICKVIS_${module}_ABI "${abi}")
    target_include_directories(quickvis_formats SYSTEM PRIVATE ${${module}_INCLUDE_DIRS})
    target_compile_definitions(quickvis_formats
        PRIVATE "QVF_${module}_FILES=\"${file}\",\"${folder}/${file}\"")
endfunction()

load_on_demand(PROJ proj)
if(QUICKVIS_GDAL AND GDAL_FOUND)
    load_on_demand(GDAL gdal)
endif()
