# Builds the examples against an installed winppd.
cmake_minimum_required(VERSION 3.22)
project(winppd_examples C CXX)
set(CMAKE_CXX_STANDARD 20)

find_package(winppd 0.1 REQUIRED)

add_executable(wait_timeout wait_timeout.c)
target_link_libraries(wait_timeout PRIVATE winppd::winppd)

add_executable(page_sizes page_sizes.cpp)
target_link_libraries(page_sizes PRIVATE winppd::winppd)
