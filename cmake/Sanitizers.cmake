# SYMRANGE_SANITIZE builds the C code under ASan and UBSan. It also sets SYMRANGE_SANITIZER_RUNTIME,
# the library that clang and opt must preload before they can load such a plugin.
option(SYMRANGE_SANITIZE "Build under AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
if(NOT SYMRANGE_SANITIZE)
  return()
endif()
if(NOT CMAKE_C_COMPILER_ID STREQUAL "GNU")
  message(FATAL_ERROR "SYMRANGE_SANITIZE needs GCC. Set CMAKE_C_COMPILER=gcc and CMAKE_CXX_COMPILER=g++.")
endif()

# Not the C++ glue: under ASan, LLVM's inline allocators poison memory that libLLVM then uses.
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
add_compile_options("$<$<COMPILE_LANGUAGE:C>:${sanitizers};-g;-fno-omit-frame-pointer>")
add_link_options(${sanitizers})
execute_process(COMMAND "${CMAKE_C_COMPILER}" -print-file-name=libasan.so
                OUTPUT_VARIABLE SYMRANGE_SANITIZER_RUNTIME OUTPUT_STRIP_TRAILING_WHITESPACE)
