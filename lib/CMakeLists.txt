# The layers that know nothing of LLVM.
file(GLOB core_sources CONFIGURE_DEPENDS support/*.c flow/*.c domain/*.c)
add_library(symrange_core STATIC ${core_sources})
target_include_directories(symrange_core PUBLIC . "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(symrange_core PUBLIC m)
