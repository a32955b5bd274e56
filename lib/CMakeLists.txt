# The layers that know nothing of LLVM.
file(GLOB core_sources CONFIGURE_DEPENDS support/*.c flow/*.c domain/*.c)
add_library(symrange_core STATIC ${core_sources})
target_include_directories(symrange_core PUBLIC . "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(symrange_core PUBLIC m)

add_library(symrange_llvm_headers INTERFACE)
target_include_directories(symrange_llvm_headers SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_compile_options(symrange_llvm_headers INTERFACE
                       $<$<COMPILE_LANGUAGE:CXX>:-fno-rtti -fno-exceptions>)
target_compile_definitions(symrange_llvm_headers INTERFACE SYMRANGE_VERSION="${PROJECT_VERSION}")

# All the C++. It does little work, and LLVM's headers are slow to optimise.
set(SYMRANGE_GLUE "" CACHE FILEPATH "Another build's libsymrange_glue.a, to save compiling it")
set(glue "${SYMRANGE_GLUE}")
if(NOT glue)
  file(GLOB glue_sources CONFIGURE_DEPENDS bridge/*.cpp plugin/*.cpp)
  add_library(symrange_cxx STATIC ${glue_sources})
  target_compile_options(symrange_cxx PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1> -fno-lto -fplt)
  target_link_libraries(symrange_cxx PRIVATE symrange_llvm_headers symrange_core)

  set(glue "${CMAKE_CURRENT_BINARY_DIR}/libsymrange_glue.a")
  set(weaken "${PROJECT_SOURCE_DIR}/cmake/WeakenEagerSymbols.cmake")
  add_custom_command(OUTPUT "${glue}" DEPENDS symrange_cxx "${weaken}" VERBATIM
                     COMMAND "${CMAKE_COMMAND}" "-DTOOLS=${LLVM_TOOLS_BINARY_DIR}" "-DOUTPUT=${glue}"
                             "-DINPUT=$<TARGET_FILE:symrange_cxx>" -P "${weaken}")
endif()
add_custom_target(symrange_weaken DEPENDS "${glue}")
add_library(symrange_glue STATIC IMPORTED GLOBAL)
set_target_properties(symrange_glue PROPERTIES IMPORTED_LOCATION "${glue}"
                                               IMPORTED_LINK_INTERFACE_LANGUAGES CXX
                                               INTERFACE_LINK_LIBRARIES symrange_core)
add_dependencies(symrange_glue symrange_weaken)

# The layers on LLVM's C API. They take LLVM from whatever loads or links them.
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS ir/*.c analysis/*.c report/*.c transform/*.c)
add_library(symrange_engine STATIC ${engine_sources})
target_link_libraries(symrange_engine PUBLIC symrange_glue symrange_llvm_headers symrange_core)

file(GLOB plugin_sources CONFIGURE_DEPENDS plugin/*.c)
add_library(SymRange MODULE ${plugin_sources})
set_target_properties(SymRange PROPERTIES PREFIX "")
target_link_libraries(SymRange PRIVATE symrange_engine)
# Calls are bound late, so that a host of another version gets as far as the version check.
target_link_options(SymRange PRIVATE LINKER:--undefined=llvmGetPassPluginInfo LINKER:-z,lazy)

# The C API. Like the plugin, it takes LLVM from its client.
add_library(symrange_api SHARED api/api.c)
set_target_properties(symrange_api PROPERTIES OUTPUT_NAME symrange VERSION ${PROJECT_VERSION}
                                              SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(symrange_api PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_include_directories(symrange_api SYSTEM PUBLIC ${LLVM_INCLUDE_DIRS})
target_link_libraries(symrange_api PRIVATE symrange_engine)
target_link_options(symrange_api PRIVATE LINKER:--exclude-libs,ALL)
