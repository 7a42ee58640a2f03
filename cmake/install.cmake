# What `cmake --install` and `cpack` put in place. An installed tree can be moved as a whole.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/knotwise)

foreach(kind shared static)
  install(TARGETS knotwise_${kind} EXPORT knotwise-${kind}
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT knotwise-${kind} NAMESPACE knotwise:: DESTINATION ${package_folder})
endforeach()
install(FILES ${public_headers} ${PROJECT_BINARY_DIR}/include/knotwise/knotwise.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/knotwise)

write_basic_package_version_file(knotwise-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/knotwise-config.cmake ${PROJECT_BINARY_DIR}/knotwise-config-version.cmake
        DESTINATION ${package_folder})

file(RELATIVE_PATH includes_from_libraries
     ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/knotwise.pc.in knotwise.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/knotwise.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DOCDIR} FILES_MATCHING PATTERN *.c)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
if(KNOTWISE_TOOLS)
  install(TARGETS knotwise_command)
endif()

if(top_level)
  set(CPACK_PACKAGE_CONTACT "Knotwise" CACHE STRING "The maintainer that a package names")
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_DESCRIPTION
      "The knotwise command, and the C library for CAD models and NURBS behind it.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  # libxml2 is loaded at run time, where dpkg-shlibdeps cannot see it.
  string(REGEX REPLACE "\\.so\\.2$" "" libxml2_package "${libxml2_name}")
  string(REPLACE ".so." "-" CPACK_DEBIAN_PACKAGE_DEPENDS "${libxml2_package}")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS zlib1g-dev)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  include(CPack)
endif()
