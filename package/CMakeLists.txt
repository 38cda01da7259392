add_library(winppd_package STATIC
  archive.cpp
  cabinet.cpp
  catalog.cpp
  container.cpp
  expand.cpp
  inf_file.cpp
  inf_models.cpp
  list_models.cpp
  member_index.cpp
  mspack_io.cpp
  package.cpp
  ppd_facts.cpp
  printer_models.cpp
  region.cpp)
target_link_libraries(winppd_package PUBLIC winppd_attrs PRIVATE LibArchive::LibArchive PkgConfig::MSPACK)
