# Old CMake allowed target names such as test/utest, and one name twice. Such a target gets a legal name, keeps its
# file's name, and the commands that take targets learn to translate. Redefining a command leaves the original under
# its name with an underscore in front.

function(_tsbuild_real_name variable name)
  get_property(real GLOBAL PROPERTY "TSBUILD_TARGET_${name}")
  if(NOT real)
    set(real "${name}")
  endif()
  set(${variable} "${real}" PARENT_SCOPE)
endfunction()

# Calls `command` with the calling function's `count` arguments exactly as they stand in ARGV0, ARGV1 and so on,
# empty ones and semicolons included. What <command>_before_N holds goes in front of argument N.
macro(_tsbuild_forward command count)
  _tsbuild_forwarding_code(${command} ${count})
  cmake_language(EVAL CODE "${_tsbuild_code}")
endmacro()

macro(_tsbuild_forwarding_code command count)
  set(_tsbuild_code "${command}(")
  foreach(_tsbuild_index RANGE ${count})
    if(_tsbuild_index LESS ${count})
      string(APPEND _tsbuild_code " \${${command}_before_${_tsbuild_index}} \"\${ARGV${_tsbuild_index}}\"")
    endif()
  endforeach()
  string(APPEND _tsbuild_code ")")
endmacro()

# Sets `variable` to a legal name that no target has yet.
function(_tsbuild_free_name variable name)
  string(REGEX REPLACE "[^A-Za-z0-9_.+-]" "." free "${name}")
  while(TARGET "${free}" OR free MATCHES "^(all|clean|help|install)$")
    string(APPEND free "+")
  endwhile()
  set(${variable} "${free}" PARENT_SCOPE)
endfunction()

function(_tsbuild_rename name real)
  set_property(GLOBAL PROPERTY "TSBUILD_TARGET_${name}" "${real}")
  if(COMMAND _set_target_properties)
    return()
  endif()
  foreach(command set_target_properties set_property install target_sources
      target_include_directories target_compile_definitions target_compile_options target_compile_features)
    cmake_language(EVAL CODE "
      function(${command})
        _tsbuild_translate_targets(\${ARGC})
        _tsbuild_forward(_${command} \${ARGC})
      endfunction()")
  endforeach()
endfunction()

# In each of those commands the targets come first, or follow TARGET or TARGETS, and run up to the next keyword.
macro(_tsbuild_translate_targets count)
  set(_tsbuild_index 0)
  while(_tsbuild_index LESS ${count})
    set(_tsbuild_word "${ARGV${_tsbuild_index}}")
    if(_tsbuild_word MATCHES "^[A-Z_]+$" AND NOT _tsbuild_word MATCHES "^TARGETS?$")
      break()
    endif()
    _tsbuild_real_name(ARGV${_tsbuild_index} "${_tsbuild_word}")
    math(EXPR _tsbuild_index "${_tsbuild_index} + 1")
  endwhile()
endmacro()

function(_tsbuild_add_binary command name)
  if(ARGC GREATER 2 AND ARGN MATCHES "(^|;)(IMPORTED|ALIAS|INTERFACE)(;|$)")
    cmake_language(CALL ${command} "${name}" ${ARGN})
    return()
  endif()
  _tsbuild_real_name(earlier "${name}")
  if(TARGET "${earlier}")
    get_property(folder TARGET "${earlier}" PROPERTY SOURCE_DIR)
    get_property(type TARGET "${earlier}" PROPERTY TYPE)
    if(folder STREQUAL CMAKE_CURRENT_SOURCE_DIR AND "${command} ${type}" MATCHES "executable EXECUTABLE|library .*_LIBRARY")
      # Old CMake added the sources of a second declaration to the first.
      list(FILTER ARGN EXCLUDE REGEX "^(SHARED|STATIC|MODULE|EXCLUDE_FROM_ALL|WIN32|MACOSX_BUNDLE)$")
      set_property(TARGET "${earlier}" APPEND PROPERTY SOURCES ${ARGN})
      return()
    endif()
  endif()
  _tsbuild_free_name(real "${name}")
  cmake_language(CALL ${command} "${real}" ${ARGN})
  if(NOT real STREQUAL name)
    _tsbuild_rename("${name}" "${real}")
    set_target_properties(${real} PROPERTIES OUTPUT_NAME "${name}" TSBUILD_NAME "${name}")
  endif()
endfunction()

function(add_executable name)
  _tsbuild_add_binary(_add_executable "${name}" ${ARGN})
endfunction()

function(add_library name)
  _tsbuild_add_binary(_add_library "${name}" ${ARGN})
endfunction()
