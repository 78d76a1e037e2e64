quickvis_use_c23()

# The tests take their expected lengths straight from PROJ's geodesics.
pkg_check_modules(TEST_PROJ REQUIRED IMPORTED_TARGET proj)

add_library(formats_test_support STATIC support.c)
target_compile_definitions(formats_test_support PUBLIC _POSIX_C_SOURCE=200809L)
target_link_libraries(formats_test_support
    PUBLIC quickvis_formats PkgConfig::FORMATS_NEEDS PkgConfig::TEST_PROJ PkgConfig::CMOCKA)

get_target_property(gdal_abi quickvis_formats QUICKVIS_GDAL_ABI)
if(gdal_abi)
    target_compile_definitions(formats_test_support PUBLIC WITH_GDAL)
endif()

add_test_programs(formats formats_test_support)
