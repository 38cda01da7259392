# libwinppd: the public interfaces over the static libraries that the programs link too.
add_library(winppd SHARED attrs/api/ppd.cpp attrs/api/settings.cpp attrs/api/c_interface.cpp)
add_library(winppd::winppd ALIAS winppd)
set_target_properties(winppd PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0
  LINK_DEPENDS "${PROJECT_SOURCE_DIR}/cmake/libwinppd.map")
target_link_options(winppd PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/libwinppd.map")
target_include_directories(winppd PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/attrs/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")

if(LIBPPD_FOUND)
  target_sources(winppd PRIVATE filter/filter_function.cpp)
  target_include_directories(winppd PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/filter/include>")
  target_link_libraries(winppd PRIVATE winppd_filter)
endif()
target_link_libraries(winppd PRIVATE winppd_attrs)
