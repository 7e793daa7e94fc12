# Stands in for dynamic_reconfigure's cmake/cfgbuild.cmake, which generates as soon as it is included.
set_property(GLOBAL PROPERTY TSBUILD_GENERATE_cfg TRUE)

function(gencfg)
  include_directories("${TSBUILD_PACKAGE_DIR}/cfg/cpp")
endfunction()

function(add_generated_cfg)
  set_property(GLOBAL APPEND PROPERTY TSBUILD_GENERATED_cfg ${ARGN})
endfunction()

macro(get_cfgs variable)
  _tsbuild_list_definitions(${variable} cfg)
endmacro()
