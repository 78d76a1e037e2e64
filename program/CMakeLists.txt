quickvis_use_c23()

find_package(Threads REQUIRED)
find_package(PNG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.c */*.c)
add_executable(quickvis_program ${sources})
set_target_properties(quickvis_program PROPERTIES
    OUTPUT_NAME quickvis RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(quickvis_program PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(quickvis_program PRIVATE _GNU_SOURCE _FILE_OFFSET_BITS=64)
target_link_libraries(quickvis_program PRIVATE quickvis_formats quickvis PNG::PNG Threads::Threads)
