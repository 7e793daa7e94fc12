# rosbuild shipped a copy of this module for CMake 2.4.
include("${CMAKE_ROOT}/Modules/ProcessorCount.cmake")
