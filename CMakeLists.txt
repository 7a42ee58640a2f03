cmake_minimum_required(VERSION 3.18)
project(knotwise VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Reads IGES and STEP files and says where their geometry is not smooth")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(KNOTWISE_TOOLS "Build the command and the benchmark" ${top_level})
option(KNOTWISE_TESTS "Build the tests" OFF)
option(KNOTWISE_WERROR "Treat compiler warnings as errors" OFF)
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

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS geom/*.c io/*.c analysis/*.c)
add_library(knotwise_static STATIC ${library_sources})
set_target_properties(knotwise_static PROPERTIES OUTPUT_NAME knotwise POSITION_INDEPENDENT_CODE ON)
target_include_directories(knotwise_static PUBLIC geom/include io/include analysis/include .)
target_link_libraries(knotwise_static PUBLIC Threads::Threads ZLIB::ZLIB ${CMAKE_DL_LIBS} m)

if(KNOTWISE_TOOLS)
  add_subdirectory(tools)
endif()
if(KNOTWISE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
