# What cmake_language() does, for CMake 3.16 too.
if(COMMAND _tsbuild_evaluate)
  return()
endif()
cmake_policy(PUSH)
cmake_policy(VERSION 3.10)

# Runs the text of _tsbuild_code in the caller's scope.
macro(_tsbuild_evaluate)
  if(CMAKE_VERSION VERSION_LESS 3.18)
    string(MD5 _tsbuild_file "${_tsbuild_code}")
    set(_tsbuild_file "${CMAKE_BINARY_DIR}/CMakeFiles/tsbuild-code/${_tsbuild_file}.cmake")
    if(NOT EXISTS "${_tsbuild_file}")
      file(WRITE "${_tsbuild_file}" "${_tsbuild_code}")
    endif()
    include("${_tsbuild_file}")
  else()
    cmake_language(EVAL CODE "${_tsbuild_code}")
  endif()
endmacro()

# Has a command called after the last line of the top CMakeLists.
function(_tsbuild_call_at_end command)
  if(CMAKE_VERSION VERSION_LESS 3.19)
    set_property(GLOBAL APPEND_STRING PROPERTY TSBUILD_CODE_AT_END "${command}()\n")
    variable_watch(CMAKE_CURRENT_LIST_DIR _tsbuild_watch_for_end)
  else()
    cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY \"\${CMAKE_SOURCE_DIR}\" CALL ${command})")
  endif()
endfunction()

# On leaving a file, CMake gives the variable its earlier value, and only the top CMakeLists has none before it.
macro(_tsbuild_watch_for_end)
  if("${ARGV1}" STREQUAL "MODIFIED_ACCESS" AND CMAKE_CURRENT_LIST_DIR STREQUAL "")
    get_property(_tsbuild_code GLOBAL PROPERTY TSBUILD_CODE_AT_END)
    set_property(GLOBAL PROPERTY TSBUILD_CODE_AT_END "")
    _tsbuild_evaluate()
  endif()
endmacro()

cmake_policy(POP)
