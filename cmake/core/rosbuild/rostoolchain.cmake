# For scripts that pass this path as CMAKE_TOOLCHAIN_FILE: it leads on to the user's own rostoolchain.cmake.
if(DEFINED ENV{TSBUILD_USER_ROS_ROOT})
  include("$ENV{TSBUILD_USER_ROS_ROOT}/rostoolchain.cmake" OPTIONAL)
endif()
