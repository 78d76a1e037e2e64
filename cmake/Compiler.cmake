# Settings for every target of this project. They are directory-scoped, so a project that embeds
# quickvis does not inherit them.

# The libraries are C11, so that they can be embedded with any compiler.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON) # the same objects serve the static and shared libraries
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# For the folders that nobody embeds: the program, the tools and most tests.
macro(quickvis_use_c23)
    if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_LESS 16)
        message(FATAL_ERROR "The program and the tests need GCC 16, not ${CMAKE_C_COMPILER_VERSION}. "
                            "`make core` builds the core with any C11 compiler.")
    endif()
    set(CMAKE_C_STANDARD 23)
endmacro()

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    # The exact predicates need every operation rounded once, as written. -fno-fast-math undoes
    # what an embedding project's flags may have turned on; it resets the two that follow it.
    add_compile_options(-fno-fast-math -ffp-contract=off -fno-math-errno)
    add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow)
    if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND NOT APPLE)
        add_compile_options(-fno-semantic-interposition) # lets public functions be inlined
    endif()
    if(CMAKE_C_COMPILER_ID MATCHES "Clang")
        # C11 names its whole constants with enum, and each of those is exact as a double.
        add_compile_options(-Wno-enum-float-conversion)
    endif()
    if(MINGW)
        # Its isnan and isfinite are macros, whose branch for floats draws a warning on any double.
        add_compile_options(-Wno-float-conversion)
    endif()
    if(CMAKE_SIZEOF_VOID_P EQUAL 4 AND CMAKE_SYSTEM_PROCESSOR MATCHES "86|AMD64|amd64")
        add_compile_options(-msse2 -mfpmath=sse) # the x87 unit would round twice
    endif()
    if(QUICKVIS_WERROR)
        add_compile_options(-Werror)
    endif()
    if(QUICKVIS_SANITIZE)
        add_compile_options(-fsanitize=${QUICKVIS_SANITIZE} -fno-sanitize-recover=all
                            -fno-omit-frame-pointer)
        add_link_options(-fsanitize=${QUICKVIS_SANITIZE})
    endif()
elseif(MSVC)
    add_compile_options(/fp:strict)
endif()
