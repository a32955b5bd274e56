cmake_minimum_required(VERSION 3.20)
project(SymRange VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "LLVM pass plugin that removes redundant run-time checks")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(SYMRANGE_WERROR "Treat compiler warnings as errors" OFF)
option(SYMRANGE_TESTS "Build the tests" ON)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
include(SelectLLVM)

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
# Float ranges are computed with the host's arithmetic, which must round each operation.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off)
if(SYMRANGE_WERROR)
  add_compile_options(-Werror)
endif()
include(Sanitizers)

add_subdirectory(lib)
add_subdirectory(tools/symrange)
include(Install)

if(SYMRANGE_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
