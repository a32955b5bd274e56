# The example client of the C API, built against an installed SymRange.
cmake_minimum_required(VERSION 3.20)
project(Comparisons C)
find_package(SymRange REQUIRED)

add_executable(comparisons comparisons.c)
target_link_libraries(comparisons PRIVATE SymRange::API)
