# The extension module quickvis._core. pip runs this, through pyproject.toml at the root.
cmake_minimum_required(VERSION 4.4)
project(quickvis_python LANGUAGES C)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.SABIModule)

# Map.read and longitude and latitude need the formats library. It is built in if what it needs is
# installed, unless QUICKVIS_FORMATS says otherwise.
if(NOT DEFINED QUICKVIS_FORMATS)
    find_package(PkgConfig QUIET)
    if(PkgConfig_FOUND)
        pkg_check_modules(READERS QUIET jansson>=2.11 yaml-0.1 libpng proj>=8)
    endif()
    set(QUICKVIS_FORMATS "${READERS_FOUND}")
endif()

add_subdirectory(.. library EXCLUDE_FROM_ALL)
include(../cmake/Compiler.cmake)

file(GLOB sources CONFIGURE_DEPENDS extension/*.c)
if(QUICKVIS_FORMATS)
    list(FILTER sources EXCLUDE REGEX "/plans_absent[.]c$")
else()
    list(FILTER sources EXCLUDE REGEX "/plans[.]c$")
endif()

python_add_library(_core MODULE USE_SABI 3.11 ${sources})
if(UNIX)
    # Python 3.15 would add the platform to this ending, and earlier versions would not find that.
    set_target_properties(_core PROPERTIES SUFFIX .abi3.so)
endif()
target_link_libraries(_core PRIVATE quickvis $<$<BOOL:${QUICKVIS_FORMATS}>:quickvis_formats>)
if(LINUX)
    # The process may hold another copy of the library, whose functions must not replace these.
    target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
endif()

install(TARGETS _core DESTINATION quickvis COMPONENT python)

if(QUICKVIS_FORMATS)
    add_executable(see_loop EXCLUDE_FROM_ALL bench/see_loop.c)
    target_link_libraries(see_loop PRIVATE quickvis_formats)
endif()
