# What `cmake --install` puts where. CUPS's folders are absolute; DESTDIR moves them too.
include(CMakePackageConfigHelpers)

install(TARGETS winppd_command)
install(TARGETS winppd EXPORT winppd-targets)
install(DIRECTORY attrs/include/winppd TYPE INCLUDE)
if(LIBPPD_FOUND)
  install(DIRECTORY filter/include/winppd TYPE INCLUDE)
endif()

# Mode 0755 matters: cupsd refuses a filter that others can write, and runs this backend as lp only then.
install(TARGETS winppd-filter DESTINATION "${WINPPD_CUPS_SERVERBIN}/filter")
install(TARGETS winppd-capture DESTINATION "${WINPPD_CUPS_SERVERBIN}/backend")
configure_file(cmake/install-server-files.cmake.in install-server-files.cmake @ONLY)
install(SCRIPT "${PROJECT_BINARY_DIR}/install-server-files.cmake")

install(FILES docs/man/winppd.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES docs/man/winppd.conf.5 docs/man/winppd.job.5 DESTINATION "${CMAKE_INSTALL_MANDIR}/man5")
install(FILES docs/man/winppd-filter.8 docs/man/winppd-capture.8 DESTINATION "${CMAKE_INSTALL_MANDIR}/man8")
install(FILES conf/winppd.bash RENAME winppd DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/winppd")
install(EXPORT winppd-targets NAMESPACE winppd:: FILE winppd-config.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(winppd-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/winppd-config-version.cmake" DESTINATION "${package_dir}")

# Relative to the .pc file, so that it stays right under --prefix and DESTDIR.
file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/winppd.pc.in winppd.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/winppd.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
