# The benchmark. Only it links CGAL, and only under QUICKVIS_BENCH; the tests try it without.
quickvis_use_c23()

set(support ${PROJECT_SOURCE_DIR}/tests/core/support)
add_executable(quickvis_bench main.c measure.c moving.c trial.c table.c plot.c
               ${support}/drawing.c ${support}/families.c)
target_include_directories(quickvis_bench PRIVATE ${support})
target_compile_definitions(quickvis_bench PRIVATE _POSIX_C_SOURCE=200809L)
target_link_libraries(quickvis_bench PRIVATE quickvis_formats)

add_executable(quickvis_edits edits.c ${support}/drawing.c)
target_include_directories(quickvis_edits PRIVATE ${support})
target_link_libraries(quickvis_edits PRIVATE quickvis_formats)

if(QUICKVIS_BENCH)
    include(CheckLanguage)
    check_language(CXX)
    if(CMAKE_CXX_COMPILER)
        enable_language(CXX)
        find_package(CGAL QUIET)
    endif()
    if(CGAL_FOUND)
        add_library(bench_peer STATIC peer.cpp)
        # With the extensions, Boost 1.74 takes __float128 for a number that it can read.
        set_target_properties(bench_peer PROPERTIES CXX_STANDARD 23 CXX_EXTENSIONS OFF CXX_STANDARD_REQUIRED ON
                                                    CXX_SCAN_FOR_MODULES OFF)
        target_link_libraries(bench_peer PRIVATE CGAL::CGAL quickvis)
        target_link_libraries(quickvis_bench PRIVATE bench_peer)
        target_compile_definitions(quickvis_bench PRIVATE BENCH_HAS_PEER)
    else()
        message(NOTICE "CGAL is left out of the benchmark; on Debian it needs g++ and libcgal-dev.")
    endif()
endif()

if(QUICKVIS_TESTS)
    add_test(NAME bench_answers_agree
             COMMAND quickvis_bench --largest 1000 --seconds 0 --output ${CMAKE_CURRENT_BINARY_DIR}
                     ${PROJECT_SOURCE_DIR}/examples/gallery.wkt)
endif()
