include(${CMAKE_CURRENT_LIST_DIR}/knotwise-shared.cmake)

# Only the static library needs the development files of its dependencies.
find_package(Threads QUIET)
find_package(ZLIB QUIET)
if(TARGET Threads::Threads AND TARGET ZLIB::ZLIB)
  include(${CMAKE_CURRENT_LIST_DIR}/knotwise-static.cmake)
endif()
