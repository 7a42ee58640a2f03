# The command, its manual and the benchmark. All of the command but main() is a library, which the
# tests link too.
file(GLOB_RECURSE tool_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER tool_sources EXCLUDE REGEX "^(main\\.c$|bench/|manual/)")
add_library(knotwise_tools STATIC ${tool_sources})
target_link_libraries(knotwise_tools PUBLIC knotwise_static)

add_executable(knotwise_command main.c)
target_link_libraries(knotwise_command PRIVATE knotwise_tools)
set_target_properties(knotwise_command PROPERTIES
  OUTPUT_NAME knotwise RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/bench/CMakeLists.txt)
  add_subdirectory(bench)
endif()
