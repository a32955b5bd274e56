# Finds the newest supported LLVM, unless LLVM_DIR or SYMRANGE_LLVM_VERSION names one.
set(SYMRANGE_SUPPORTED_LLVM 22 19)
set(SYMRANGE_LLVM_VERSION "" CACHE STRING "Major version of LLVM to build for")

if(NOT LLVM_DIR)
  set(wanted ${SYMRANGE_SUPPORTED_LLVM})
  if(SYMRANGE_LLVM_VERSION)
    set(wanted ${SYMRANGE_LLVM_VERSION})
  endif()
  list(TRANSFORM wanted PREPEND llvm-config-)
  find_program(llvm_config NAMES ${wanted} llvm-config NO_CACHE)
  if(llvm_config)
    execute_process(COMMAND "${llvm_config}" --cmakedir OUTPUT_VARIABLE llvm_hint
                    OUTPUT_STRIP_TRAILING_WHITESPACE)
  endif()
endif()
find_package(LLVM CONFIG HINTS "${llvm_hint}")

if(NOT LLVM_FOUND OR NOT LLVM_VERSION_MAJOR IN_LIST SYMRANGE_SUPPORTED_LLVM)
  list(JOIN SYMRANGE_SUPPORTED_LLVM " or " supported)
  message(FATAL_ERROR "SymRange needs LLVM ${supported}, but found '${LLVM_PACKAGE_VERSION}'. "
                      "Install llvm-22-dev, or set LLVM_DIR.")
endif()
message(STATUS "Building for LLVM ${LLVM_PACKAGE_VERSION}")
