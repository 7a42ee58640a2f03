find_library(CMOCKA_LIBRARY cmocka REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC knotwise_static ${CMOCKA_LIBRARY})
target_compile_definitions(test_support PUBLIC
  TESTDATA="${PROJECT_SOURCE_DIR}/testdata"
  KNOTWISE_COMMAND="${PROJECT_BINARY_DIR}/knotwise")

add_subdirectory(fuzz)

# tests/geom/test_axis.c becomes the program and the test geom_axis.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
foreach(source ${test_sources})
  string(REGEX REPLACE "test_([^/]*)\\.c$" "\\1" name ${source})
  string(REPLACE "/" "_" name ${name})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  if(source MATCHES "^io/")
    target_link_libraries(${name} PRIVATE record_seeds)
  elseif(source MATCHES "^(fuzz/|hardening/test_(allocations|cuts))")
    target_link_libraries(${name} PRIVATE fuzz_support)
  endif()
  if(source MATCHES "^(tools/|hardening/test_limits)")
    target_link_libraries(${name} PRIVATE knotwise_tools)
    add_dependencies(${name} knotwise_command knotwise_manual_files)
  endif()
endforeach()

target_link_options(hardening_allocations PRIVATE
  -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)

add_executable(make_testdata testdata/make_testdata.c)
target_link_libraries(make_testdata PRIVATE test_support)
