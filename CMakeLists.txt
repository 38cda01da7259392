cmake_minimum_required(VERSION 3.22)
project(winppd VERSION 0.5.0 LANGUAGES C CXX
  DESCRIPTION "Read a PPD as Windows' PostScript driver does")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

option(WINPPD_TESTS "Build the tests and the benchmark's helper" OFF)
option(WINPPD_FUZZ "Link the fuzz targets with libFuzzer (needs Clang)" OFF)
option(WINPPD_STATIC_RUNTIME "Link libstdc++ and fmt into the filter, which then starts faster" OFF)
option(WINPPD_WERROR "Make compiler warnings errors" OFF)
set(WINPPD_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(attrs)
add_subdirectory(filter)
add_subdirectory(package)
add_subdirectory(parity)
add_subdirectory(queue)
add_subdirectory(cli)
include(cmake/SharedLibrary.cmake)
include(cmake/Install.cmake)

if(WINPPD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
