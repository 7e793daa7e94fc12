# Answers find_package(Eigen), whose find module came with old ROS, from the system's Eigen 3.
find_path(EIGEN_INCLUDE_DIR Eigen/Core PATH_SUFFIXES eigen3)
if(NOT EIGEN_INCLUDE_DIR)
  set(Eigen_FOUND FALSE)
  set(Eigen_NOT_FOUND_MESSAGE "Eigen 3 is not installed. On Debian: apt-get install libeigen3-dev")
  return()
endif()

_tsbuild_remedy("find_package(Eigen) has no find module any more" "it finds Eigen 3")
set(EIGEN_FOUND TRUE)
foreach(_tsbuild_variable EIGEN_INCLUDE_DIRS Eigen_INCLUDE_DIRS Eigen_INCLUDE_DIR)
  set(${_tsbuild_variable} "${EIGEN_INCLUDE_DIR}")
endforeach()
