# The macros that include other people's CMake code. That code runs under the policies in force here, which are
# rosbuild's, so nothing in this file may need a newer one.

macro(rosbuild_init)
  set(ROSBUILD_init_called 1)
  if(NOT DEFINED ROSBUILD_DONT_REDEFINE_PROJECT)
    _tsbuild_name_project()
  endif()
  if(TSBUILD_DESCRIBED)
    # This CMakeLists was written from tsbuild.json, and lies outside the package folder.
    set(PROJECT_SOURCE_DIR "${TSBUILD_PACKAGE_DIR}")
  endif()
  set(_project "${PROJECT_NAME}")

  include(${TSBUILD_ROOT}/core/rosbuild/rosconfig.cmake)
  _tsbuild_apply_settings()
  _tsbuild_set_early_policies()
  _tsbuild_publish_catkin()

  if(NOT TARGET rosbuild_precompile)
    _tsbuild_add_special_targets()
    foreach(_tsbuild_plugin IN LISTS TSBUILD_PLUGINS)
      _tsbuild_built_file(_tsbuild_plugin "${_tsbuild_plugin}")
      include("${_tsbuild_plugin}")
    endforeach()
  endif()
endmacro()

macro(rosbuild_include package module)
  _tsbuild_find_module("${package}" "${module}")
  include("${_tsbuild_module_file}")
endmacro()
