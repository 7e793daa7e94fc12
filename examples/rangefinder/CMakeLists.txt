cmake_minimum_required(VERSION 2.4.6)
include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)
rosbuild_init()

set(EXECUTABLE_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/bin)
include_directories(${PROJECT_SOURCE_DIR}/Thirdparty)

# Build Thirdparty/median first.
rosbuild_add_executable(nearest src/nearest.cpp)
target_link_libraries(nearest ${PROJECT_SOURCE_DIR}/Thirdparty/median/lib/libmedian.so)

rosbuild_add_rostest(test/nearest.test)
