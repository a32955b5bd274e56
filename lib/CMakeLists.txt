# The layers that know nothing of LLVM.
file(GLOB core_sources CONFIGURE_DEPENDS support/*.c flow/*.c domain/*.c)
add_library(symrange_core STATIC ${core_sources})
target_include_directories(symrange_core PUBLIC . "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(symrange_core PUBLIC m)

# The layers on LLVM's C API. They take LLVM from whatever loads or links them.
file(GLOB engine_sources CONFIGURE_DEPENDS
     bridge/*.cpp ir/*.c analysis/*.c report/*.c transform/*.c)
add_library(symrange_engine STATIC ${engine_sources})
target_include_directories(symrange_engine SYSTEM PUBLIC ${LLVM_INCLUDE_DIRS})
target_compile_options(symrange_engine PUBLIC $<$<COMPILE_LANGUAGE:CXX>:-fno-rtti -fno-exceptions>)
target_compile_definitions(symrange_engine PUBLIC SYMRANGE_VERSION="${PROJECT_VERSION}")
target_link_libraries(symrange_engine PUBLIC symrange_core)

file(GLOB plugin_sources CONFIGURE_DEPENDS plugin/*.c plugin/*.cpp)
add_library(SymRange MODULE ${plugin_sources})
set_target_properties(SymRange PROPERTIES PREFIX "")
target_link_libraries(SymRange PRIVATE symrange_engine)

# The C API. Like the plugin, it takes LLVM from its client.
add_library(symrange_api SHARED api/api.c)
set_target_properties(symrange_api PROPERTIES OUTPUT_NAME symrange VERSION ${PROJECT_VERSION}
                                              SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(symrange_api PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_include_directories(symrange_api SYSTEM PUBLIC ${LLVM_INCLUDE_DIRS})
target_link_libraries(symrange_api PRIVATE symrange_engine)
target_link_options(symrange_api PRIVATE LINKER:--exclude-libs,ALL)
