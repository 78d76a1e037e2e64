file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(paper_test_support STATIC ${support})
target_link_libraries(paper_test_support PUBLIC core_test_support)

file(GLOB sources CONFIGURE_DEPENDS test_*.c)
foreach(source ${sources})
    get_filename_component(name ${source} NAME_WE)
    string(REPLACE test_ paper_ name ${name})
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE paper_test_support)
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600) # ends a query that loops
endforeach()

# A table of worked bundles is checked too, where one lies beside the source tree.
set(bundle_cases ${PROJECT_SOURCE_DIR}/../shared/paper/bundle_cases.tsv)
if(EXISTS ${bundle_cases})
    set_tests_properties(paper_bundle_cases PROPERTIES
                         ENVIRONMENT QUICKVIS_BUNDLE_CASES=${bundle_cases})
endif()
