# cmake -B build -DCMAKE_C_COMPILER=clang-22 -DCMAKE_BUILD_TYPE=Release
# Add -DCMAKE_INTERPROCEDURAL_OPTIMIZATION=ON for LTO, and -DOPTIONS=... for the plugin's options.
cmake_minimum_required(VERSION 3.20)
project(Grid C)
find_package(SymRange REQUIRED)

add_executable(grid main.c element.c)
symrange_enable(grid OPTIONS ${OPTIONS})
