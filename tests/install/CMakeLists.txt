# Gives linters a compile command for the consumer.
add_executable(consumer EXCLUDE_FROM_ALL consumer/main.c)
target_link_libraries(consumer PRIVATE knotwise::knotwise)

# A sanitized library would need its consumers sanitized too, and would show nothing more.
if(KNOTWISE_SANITIZE OR NOT KNOTWISE_INSTALL OR NOT KNOTWISE_TOOLS)
  return()
endif()

set(checks files symbols headers find_package pkg_config fetch_content)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND checks deb)
endif()
set(environment CC=${CMAKE_C_COMPILER} SOURCE=${PROJECT_SOURCE_DIR} BUILD=${PROJECT_BINARY_DIR}
    LIBDIR=${CMAKE_INSTALL_LIBDIR} VERSION=${PROJECT_VERSION})
foreach(check ${checks})
  add_test(NAME install_${check} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check.sh ${check})
  set_tests_properties(install_${check} PROPERTIES ENVIRONMENT "${environment}")
endforeach()
