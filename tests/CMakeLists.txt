find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

add_subdirectory(core)
add_subdirectory(paper)
if(QUICKVIS_FORMATS)
    add_subdirectory(formats)
    add_subdirectory(program)
endif()
