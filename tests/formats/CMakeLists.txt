add_library(formats_test_support STATIC support.c)
target_compile_definitions(formats_test_support PUBLIC _POSIX_C_SOURCE=200809L)
target_link_libraries(formats_test_support
    PUBLIC quickvis_formats PkgConfig::FORMATS_NEEDS PkgConfig::CMOCKA)

file(GLOB sources CONFIGURE_DEPENDS test_*.c)
foreach(source ${sources})
    get_filename_component(name ${source} NAME_WE)
    string(REPLACE test_ formats_ name ${name})
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE formats_test_support)
    add_test(NAME ${name} COMMAND ${name})
endforeach()
