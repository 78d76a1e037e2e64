# These stay C11, like the core: scripts/check-ports builds them with its other compilers too.
find_package(Threads REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(core_test_support STATIC ${support})
target_include_directories(core_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/core)
target_compile_definitions(core_test_support PUBLIC _POSIX_C_SOURCE=200809L)
target_link_libraries(core_test_support PUBLIC quickvis PkgConfig::CMOCKA Threads::Threads)

add_test_programs(core core_test_support)
