# These tests run the program as a user does, through a shell.
quickvis_use_c23()

find_package(PNG REQUIRED)
pkg_check_modules(TEST_JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(TEST_YAML REQUIRED IMPORTED_TARGET yaml-0.1)

add_library(program_shell STATIC shell.c)
target_compile_definitions(program_shell
    PUBLIC _XOPEN_SOURCE=700
    PRIVATE PROGRAM_FOLDER="$<TARGET_FILE_DIR:quickvis_program>" PROJECT="${PROJECT_SOURCE_DIR}")
target_link_libraries(program_shell PUBLIC quickvis PkgConfig::CMOCKA)
add_dependencies(program_shell quickvis_program)

add_test_programs(program program_shell PNG::PNG PkgConfig::TEST_JANSSON PkgConfig::TEST_YAML)
