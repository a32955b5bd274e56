# Programs that link LLVM themselves. The lit tests under api and ranges run them.
if(NOT TARGET LLVM)
  message(STATUS "No shared LLVM library: the tests of the C API are off")
  return()
endif()

function(add_program name source library)
  add_executable(symrange-${name} ${source})
  target_link_libraries(symrange-${name} PRIVATE ${library} LLVM)
  set_target_properties(symrange-${name} PROPERTIES
                        RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
endfunction()
add_program(example "${PROJECT_SOURCE_DIR}/examples/comparisons.c" symrange_api)
add_program(api-test api_test.c symrange_api)
add_program(demand demand.c symrange_engine)

add_test(NAME api COMMAND symrange-api-test "${CMAKE_CURRENT_SOURCE_DIR}/../api/Inputs/client.ll")
set_tests_properties(api PROPERTIES LABELS unit)
