# It is no test, since it needs an earlier release: scripts/compare-release builds and runs it.
quickvis_use_c23()

add_executable(compare_release EXCLUDE_FROM_ALL compare.c)
target_link_libraries(compare_release PRIVATE core_test_support ${CMAKE_DL_LIBS})
