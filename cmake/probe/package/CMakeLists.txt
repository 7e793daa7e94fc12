# Tells `tsbuild doctor` what one find_package(${REQUEST}) comes to, with only CMake's modules and what is installed.
cmake_minimum_required(VERSION 3.10)
project(probe LANGUAGES C CXX)

if(NOT STRICT)
  # As in a build: see attach.cmake.
  function(_tsbuild_remedy)
  endfunction()
  set(Eigen_DIR "${CMAKE_CURRENT_LIST_DIR}/../../legacy")
  set(boost_signals_DIR "${Eigen_DIR}")
endif()

get_cmake_property(_tsbuild_before VARIABLES)
file(WRITE "${CMAKE_BINARY_DIR}/began" "")
find_package(${REQUEST})
get_cmake_property(_tsbuild_names VARIABLES)
list(REMOVE_ITEM _tsbuild_names ${_tsbuild_before})
list(FILTER _tsbuild_names EXCLUDE REGEX "^(_|CMAKE_)")

string(ASCII 31 _tsbuild_separator)
foreach(_tsbuild_name IN LISTS _tsbuild_names)
  string(APPEND _tsbuild_text "${_tsbuild_name}=${${_tsbuild_name}}${_tsbuild_separator}")
endforeach()
get_directory_property(_tsbuild_folders INCLUDE_DIRECTORIES)
string(APPEND _tsbuild_text "TSBUILD_ADDED_MODULES=${CMAKE_MODULE_PATH}${_tsbuild_separator}")
file(WRITE "${CMAKE_BINARY_DIR}/variables" "${_tsbuild_text}TSBUILD_ADDED_FOLDERS=${_tsbuild_folders}")
