# symrange_enable(<target> [LTO] [OPTIONS <option>...])
#
# Compiles the target's C and C++ with the plugin. If the target uses LTO, or LTO is given, the link
# loads the plugin too. A static or object library hands that on to whatever links it.
include_guard(GLOBAL)
cmake_policy(VERSION 3.20)

function(symrange_enable target)
  cmake_parse_arguments(PARSE_ARGV 1 arg LTO "" OPTIONS)
  if(NOT TARGET "${target}")
    message(FATAL_ERROR "symrange_enable: '${target}' is not a target")
  elseif(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "symrange_enable: expected LTO or OPTIONS, not '${arg_UNPARSED_ARGUMENTS}'")
  endif()
  _symrange_check_compilers()

  # The key puts the plugin's content on the command line, so a new plugin rebuilds the target and
  # misses every cache.
  get_property(plugin GLOBAL PROPERTY SYMRANGE_PLUGIN)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${plugin}")
  file(SHA256 "${plugin}" hash)
  string(SUBSTRING "${hash}" 0 12 hash)
  math(EXPR key "0x${hash}")
  set(words ${arg_OPTIONS} cache-key=${key})
  string(REPLACE ";" "," options "-symrange-options=${words}")

  foreach(flag "-fplugin=${plugin}" "-fpass-plugin=${plugin}" "SHELL:-mllvm ${options}")
    target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:C,CXX>:${flag}>")
  endforeach()
  # LTO may be turned on further down, so look when the whole project has been read.
  cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY [[${CMAKE_SOURCE_DIR}]] CALL
                            _symrange_enable_link [[${target}]] ${arg_LTO} [[${options}]])")
endfunction()

function(_symrange_check_compilers)
  get_property(llvm GLOBAL PROPERTY SYMRANGE_LLVM_VERSION)
  foreach(language C CXX)
    set(compiler "${CMAKE_${language}_COMPILER_ID} ${CMAKE_${language}_COMPILER_VERSION}")
    if(CMAKE_${language}_COMPILER_LOADED AND NOT compiler MATCHES "^Clang ${llvm}\\.")
      message(FATAL_ERROR "symrange_enable: the plugin needs Clang ${llvm}, "
                          "but CMAKE_${language}_COMPILER is ${compiler}")
    endif()
  endforeach()
endfunction()

# The flags that the target is compiled and linked with, in any configuration, as one text.
# INTERPROCEDURAL_OPTIMIZATION counts as -flto.
function(_symrange_flags_of target result)
  get_target_property(directory ${target} SOURCE_DIR)
  string(TOUPPER ";_${CMAKE_BUILD_TYPE};${CMAKE_CONFIGURATION_TYPES}" suffixes)
  list(TRANSFORM suffixes REPLACE "^([^_])" "_\\1")
  set(flags "")
  foreach(suffix IN LISTS suffixes)
    foreach(kind C CXX EXE_LINKER SHARED_LINKER MODULE_LINKER)
      get_directory_property(more DIRECTORY "${directory}" DEFINITION CMAKE_${kind}_FLAGS${suffix})
      list(APPEND flags "${more}")
    endforeach()
    get_target_property(lto ${target} INTERPROCEDURAL_OPTIMIZATION${suffix})
    if(lto)
      list(APPEND flags -flto)
    endif()
  endforeach()

  set(prefix "")
  set(pending ${target})
  set(seen "")
  while(NOT "${pending}" STREQUAL "")
    list(POP_FRONT pending next)
    if(TARGET "${next}" AND NOT next IN_LIST seen)
      list(APPEND seen ${next})
      foreach(property COMPILE_FLAGS LINK_FLAGS COMPILE_OPTIONS LINK_OPTIONS LINK_LIBRARIES)
        get_property(more TARGET ${next} PROPERTY ${prefix}${property})
        list(APPEND flags "${more}")
      endforeach()
      list(APPEND pending ${more})
    endif()
    set(prefix INTERFACE_)
  endwhile()
  set(${result} "${flags}" PARENT_SCOPE)
endfunction()

function(_symrange_enable_link target lto options)
  _symrange_flags_of(${target} flags)
  if(NOT lto AND NOT flags MATCHES "-flto")
    return()
  endif()
  if(flags MATCHES "-fuse-ld=(bfd|gold|mold)")
    message(FATAL_ERROR "symrange_enable: with LTO the plugin needs lld, "
                        "but ${target} has ${CMAKE_MATCH_0}")
  endif()
  get_property(plugin GLOBAL PROPERTY SYMRANGE_PLUGIN)
  get_target_property(type ${target} TYPE)
  set(property LINK_OPTIONS)
  if(type MATCHES "STATIC|OBJECT")
    set(property INTERFACE_LINK_OPTIONS)
  endif()
  # lld reads -mllvm before it loads pass plugins, hence -load. -Wl would split at the commas.
  set_property(TARGET ${target} APPEND PROPERTY ${property}
               -fuse-ld=lld "SHELL:-Xlinker \"--load-pass-plugin=${plugin}\""
               "SHELL:-Xlinker \"-mllvm=-load=${plugin}\"" "SHELL:-Xlinker -mllvm=${options}")
endfunction()
