# The ROS_BUILD_* settings. What is set before rosbuild_init() beats the defaults, and a rosconfig.cmake beats both.
foreach(_tsbuild_folder IN LISTS TSBUILD_CONFIG_FOLDERS)
  include("${_tsbuild_folder}/rosconfig.cmake" OPTIONAL)
endforeach()

_tsbuild_default(ROS_BUILD_TYPE RelWithDebInfo)
_tsbuild_default(ROS_BUILD_STATIC_EXES false)
_tsbuild_default(ROS_BUILD_SHARED_LIBS true)
_tsbuild_default(ROS_BUILD_STATIC_LIBS false)
_tsbuild_default(ROS_COMPILE_FLAGS "-W -Wall -Wno-unused-parameter -fno-strict-aliasing -pthread")
_tsbuild_default(ROS_LINK_FLAGS "-pthread")
_tsbuild_default(ROS_LINK_LIBS "")
