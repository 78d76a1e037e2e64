# The builders, against GEOS. Nothing but these tests needs it.
quickvis_use_c23()

pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET geos)

add_test_programs(geos core_test_support PkgConfig::GEOS)
