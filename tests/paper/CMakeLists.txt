quickvis_use_c23()

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(paper_test_support STATIC ${support})
target_link_libraries(paper_test_support PUBLIC core_test_support)

add_test_programs(paper paper_test_support)
