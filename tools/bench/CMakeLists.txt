# Built beside the command, and never installed.
file(GLOB bench_sources CONFIGURE_DEPENDS *.c)
add_executable(knotwise_bench ${bench_sources})
target_link_libraries(knotwise_bench PRIVATE knotwise_static)
add_dependencies(knotwise_bench knotwise_command)
set_target_properties(knotwise_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_path(SISL_INCLUDE_DIR sisl.h)
find_library(SISL_LIBRARY sisl)
if(SISL_INCLUDE_DIR AND SISL_LIBRARY)
  target_compile_definitions(knotwise_bench PRIVATE HAVE_SISL)
  target_include_directories(knotwise_bench SYSTEM PRIVATE ${SISL_INCLUDE_DIR})
  target_link_libraries(knotwise_bench PRIVATE ${SISL_LIBRARY})
endif()

# Open CASCADE runs in a process of its own. It is off by default, since it needs a C++ compiler.
option(KNOTWISE_BENCH_OCCT "Time Open CASCADE in the benchmark too" OFF)
if(KNOTWISE_BENCH_OCCT)
  enable_language(CXX)
  find_path(OCCT_INCLUDE_DIR STEPControl_Reader.hxx PATH_SUFFIXES opencascade REQUIRED)
  add_executable(knotwise_bench_occt occt.cpp)
  set_target_properties(knotwise_bench_occt PROPERTIES
    COMPILE_OPTIONS -Wall RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_include_directories(knotwise_bench_occt SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
  target_link_libraries(knotwise_bench_occt PRIVATE
    TKSTEP TKIGES TKSTL TKXSBase TKMesh TKTopAlgo TKBRep TKG3d TKG2d TKMath TKernel)
  add_dependencies(knotwise_bench knotwise_bench_occt)
endif()
