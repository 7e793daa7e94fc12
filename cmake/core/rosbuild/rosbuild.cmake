# What a package includes as $ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake.
include(${CMAKE_CURRENT_LIST_DIR}/../../attach.cmake)
if(COMMAND rosbuild_init)
  return()
endif()

# Functions keep the policies in force where they are defined, whatever version the package asks for.
cmake_policy(PUSH)
cmake_policy(VERSION 3.10)
foreach(_tsbuild_family init packages flags targets machine messages downloads tests lisp own-toolchain)
  include(${TSBUILD_ROOT}/macros/${_tsbuild_family}.cmake)
endforeach()
include(${TSBUILD_ROOT}/catkin/variables.cmake)
include(${TSBUILD_ROOT}/catkin/commands.cmake)
include(${TSBUILD_ROOT}/legacy/old-macros.cmake)
include(${TSBUILD_ROOT}/legacy/implied-modules.cmake)
cmake_policy(POP)
_tsbuild_publish_tools()

# rosbuild's own policies. They reach a package that asks for CMake 2.6.2 or older, and the files that its macros include.
if(CMAKE_VERSION VERSION_LESS 4)
  cmake_policy(VERSION 2.4.6)
  foreach(_tsbuild_policy CMP0002 CMP0003 CMP0005 CMP0011)
    cmake_policy(SET ${_tsbuild_policy} OLD)
  endforeach()
else()
  cmake_policy(VERSION 3.10)
endif()
include(${TSBUILD_ROOT}/macros/including.cmake)
