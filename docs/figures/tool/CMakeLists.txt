# Draws the figures of docs/how-it-works.md; `make figures` runs it. It reads the core's internals,
# so it is built with the tests, and a change in the core that breaks it shows at once.
quickvis_use_c23()

if(NOT QUICKVIS_FORMATS)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(quickvis_figures ${sources})
target_include_directories(quickvis_figures PRIVATE ${PROJECT_SOURCE_DIR}/core)
target_link_libraries(quickvis_figures PRIVATE quickvis_formats)

# Fails if a figure does not find what it is meant to show.
add_test(NAME figures COMMAND quickvis_figures ${CMAKE_CURRENT_SOURCE_DIR} .)
