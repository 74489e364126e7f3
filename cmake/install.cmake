include(CMakePackageConfigHelpers)

if(ARCPOST_CLI AND WIN32)
  install(TARGETS arcpost_cli DESTINATION .)
  set(CMAKE_INSTALL_DOCDIR .)
elseif(ARCPOST_CLI)
  set(share ${PROJECT_BINARY_DIR}/share)
  install(TARGETS arcpost_cli)
  install(FILES ${share}/arcpost.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${share}/arcpost.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME arcpost)
  # Debian's zsh looks in vendor-completions under /usr, and every zsh in site-functions under /usr/local.
  foreach(folder site-functions vendor-completions)
    install(FILES ${share}/_arcpost DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
  endforeach()
endif()
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)

if(ARCPOST_LIBRARIES)
  install(FILES ${ARCPOST_NOTICES} TYPE DOC)
endif()

# The static build is for the tarball, which holds the command alone.
if(NOT ARCPOST_STATIC)
  set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/arcpost)
  install(TARGETS arcpost arcpost_parser arcpost_geometry EXPORT arcpost-targets)
  install(DIRECTORY postproc/include/ TYPE INCLUDE)
  install(EXPORT arcpost-targets NAMESPACE arcpost:: DESTINATION ${package_folder})
  write_basic_package_version_file(arcpost-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES cmake/arcpost-config.cmake cmake/find-libzip.cmake ${PROJECT_BINARY_DIR}/arcpost-config-version.cmake
          DESTINATION ${package_folder})
endif()

set(CPACK_PACKAGE_CONTACT "The arcpost maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Rewrites the curves of a G-code program for a mill, router, laser, lathe or
3D printer, changes nothing else, and verifies the result.")
set(CPACK_STRIP_FILES ON)
if(WIN32)
  set(CPACK_GENERATOR ZIP)
  set(CPACK_PACKAGE_FILE_NAME arcpost-${PROJECT_VERSION}-windows-x64)
elseif(ARCPOST_STATIC)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME arcpost-${PROJECT_VERSION}-${CMAKE_SYSTEM_PROCESSOR}-static)
else()
  set(CPACK_GENERATOR DEB)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libzip4 | libzip4t64 | libzip5") # loaded when it is needed
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libfmt-dev, libzip-dev, zlib1g-dev") # to link the library
endif()
include(CPack)
