# The shared libraries, and everything that is installed or packaged.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/quickvis)
set(formats_modules jansson yaml-0.1 libpng)
set(formats_flags -lm -pthread)
if(CMAKE_DL_LIBS)
    list(APPEND formats_flags -l${CMAKE_DL_LIBS})
endif()
if(APPLE)
    set(origin @loader_path)
else()
    set(origin $ORIGIN)
endif()

# Makes NAME_shared from the objects of the static library NAME, and installs both.
function(quickvis_install_library name export_name)
    if(WIN32)
        # A DLL's objects mark what it exports, so they are not the static library's.
        get_target_property(sources ${name} SOURCES)
        add_library(${name}_shared SHARED ${sources})
        target_include_directories(${name}_shared
            PRIVATE $<TARGET_PROPERTY:${name},INCLUDE_DIRECTORIES>)
        target_compile_definitions(${name}_shared PRIVATE QV_BUILDING_DLL INTERFACE QV_USING_DLL)
        if(MSVC) # which gives a static library and an import library the same ending
            set_target_properties(${name} PROPERTIES OUTPUT_NAME ${name}_static)
        endif()
    else()
        add_library(${name}_shared SHARED $<TARGET_OBJECTS:${name}>)
        add_dependencies(${name}_shared ${name})
    endif()
    # The interface only grows, so the first number of the file's name never has to change.
    set_target_properties(${name}_shared PROPERTIES
        OUTPUT_NAME ${name} EXPORT_NAME ${export_name} LINKER_LANGUAGE C
        VERSION ${PROJECT_VERSION} SOVERSION 0)
    get_target_property(libraries ${name} LINK_LIBRARIES)
    if(libraries)
        list(REMOVE_ITEM libraries quickvis)
        target_link_libraries(${name}_shared PRIVATE ${libraries})
    endif()
    install(TARGETS ${name}_shared EXPORT quickvis_${export_name}
            INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    install(FILES include/${name}.h TYPE INCLUDE)
endfunction()

# The prefix is relative to the file, so `cmake --install --prefix` and moved packages both work.
function(quickvis_install_pkg_config module)
    set(prefix ${CMAKE_INSTALL_PREFIX})
    file(RELATIVE_PATH up_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${prefix})
    string(REGEX REPLACE "/$" "" up_to_prefix ${up_to_prefix})
    file(RELATIVE_PATH libdir ${prefix} ${CMAKE_INSTALL_FULL_LIBDIR})
    file(RELATIVE_PATH includedir ${prefix} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    list(JOIN formats_modules " " private_modules)
    list(JOIN formats_flags " " private_flags)
    configure_file(cmake/${module}.pc.in ${module}.pc @ONLY)
    install(FILES ${PROJECT_BINARY_DIR}/${module}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

quickvis_install_library(quickvis quickvis)
set_target_properties(quickvis PROPERTIES EXPORT_NAME quickvis_static)
install(TARGETS quickvis EXPORT quickvis_quickvis)
install(EXPORT quickvis_quickvis NAMESPACE quickvis:: FILE core-targets.cmake
        DESTINATION ${package_dir})
quickvis_install_pkg_config(quickvis)
install(FILES LICENSE TYPE DOC)

if(QUICKVIS_FORMATS)
    quickvis_install_library(quickvis_formats formats)
    target_link_libraries(quickvis_formats_shared PUBLIC quickvis_shared)
    # The core does not export its builders' geometry, which has no state. So this library takes a
    # copy from the static core, and depends on nothing but the public interface.
    target_link_libraries(quickvis_formats_shared PRIVATE quickvis)
    set_target_properties(quickvis_formats_shared PROPERTIES INSTALL_RPATH ${origin})
    install(TARGETS quickvis_formats)
    install(EXPORT quickvis_formats NAMESPACE quickvis:: FILE formats-targets.cmake
            DESTINATION ${package_dir})
    quickvis_install_pkg_config(quickvis-formats)
endif()

if(TARGET quickvis_program)
    install(TARGETS quickvis_program)
    install(FILES program/quickvis.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES program/completion.bash RENAME quickvis
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    install(FILES program/completion.zsh RENAME _quickvis
            DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
    install(DIRECTORY docs/ examples TYPE DOC PATTERN tool EXCLUDE)
endif()

configure_package_config_file(cmake/quickvis-config.cmake.in quickvis-config.cmake
    INSTALL_DESTINATION ${package_dir} PATH_VARS CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(quickvis-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/quickvis-config.cmake
              ${PROJECT_BINARY_DIR}/quickvis-config-version.cmake DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ)
    find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
    if(DPKG_SHLIBDEPS)
        list(APPEND CPACK_GENERATOR DEB)
    endif()
    set(CPACK_PACKAGE_VENDOR "The quickvis authors")
    set(CPACK_PACKAGE_CONTACT "The quickvis authors")
    set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION science)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    if(QUICKVIS_FORMATS)
        # No tool finds these two in the binaries, since they are loaded on demand.
        get_target_property(proj_abi quickvis_formats QUICKVIS_PROJ_ABI)
        get_target_property(gdal_abi quickvis_formats QUICKVIS_GDAL_ABI)
        set(CPACK_DEBIAN_PACKAGE_DEPENDS libproj${proj_abi})
        if(gdal_abi)
            set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libgdal${gdal_abi})
        endif()
    endif()
    set(CPACK_SOURCE_GENERATOR TGZ)
    set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
    include(CPack)
endif()
