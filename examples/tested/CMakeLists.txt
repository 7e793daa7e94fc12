cmake_minimum_required(VERSION 2.4.6)
include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)
rosbuild_init()

set(EXECUTABLE_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/bin)
set(LIBRARY_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/lib)

rosbuild_add_library(tested src/angles.cpp)

rosbuild_add_gtest(test_angles test/test_angles.cpp TIMEOUT 10)
target_link_libraries(test_angles tested)

rosbuild_add_pyunit(test/test_compass.py)
