# Stands in for actionlib_msgs's cmake/actionbuild.cmake.

function(genaction)
  set_property(GLOBAL PROPERTY TSBUILD_GENERATE_action TRUE)
endfunction()

macro(get_actions variable)
  _tsbuild_list_definitions(${variable} action)
endmacro()
