find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

# Makes each test_NAME.c of the calling folder a test GROUP_NAME, linked with the other arguments.
function(add_test_programs group)
    file(GLOB sources CONFIGURE_DEPENDS test_*.c)
    foreach(source ${sources})
        cmake_path(GET source STEM name)
        string(REGEX REPLACE "^test" ${group} name ${name})
        add_executable(${name} ${source})
        target_link_libraries(${name} PRIVATE ${ARGN})
        add_test(NAME ${name} COMMAND ${name})
        set_tests_properties(${name} PROPERTIES TIMEOUT 600) # ends a query that loops
    endforeach()
endfunction()

add_subdirectory(core)
add_subdirectory(paper)
if(QUICKVIS_FORMATS)
    add_subdirectory(formats)
    add_subdirectory(program)
endif()
add_subdirectory(fuzz)
