# What a package includes as $ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake.
include(${CMAKE_CURRENT_LIST_DIR}/../../attach.cmake)
if(COMMAND rosbuild_init)
  return()
endif()

# Functions keep the policies in force where they are defined, whatever version the package asks for.
cmake_policy(PUSH)
cmake_policy(VERSION 3.10)
foreach(_tsbuild_family init packages flags targets machine messages downloads tests lisp)
  include(${TSBUILD_ROOT}/macros/${_tsbuild_family}.cmake)
endforeach()
include(${TSBUILD_ROOT}/legacy/old-macros.cmake)
include(${TSBUILD_ROOT}/legacy/implied-modules.cmake)
cmake_policy(POP)
