# Joins a CMake project to tsbuild: loads what tsbuild knows about the package, and arranges for the model to be
# recorded. `tsbuild make` runs this from project(), so it also reaches packages that call no rosbuild macro.
if(COMMAND _tsbuild_finish)
  return()
endif()
if(CMAKE_VERSION VERSION_LESS 3.16)
  message(FATAL_ERROR "tsbuild needs CMake 3.16 or later, and this is ${CMAKE_VERSION}.")
endif()

cmake_policy(PUSH)
cmake_policy(VERSION 3.10)
set(TSBUILD_ROOT "${CMAKE_CURRENT_LIST_DIR}" CACHE INTERNAL "")
include("${TSBUILD_ROOT}/language.cmake")

if(NOT TSBUILD_DRIVEN)
  # Someone runs cmake by hand, so nobody has written the context yet.
  execute_process(
    COMMAND "${TSBUILD_ROOT}/bin/tsbuild" hook context "${CMAKE_BINARY_DIR}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    RESULT_VARIABLE _tsbuild_failed)
  if(_tsbuild_failed)
    message(FATAL_ERROR "tsbuild could not resolve this package: see its message above.")
  endif()
endif()
include("${CMAKE_BINARY_DIR}/tsbuild/context.cmake")
if(NOT TSBUILD_DRIVEN)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${TSBUILD_MANIFESTS})
endif()

if(NOT TSBUILD_STRICT AND NOT Eigen_DIR)
  # Consulted only when the package brings no FindEigen.cmake of its own.
  set(Eigen_DIR "${TSBUILD_ROOT}/legacy")
endif()
if(NOT TSBUILD_STRICT)
  # Consulted only by the CMake config of Boost 1.70 and later, which have no such component.
  set(boost_signals_DIR "${TSBUILD_ROOT}/legacy")
endif()

foreach(_tsbuild_family
    target-names custom-commands lenient-commands location early-policies old-targets build-folder declared-order
    whole-paths)
  include(${TSBUILD_ROOT}/legacy/${_tsbuild_family}.cmake)
endforeach()
include(${TSBUILD_ROOT}/precompiled/offer.cmake)
include(${TSBUILD_ROOT}/macros/record.cmake)
include(${TSBUILD_ROOT}/macros/finish.cmake)
if(TSBUILD_PROJECT_TYPE)
  include(${TSBUILD_ROOT}/catkin/project.cmake)
endif()
_tsbuild_call_at_end(_tsbuild_finish)
cmake_policy(POP)
