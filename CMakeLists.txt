cmake_minimum_required(VERSION 3.18)
project(knotwise VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Reads IGES and STEP files and says where their geometry is not smooth")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(KNOTWISE_TOOLS "Build the command and the benchmark" ${top_level})
option(KNOTWISE_INSTALL "Add the rules that install and package" ${top_level})
option(KNOTWISE_TESTS "Build the tests and the examples" OFF)
option(KNOTWISE_WERROR "Treat compiler warnings as errors" OFF)
option(KNOTWISE_FUZZ "Build the fuzz targets too; needs Clang, the tests and a sanitizer" OFF)
set(KNOTWISE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(top_level AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# No fused multiply-add: results are then the same bits on every processor and vector path.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wconversion -Wshadow
                    -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wno-psabi)
add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
if(KNOTWISE_WERROR)
  add_compile_options(-Werror)
endif()
if(KNOTWISE_SANITIZE)
  add_compile_options(-fsanitize=${KNOTWISE_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${KNOTWISE_SANITIZE})
endif()
if(KNOTWISE_FUZZ)
  # Counters only: tracing comparisons too would slow the numerics, and the tests that share this
  # build. The dictionaries stand in for it.
  add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
  add_compile_definitions(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
endif()

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibXml2 REQUIRED)

# libxml2 is loaded only to read XML (io/xml/elements.c says why), by the name that a link would
# have recorded.
get_filename_component(libxml2_file "${LIBXML2_LIBRARY}" REALPATH)
get_filename_component(libxml2_file "${libxml2_file}" NAME)
string(REGEX REPLACE "(\\.so\\.[0-9]+)\\..*" "\\1" libxml2_name "${libxml2_file}")
set_source_files_properties(io/xml/elements.c PROPERTIES
  INCLUDE_DIRECTORIES "${LIBXML2_INCLUDE_DIRS}"
  COMPILE_DEFINITIONS KW_LIBXML2_NAME="${libxml2_name}")

include(GNUInstallDirs)

file(GLOB public_headers CONFIGURE_DEPENDS 
     geom/include/knotwise/*.h io/include/knotwise/*.h analysis/include/knotwise/*.h)
set(umbrella_includes ${public_headers})
list(TRANSFORM umbrella_includes REPLACE ".*/(.*)" "#include <knotwise/\\1>")
list(JOIN umbrella_includes "\n" umbrella_includes)
configure_file(cmake/knotwise.h.in include/knotwise/knotwise.h @ONLY)

# Private headers are named from the root, which only this project's own targets see.
include_directories(.)

# One compile serves both libraries.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS geom/*.c io/*.c analysis/*.c)
add_library(knotwise_static STATIC ${library_sources})
add_library(knotwise_shared SHARED $<TARGET_OBJECTS:knotwise_static>)
add_dependencies(knotwise_shared knotwise_static)
set_target_properties(knotwise_static PROPERTIES EXPORT_NAME static POSITION_INDEPENDENT_CODE ON)
set_target_properties(knotwise_shared PROPERTIES EXPORT_NAME knotwise LINKER_LANGUAGE C
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
foreach(library knotwise_static knotwise_shared)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME knotwise)
  foreach(folder ${PROJECT_SOURCE_DIR}/geom ${PROJECT_SOURCE_DIR}/io ${PROJECT_SOURCE_DIR}/analysis
                 ${PROJECT_BINARY_DIR})
    target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${folder}/include>)
  endforeach()
endforeach()
set(dependencies Threads::Threads ZLIB::ZLIB ${CMAKE_DL_LIBS} m)
target_link_libraries(knotwise_static PUBLIC ${dependencies})
target_link_libraries(knotwise_shared PRIVATE ${dependencies})
add_library(knotwise::knotwise ALIAS knotwise_shared)
add_library(knotwise::static ALIAS knotwise_static)

if(KNOTWISE_TOOLS)
  add_subdirectory(tools)
endif()
if(KNOTWISE_INSTALL)
  include(cmake/install.cmake)
endif()
if(KNOTWISE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tests/install)
  add_subdirectory(examples)
endif()
