# Questions about other packages and stacks.

# Answers from the index that tsbuild wrote. Each question is recorded, so that tsbuild configures again when its
# answer changes. The topics are those of src/cmake/answers.ts.
function(_tsbuild_ask variable topic name)
  _tsbuild_record(question topic ${topic} name "${name}")
  include("${CMAKE_BINARY_DIR}/tsbuild/answers.cmake")
  set(${variable} "" PARENT_SCOPE)
  list(FIND ${topic}_names "${name}" index)
  if(index GREATER -1)
    list(GET ${topic}_values ${index} answer)
    set(${variable} "${answer}" PARENT_SCOPE)
  endif()
endfunction()

function(rosbuild_find_ros_package name)
  _tsbuild_ask(folder package "${name}")
  set(${name}_PACKAGE_PATH ${folder} PARENT_SCOPE)
  if(name MATCHES "^(actionlib|actionlib_msgs|dynamic_reconfigure)$")
    include(${TSBUILD_ROOT}/legacy/redirect-include.cmake)
  endif()
endfunction()

function(rosbuild_find_ros_stack name)
  _tsbuild_ask(folder stack "${name}")
  set(${name}_STACK_PATH ${folder} PARENT_SCOPE)
endfunction()

function(rosbuild_get_stack_version variable stack)
  _tsbuild_ask(version version "${stack}")
  if(version STREQUAL "")
    message(FATAL_ERROR "The stack \"${stack}\" is not on the package path, or states no version. "
      "Give it one in its stack.xml, or with rosbuild_make_distribution().")
  endif()
  set(${variable} "${version}" PARENT_SCOPE)
endfunction()

function(rosbuild_get_package_version variable package)
  _tsbuild_ask(stack container "${package}")
  if(stack STREQUAL "")
    message(FATAL_ERROR "The package \"${package}\" is in no stack, so it has no version. "
      "Put a stack.xml in a folder above it.")
  endif()
  rosbuild_get_stack_version(version "${stack}")
  set(${variable} "${version}" PARENT_SCOPE)
endfunction()

# `tsbuild dist` reads the version from the call itself.
function(rosbuild_make_distribution)
  add_custom_target(package_source COMMAND "${TSBUILD_ROOT}/bin/tsbuild" dist
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
endfunction()

function(rosbuild_invoke_rospack package prefix name)
  execute_process(
    COMMAND "${TSBUILD_ROOT}/bin/rospack" ${ARGN} ${package}
    WORKING_DIRECTORY "${TSBUILD_PACKAGE_DIR}"
    OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE
    ERROR_VARIABLE complaint
    RESULT_VARIABLE failed)
  if(failed)
    list(JOIN ARGN " " arguments)
    message(FATAL_ERROR "rospack ${arguments} ${package} failed:\n${complaint}")
  endif()
  if(NOT EXISTS "${answer}")
    separate_arguments(answer)
  endif()
  set(${prefix}_${name} "${answer}" PARENT_SCOPE)
  if(NOT answer MATCHES "\n")
    set(${prefix}_${name} "${answer}" CACHE INTERNAL "")
  endif()
endfunction()

function(_tsbuild_find_module package module)
  if("${package}/${module}" MATCHES "^(dynamic_reconfigure/cfgbuild|actionlib(_msgs)?/actionbuild)$")
    set(_tsbuild_module_file "${TSBUILD_ROOT}/macros/${module}.cmake" PARENT_SCOPE)
    return()
  endif()
  list(FIND TSBUILD_MODULE_PACKAGES "${package}" index)
  if(index EQUAL -1)
    message(FATAL_ERROR "Cannot include ${module} from \"${package}\". This package must depend on it, and its "
      "manifest must export <rosbuild cmake_directory=\"...\"/>.")
  endif()
  list(GET TSBUILD_MODULE_FOLDERS ${index} folder)
  _tsbuild_built_file(file "${folder}/${module}.cmake")
  set(_tsbuild_module_file "${file}" PARENT_SCOPE)
  _tsbuild_reach_trees(folder TRUE)
  list_append_unique(CMAKE_MODULE_PATH ${folder})
  set(CMAKE_MODULE_PATH "${CMAKE_MODULE_PATH}" PARENT_SCOPE)
endfunction()
