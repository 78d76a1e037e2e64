add_library(formats_test_support STATIC support.c)
target_compile_definitions(formats_test_support PUBLIC _POSIX_C_SOURCE=200809L)
target_link_libraries(formats_test_support
    PUBLIC quickvis_formats PkgConfig::FORMATS_NEEDS PkgConfig::CMOCKA)

add_test_programs(formats formats_test_support)
