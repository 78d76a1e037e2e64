# A project of its own, which uses quickvis as yours would: installed, or fetched from a
# repository with -DQUICKVIS_REPOSITORY=URL.
cmake_minimum_required(VERSION 4.4)
project(quickvis_examples LANGUAGES C)

if(QUICKVIS_REPOSITORY)
    include(FetchContent)
    FetchContent_Declare(quickvis GIT_REPOSITORY ${QUICKVIS_REPOSITORY} GIT_TAG HEAD)
    FetchContent_MakeAvailable(quickvis)
else()
    find_package(quickvis 0.1 REQUIRED OPTIONAL_COMPONENTS formats)
endif()

add_executable(first_sight first_sight.c)
target_link_libraries(first_sight PRIVATE quickvis::quickvis)

add_executable(game game.c)
target_link_libraries(game PRIVATE quickvis::quickvis)

if(TARGET quickvis::formats)
    add_executable(read_map read_map.c)
    target_link_libraries(read_map PRIVATE quickvis::formats)
endif()
