# symrange-fuzz, and the quick share of its work that CTest runs. See docs/fuzzing.md.
if(NOT TARGET LLVM)
  message(STATUS "No shared LLVM library: the fuzzer is off")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c *.cpp generate/*.c run/*.c)
add_executable(symrange-fuzz ${sources})
target_include_directories(symrange-fuzz PRIVATE .)
target_include_directories(symrange-fuzz SYSTEM PRIVATE ${LLVM_INCLUDE_DIRS})
target_compile_definitions(symrange-fuzz PRIVATE
                           FZ_PLUGIN="${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/SymRange.so"
                           FZ_LLVM_REDUCE="${LLVM_TOOLS_BINARY_DIR}/llvm-reduce")
# The glue is a few calls into LLVM, and its headers are slow to optimise.
set_source_files_properties(Glue.cpp PROPERTIES COMPILE_OPTIONS "-fno-rtti;-O0")
target_link_libraries(symrange-fuzz PRIVATE symrange_core LLVM)

set(findings "--findings=${CMAKE_CURRENT_BINARY_DIR}/findings")

# The fuzzer itself. The interpreter agrees with machine code, and LLVM's passes raise no alarm.
add_test(NAME fuzz-self-jit COMMAND symrange-fuzz --plugin= --pipeline=verify --count=500 ${findings})
add_test(NAME fuzz-self-llvm
         COMMAND symrange-fuzz --plugin= --count=500 --jit=0 ${findings}
                 "--pipeline=function(correlated-propagation,constraint-elimination)")
add_test(NAME fuzz-self-poison COMMAND symrange-fuzz --plugin= --pipeline=verify
                                       "${CMAKE_CURRENT_SOURCE_DIR}/Inputs/poison.ll")
set_tests_properties(fuzz-self-poison PROPERTIES PASS_REGULAR_EXPRESSION
                     "passed: 110 inputs compared, 21 left out, 8 checks fired")

add_test(NAME fuzz-self-outside COMMAND symrange-fuzz --plugin= --pipeline=verify
                                        "${CMAKE_CURRENT_SOURCE_DIR}/Inputs/outside.ll")
set_tests_properties(fuzz-self-outside PROPERTIES PASS_REGULAR_EXPRESSION
                     "passed: 30 inputs compared, 14 left out, 4 checks fired")
add_test(NAME fuzz-self-look-ahead COMMAND symrange-fuzz --plugin= --pipeline=planted-peek
                                           --family=lengths --count=50 ${findings})

# Further arguments are flags.
function(add_planted_test fault reduce expected)
  add_test(NAME fuzz-planted-${fault}
           COMMAND symrange-fuzz --plugin= --pipeline=planted-${fault} --count=200 --max-failures=1
                   --family=general --reduce=${reduce} ${findings}-${fault} ${ARGN})
  set_tests_properties(fuzz-planted-${fault} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()
add_planted_test(check 1 "FAILED .differs.: --seed=[0-9]+ --count=1 .*reduced:.*before: (fails|traps|throws)")
add_planted_test(flag 0 "FAILED .new-ub.")
add_planted_test(freeze 0 "FAILED .new-ub.")
add_test(NAME fuzz-planted-trust COMMAND symrange-fuzz --plugin= --pipeline=planted-trust
                                         "${CMAKE_CURRENT_SOURCE_DIR}/Inputs/frozen.ll")
set_tests_properties(fuzz-planted-trust PROPERTIES PASS_REGULAR_EXPRESSION "^differs.*poison")
add_planted_test(store 0 "FAILED .(differs|new-ub).")
add_planted_test(overrun 0 "FAILED .new-ub.*out of bounds" --family=values)
add_planted_test(division 0 "FAILED .new-symbol.*needs:  __udivdi3" --target=i686-unknown-linux-gnu)

add_dependencies(symrange-fuzz SymRange)

# `busy` names the figure of the summary that is zero if the pass did nothing. Further
# arguments are flags.
function(add_fuzz_test name pipeline seed count busy)
  if(SYMRANGE_SANITIZE)
    math(EXPR count "${count} / 8")
  endif()
  add_test(NAME fuzz-${name} COMMAND symrange-fuzz "--pipeline=${pipeline}" --seed=${seed}
                                     --count=${count} --jit=25 --reduce=0 ${findings} ${ARGN})
  set_tests_properties(fuzz-${name} PROPERTIES FAIL_REGULAR_EXPRESSION "(${busy}|checks fired): 0\n")
endfunction()
add_test(NAME fuzz-frozen COMMAND symrange-fuzz --pipeline=symrange
                                  "${CMAKE_CURRENT_SOURCE_DIR}/Inputs/frozen.ll")
add_fuzz_test(symrange "function(symrange)" 0 5000 "checks removed")
add_fuzz_test(ipo "symrange-ipo" 10000 2400 "checks removed")
add_fuzz_test(version "function(symrange-version)" 20000 2400 "loops versioned")
add_fuzz_test(lengths "function(symrange-version)" 60000 400 "cases versioned" --family=lengths)
add_fuzz_test(events "function(symrange-version)" 70000 400 "cases versioned" --family=events)
add_fuzz_test(values "function(symrange-version)" 80000 200 "cases versioned" --family=values)
add_fuzz_test(peel "function(symrange-peel)" 110000 1200 "checks removed" --family=general)
add_fuzz_test(screen "function(symrange-align,symrange-screen)" 90000 400 "instructions added"
              --family=addresses)
add_fuzz_test(addresses "function(symrange,symrange-version)" 91000 300 "cases versioned"
              --family=addresses)
add_fuzz_test(audit "function(symrange-audit)" 30000 800 "instructions added")
add_fuzz_test(essa "function(symrange-essa)" 40000 400 "instructions added")
add_fuzz_test(O2 "default<O2>" 50000 800 "cases passed")

find_package(Python3 3.10 COMPONENTS Interpreter)
if(Python3_FOUND AND EXISTS "${LLVM_TOOLS_BINARY_DIR}/clang" AND NOT SYMRANGE_SANITIZE)
  add_test(NAME fuzz-others
           COMMAND Python3::Interpreter "${PROJECT_SOURCE_DIR}/utils/fuzz" --cross 200 --csmith 8 --stress 80
                   --jobs 1 --plugin "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/SymRange.so"
                   --llvm-bin "${LLVM_TOOLS_BINARY_DIR}" ${findings})
endif()
