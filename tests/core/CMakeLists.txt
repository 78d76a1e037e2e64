find_package(Threads REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(core_test_support STATIC ${support})
target_include_directories(core_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/core)
target_compile_definitions(core_test_support PUBLIC _POSIX_C_SOURCE=200809L)
target_link_libraries(core_test_support PUBLIC quickvis PkgConfig::CMOCKA Threads::Threads)

file(GLOB sources CONFIGURE_DEPENDS test_*.c)
foreach(source ${sources})
    get_filename_component(name ${source} NAME_WE)
    string(REPLACE test_ core_ name ${name})
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE core_test_support)
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600) # ends a query that loops
endforeach()
