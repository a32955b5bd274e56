# What `cmake --install` and `cpack` ship. An installed prefix can be moved.
include(CMakePackageConfigHelpers)

install(TARGETS SymRange symrange_api LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(DIRECTORY include/symrange TYPE INCLUDE)
install(DIRECTORY docs examples DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/symrange"
        USE_SOURCE_PERMISSIONS)

set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/SymRange")
configure_package_config_file(cmake/SymRangeConfig.cmake.in package/SymRangeConfig.cmake
                              INSTALL_DESTINATION "${config_dir}"
                              PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(package/SymRangeConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES "${PROJECT_BINARY_DIR}/package/SymRangeConfig.cmake"
              "${PROJECT_BINARY_DIR}/package/SymRangeConfigVersion.cmake"
              cmake/SymRangeEnable.cmake
        DESTINATION "${config_dir}")

file(RELATIVE_PATH libdir_to_includedir "${CMAKE_INSTALL_FULL_LIBDIR}"
                                        "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN LLVM_INCLUDE_DIRS " -I" llvm_includes)
configure_file(cmake/symrange.pc.in package/symrange.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/package/symrange.pc"
        DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

set(llvm ${LLVM_VERSION_MAJOR})
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The SymRange project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_RELEASE llvm${llvm})
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The plugin for LLVM ${llvm}, the symrange tool, and the library of the C API.")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libstdc++6, libllvm${llvm}")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "clang-${llvm}, lld-${llvm}")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "llvm-${llvm}-dev")
include(CPack)
