# Packages include two helper files by their path in another package. The installed copies no longer work, so from
# here on include() takes ours instead.
if(COMMAND _include)
  return()
endif()

macro(include file)
  if("${file}" MATCHES "/(actionlib|actionlib_msgs|dynamic_reconfigure)/+cmake/+(actionbuild|cfgbuild)\\.cmake$")
    _include("${TSBUILD_ROOT}/macros/${CMAKE_MATCH_2}.cmake")
  else()
    _include("${file}" ${ARGN})
  endif()
endmacro()
