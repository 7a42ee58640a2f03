# Built beside the command, and never installed.
file(GLOB bench_sources CONFIGURE_DEPENDS *.c)
add_executable(knotwise_bench ${bench_sources})
target_link_libraries(knotwise_bench PRIVATE knotwise_static)
set_target_properties(knotwise_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_path(SISL_INCLUDE_DIR sisl.h)
find_library(SISL_LIBRARY sisl)
if(SISL_INCLUDE_DIR AND SISL_LIBRARY)
  target_compile_definitions(knotwise_bench PRIVATE HAVE_SISL)
  target_include_directories(knotwise_bench SYSTEM PRIVATE ${SISL_INCLUDE_DIR})
  target_link_libraries(knotwise_bench PRIVATE ${SISL_LIBRARY})
endif()
