# The command, its manual and the benchmark. All of the command but main() is a library, which the
# tests link too.
file(GLOB_RECURSE tool_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER tool_sources EXCLUDE REGEX "^(main\\.c$|bench/|manual/)")
add_library(knotwise_tools STATIC ${tool_sources})
target_link_libraries(knotwise_tools PUBLIC knotwise_static)
include(html/page.cmake)

# Loading a shared library takes as long as reading a small model, so an archive is taken first.
function(link_tool_library name header)
  find_path(KNOTWISE_${name}_HEADERS ${header} REQUIRED)
  find_library(KNOTWISE_${name}_LIBRARY NAMES lib${name}.a ${name} REQUIRED)
  target_include_directories(knotwise_tools SYSTEM PUBLIC ${KNOTWISE_${name}_HEADERS})
  target_link_libraries(knotwise_tools PUBLIC ${KNOTWISE_${name}_LIBRARY})
endfunction()
link_tool_library(jansson jansson.h)
link_tool_library(inih ini.h)
link_tool_library(md sha2.h)
link_tool_library(png png.h)
target_link_libraries(knotwise_tools PUBLIC ZLIB::ZLIB m)

add_executable(knotwise_command main.c)
target_link_libraries(knotwise_command PRIVATE knotwise_tools)
set_target_properties(knotwise_command PROPERTIES
  OUTPUT_NAME knotwise RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The man page and the completion scripts, from the command's own tables.
file(GLOB manual_sources CONFIGURE_DEPENDS manual/*.c)
add_executable(knotwise_manual ${manual_sources})
target_link_libraries(knotwise_manual PRIVATE knotwise_tools)
set(manual ${PROJECT_BINARY_DIR}/manual)
set(manual_files ${manual}/knotwise.1 ${manual}/knotwise.bash ${manual}/_knotwise
                 ${manual}/knotwise.fish)
add_custom_command(OUTPUT ${manual_files} DEPENDS knotwise_manual
  COMMAND ${CMAKE_COMMAND} -E make_directory ${manual}
  COMMAND knotwise_manual ${manual})
add_custom_target(knotwise_manual_files ALL DEPENDS ${manual_files})

include(GNUInstallDirs)
install(FILES ${manual}/knotwise.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${manual}/knotwise.bash RENAME knotwise
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${manual}/_knotwise DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
install(FILES ${manual}/knotwise.fish
        DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
install(PROGRAMS cluster/check-parallel.sh cluster/check-slurm.sh cluster/shards.sh
        DESTINATION ${CMAKE_INSTALL_DATADIR}/knotwise)

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/bench/CMakeLists.txt)
  add_subdirectory(bench)
endif()
