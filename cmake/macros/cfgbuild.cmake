# Stands in for dynamic_reconfigure's cmake/cfgbuild.cmake, which generates as soon as it is included.
set_property(GLOBAL PROPERTY TSBUILD_GENERATE_cfg TRUE)

# Packages make their targets wait for these.
foreach(_tsbuild_name rospack_gencfg rospack_gencfg_real ROSBUILD_gencfg_cpp)
  if(NOT TARGET ${_tsbuild_name})
    _add_custom_target(${_tsbuild_name})
    add_dependencies(${_tsbuild_name} tsbuild_generate)
  endif()
endforeach()

function(gencfg)
  include_directories("${TSBUILD_PACKAGE_DIR}/cfg/cpp")
endfunction()

function(add_generated_cfg)
  set_property(GLOBAL APPEND PROPERTY TSBUILD_GENERATED_cfg ${ARGN})
endfunction()

macro(get_cfgs variable)
  _tsbuild_list_definitions(${variable} cfg)
endmacro()
