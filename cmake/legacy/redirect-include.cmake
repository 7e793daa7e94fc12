# Packages include two helper files by their path in another package. The installed copies no longer work, so from
# here on include() takes ours instead.
if(COMMAND _include)
  return()
endif()

# What the macro includes gets the policies in force here, so these must be the package's.
cmake_policy(PUSH)
if(CMAKE_MINIMUM_REQUIRED_VERSION VERSION_GREATER 2.8.4)
  cmake_policy(VERSION ${CMAKE_MINIMUM_REQUIRED_VERSION})
elseif(CMAKE_VERSION VERSION_LESS 4)
  cmake_policy(VERSION 2.8.4)
endif()
_tsbuild_set_early_policies()
macro(include file)
  _tsbuild_redirect("${file}")
  _include("${_tsbuild_included}" ${ARGN})
endmacro()
cmake_policy(POP)

function(_tsbuild_redirect file)
  if(file MATCHES "/(actionlib|actionlib_msgs|dynamic_reconfigure)/+cmake/+(actionbuild|cfgbuild)\\.cmake$")
    set(file "${TSBUILD_ROOT}/macros/${CMAKE_MATCH_2}.cmake")
  endif()
  set(_tsbuild_included "${file}" PARENT_SCOPE)
endfunction()
