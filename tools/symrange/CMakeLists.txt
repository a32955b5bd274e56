if(NOT TARGET LLVM)
  message(STATUS "No shared LLVM library: the symrange tool is off")
  return()
endif()

# The page is compiled in, so that the tool needs no file beside it.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.html)
file(READ page.html page HEX)
string(REGEX REPLACE "(..)" "0x\\1," page "${page}")
file(CONFIGURE OUTPUT page.inc CONTENT "${page}\n")

file(RELATIVE_PATH installed_libraries "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")

# The verifier is a library of its own, without the plugin's engine.
find_package(Threads REQUIRED)
file(GLOB verifier_sources CONFIGURE_DEPENDS verify/*.c verify/*.cpp)
add_library(symrange_verifier OBJECT ${verifier_sources})
target_compile_definitions(symrange_verifier PRIVATE _GNU_SOURCE)
target_compile_options(symrange_verifier PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-O0 -fno-lto>)
target_link_libraries(symrange_verifier PRIVATE symrange_llvm_headers symrange_core Threads::Threads)

file(GLOB sources CONFIGURE_DEPENDS *.c *.cpp)
add_executable(symrange_tool ${sources})
set_target_properties(symrange_tool PROPERTIES OUTPUT_NAME symrange INSTALL_RPATH_USE_LINK_PATH ON)
target_include_directories(symrange_tool PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(symrange_tool PRIVATE
                           SYMRANGE_INSTALLED_LIBRARIES="${installed_libraries}"
                           SYMRANGE_HOST="${LLVM_HOST_TRIPLE}"
                           SYMRANGE_LLVM_BIN="${LLVM_TOOLS_BINARY_DIR}")
target_link_libraries(symrange_tool PRIVATE symrange_verifier symrange_engine LLVM)
install(TARGETS symrange_tool)

# Cargo runs `cargo symrange` by this name.
set(cargo_link "${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/cargo-symrange")
add_custom_command(TARGET symrange_tool POST_BUILD VERBATIM
                   COMMAND "${CMAKE_COMMAND}" -E create_symlink symrange "${cargo_link}")
install(FILES "${cargo_link}" TYPE BIN)
