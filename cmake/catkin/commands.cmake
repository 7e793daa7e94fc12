# The commands that catkin leaves behind. Its small helpers are here. The first call of any other loads catkin itself.

function(list_append_unique _tsbuild_list)
  foreach(_tsbuild_item ${ARGN})
    if(NOT _tsbuild_item IN_LIST ${_tsbuild_list})
      list(APPEND ${_tsbuild_list} "${_tsbuild_item}")
    endif()
  endforeach()
  set(${_tsbuild_list} "${${_tsbuild_list}}" PARENT_SCOPE)
endfunction()

function(list_append_deduplicate _tsbuild_list)
  set(_tsbuild_kept ${${_tsbuild_list}})
  list(REMOVE_ITEM _tsbuild_kept "" ${ARGN})
  set(${_tsbuild_list} ${_tsbuild_kept} ${ARGN} PARENT_SCOPE)
endfunction()

function(string_starts_with text start variable)
  string(FIND "${text}" "${start}" position)
  set(${variable} FALSE PARENT_SCOPE)
  if(position EQUAL 0)
    set(${variable} TRUE PARENT_SCOPE)
  endif()
endfunction()

function(assert _tsbuild_variable)
  if(NOT ${_tsbuild_variable})
    message(FATAL_ERROR "${_tsbuild_variable} must be true, and is \"${${_tsbuild_variable}}\".")
  endif()
endfunction()

function(assert_unset _tsbuild_variable)
  if(${_tsbuild_variable})
    message(FATAL_ERROR "${_tsbuild_variable} must not be true, and is \"${${_tsbuild_variable}}\".")
  endif()
endfunction()

function(assert_file_exists file what)
  if(NOT EXISTS "${file}")
    message(FATAL_ERROR "There is no file \"${file}\": ${what}")
  endif()
endfunction()

function(find_program_required _tsbuild_variable _tsbuild_program)
  find_program(${_tsbuild_variable} "${_tsbuild_program}" ${ARGN})
  if(NOT ${_tsbuild_variable})
    message(FATAL_ERROR "The program ${_tsbuild_program} is not installed.")
  endif()
endfunction()

function(safe_execute_process)
  execute_process(${ARGV} RESULT_VARIABLE failed)
  if(NOT failed EQUAL 0)
    list(JOIN ARGV " " command)
    message(FATAL_ERROR "execute_process(${command}) failed: ${failed}")
  endif()
endfunction()

function(debug_message level text)
  if(NOT level GREATER "0${CATKIN_LOG}")
    message(STATUS "${text}")
  endif()
endfunction()

# catkin's definition replaces the stand-in, so a second arrival here means that it has none.
macro(_tsbuild_load_catkin command)
  if(NOT _tsbuild_catkin_loaded)
    set(_tsbuild_catkin_loaded TRUE)
    find_package(catkin QUIET COMPONENTS genmsg)
  else()
    message(FATAL_ERROR "${command}() comes with catkin, which is not installed. "
      "On Debian: apt-get install catkin python3-genmsg")
  endif()
endmacro()

set(_tsbuild_code "")
foreach(_tsbuild_name
    add_message_files add_python_executable add_service_files atomic_configure_file catkin_add_env_hooks
    catkin_add_executable_with_gmock catkin_add_executable_with_gtest catkin_add_gmock catkin_add_gtest
    catkin_add_nosetests catkin_destinations catkin_download catkin_download_test_data catkin_doxygen
    catkin_filter_libraries_for_build_configuration catkin_install_python catkin_metapackage
    catkin_pack_libraries_with_build_configuration catkin_package catkin_package_xml catkin_python_setup
    catkin_replace_imported_library_targets catkin_run_tests_target catkin_unpack_libraries_with_build_configuration
    em_expand find_python_module generate_messages list_insert_in_workspace_order stamp)
  if(NOT COMMAND ${_tsbuild_name})
    string(APPEND _tsbuild_code "
      macro(${_tsbuild_name})
        _tsbuild_load_catkin(${_tsbuild_name})
        ${_tsbuild_name}(\${ARGV})
      endmacro()")
  endif()
endforeach()
_tsbuild_evaluate()
