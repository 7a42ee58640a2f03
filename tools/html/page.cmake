# Builds the pages of page/ into the command.
set(page_folder ${CMAKE_CURRENT_LIST_DIR}/page)
file(GLOB page_sources CONFIGURE_DEPENDS ${page_folder}/*)
add_custom_command(OUTPUT page_sources.c
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${page_folder} -DOUTPUT=page_sources.c
          -P ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
  DEPENDS ${page_sources} ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
  COMMENT "Embedding the HTML report")
target_sources(knotwise_tools PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page_sources.c)
