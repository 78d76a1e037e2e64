file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(paper_test_support STATIC ${support})
target_link_libraries(paper_test_support PUBLIC core_test_support)

add_test_programs(paper paper_test_support)

# A table of worked bundles is checked too, where one lies beside the source tree.
set(bundle_cases ${PROJECT_SOURCE_DIR}/../shared/paper/bundle_cases.tsv)
if(EXISTS ${bundle_cases})
    set_tests_properties(paper_bundle_cases PROPERTIES
                         ENVIRONMENT QUICKVIS_BUNDLE_CASES=${bundle_cases})
endif()
