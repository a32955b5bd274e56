# Each test has a label, for `ctest -L`. docs/testing.md lists them.
add_subdirectory(unit)
add_subdirectory(fuzz)
add_subdirectory(programs)
set_property(DIRECTORY fuzz PROPERTY LABELS fuzz)

find_package(Python3 3.10 COMPONENTS Interpreter)
if(NOT Python3_FOUND OR NOT EXISTS "${LLVM_TOOLS_BINARY_DIR}/clang")
  message(STATUS "No Python 3.10 or no clang-${LLVM_VERSION_MAJOR}: the lit tests and cases are off")
  return()
endif()
set(plugin "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/SymRange.so")

function(add_cases_test name)
  add_test(NAME cases-${name}
           COMMAND Python3::Interpreter "${PROJECT_SOURCE_DIR}/utils/cases" --plugin "${plugin}"
                   --llvm-bin "${LLVM_TOOLS_BINARY_DIR}" --cache "${CMAKE_CURRENT_BINARY_DIR}/cases"
                   ${ARGN})
  set_tests_properties(cases-${name} PROPERTIES LABELS cases)
endfunction()

if(SYMRANGE_SANITIZE)
  add_cases_test(sanitized --sound-only --every 5 --preload "${SYMRANGE_SANITIZER_RUNTIME}")
  return()
endif()

add_cases_test(keep keep)
add_cases_test(near near)
# What is proved depends on the IR that LLVM hands over, and unproved.txt is LLVM 22's list.
if(LLVM_VERSION_MAJOR EQUAL 22)
  find_program(SYMRANGE_Z3 z3)
  if(SYMRANGE_Z3 AND TARGET symrange_tool)
    set(verify --verify)
  else()
    message(STATUS "No z3 or no symrange tool: the prove cases' certificates are not verified")
  endif()
  add_cases_test(prove prove ${verify})
  add_cases_test(branches --branches prove)
  add_cases_test(near-branches --branches near --every 4)
else()
  add_cases_test(share --sound-only --every 5)
endif()
add_cases_test(budget-0 --sound-only --every 7 --options budget=0)
add_cases_test(budget-1 --sound-only --every 4 --options budget=1)
add_cases_test(stable --stable --every 6)

add_test(NAME utils COMMAND Python3::Interpreter -m unittest discover
                            -s "${CMAKE_CURRENT_SOURCE_DIR}/utils")
set_tests_properties(utils PROPERTIES LABELS utils
                     ENVIRONMENT "PYTHONPATH=${PROJECT_SOURCE_DIR}/utils")

foreach(tool ccache dpkg-deb ld.lld make ninja pkg-config)
  find_program(found_${tool} ${tool} HINTS "${LLVM_TOOLS_BINARY_DIR}" NO_CACHE)
  if(NOT found_${tool})
    list(APPEND missing_tools ${tool})
  endif()
endforeach()
if(missing_tools)
  list(JOIN missing_tools ", " missing_tools)
  message(STATUS "No ${missing_tools}: the test of the package is off")
elseif(TARGET symrange_tool)
  add_test(NAME package COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/package/from-deb" "${PROJECT_BINARY_DIR}")
  set_tests_properties(package PROPERTIES LABELS package)
endif()

find_program(SYMRANGE_LIT NAMES lit lit.py llvm-lit NAMES_PER_DIR
             HINTS "${LLVM_TOOLS_BINARY_DIR}" "${LLVM_TOOLS_BINARY_DIR}/../build/utils/lit")
if(NOT SYMRANGE_LIT OR NOT EXISTS "${LLVM_TOOLS_BINARY_DIR}/FileCheck")
  message(STATUS "No lit or no FileCheck (llvm-${LLVM_VERSION_MAJOR}-tools): the lit tests are off")
  return()
endif()
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
add_test(NAME lit COMMAND Python3::Interpreter "${SYMRANGE_LIT}" -sv "${CMAKE_CURRENT_BINARY_DIR}")
set_tests_properties(lit PROPERTIES LABELS lit)
