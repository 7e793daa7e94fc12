# Python tests, rostests and launch file checks for CTest.
#
#   ros_add_pyunit(<file> [TIMEOUT <seconds>])
#   ros_add_rostest(<launch file>)
#   ros_add_launch_check(<launch file or folder> [<NAME>=<value>...])
include("${CMAKE_CURRENT_LIST_DIR}/RosPython.cmake")

set(PYUNIT_RUNNER "${CMAKE_CURRENT_LIST_DIR}/run_pyunit.py")
set(ROS_TEST_RESULTS_DIR "${PROJECT_BINARY_DIR}/test_results")

# roslaunch looks for a package's programs in lib/<package> of a prefix that has a .catkin file.
set(ROS_TEST_PREFIX "${PROJECT_BINARY_DIR}/test_prefix")
file(MAKE_DIRECTORY "${ROS_TEST_PREFIX}/bin" "${ROS_TEST_PREFIX}/lib")
file(TOUCH "${ROS_TEST_PREFIX}/.catkin")
file(CREATE_LINK "${PROJECT_BINARY_DIR}/bin" "${ROS_TEST_PREFIX}/lib/${PROJECT_NAME}" SYMBOLIC)
# Older scripts ask for plain "python".
file(CREATE_LINK "${PYTHON_EXECUTABLE}" "${ROS_TEST_PREFIX}/bin/python" SYMBOLIC)

function(_ros_add_test kind file)
  cmake_parse_arguments(ARG "" "" "COMMAND;ENVIRONMENT" ${ARGN})
  file(RELATIVE_PATH name "${PROJECT_SOURCE_DIR}" "${file}")
  string(JOIN _ name ${kind} "${name}" ${ARG_ENVIRONMENT})
  string(MAKE_C_IDENTIFIER "${name}" name)
  list(TRANSFORM ARG_COMMAND REPLACE "<RESULTS>" "${ROS_TEST_RESULTS_DIR}/${PROJECT_NAME}/${name}.xml")
  list(JOIN ROS_PREFIXES ":" prefixes)
  list(JOIN ROS_PREFIXES "/share:" shares)
  get_filename_component(python_folder "${PYTHON_EXECUTABLE}" DIRECTORY)
  add_test(NAME ${name} COMMAND "${PYTHON_EXECUTABLE}" ${ARG_COMMAND} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_property(TEST ${name} PROPERTY ENVIRONMENT
    "PATH=${ROS_TEST_PREFIX}/bin:${python_folder}:$ENV{PATH}"
    "PYTHONPATH=${ROS_PYTHONPATH}"
    "CMAKE_PREFIX_PATH=${ROS_TEST_PREFIX}:${prefixes}"
    "ROS_PACKAGE_PATH=${PROJECT_SOURCE_DIR}:${shares}/share"
    "ROS_TEST_RESULTS_DIR=${ROS_TEST_RESULTS_DIR}"
    ${ARG_ENVIRONMENT}
  )
endfunction()

function(ros_add_pyunit file)
  cmake_parse_arguments(ARG "" "TIMEOUT" "" ${ARGN})
  get_filename_component(file "${file}" ABSOLUTE)
  _ros_add_test(pyunit "${file}" COMMAND "${PYUNIT_RUNNER}" "${file}" <RESULTS> ${ARG_TIMEOUT})
endfunction()

function(ros_add_rostest file)
  find_program(ROSTEST_EXECUTABLE rostest)
  get_filename_component(file "${file}" ABSOLUTE)
  _ros_add_test(rostest "${file}"
    COMMAND "${ROSTEST_EXECUTABLE}" "--pkgdir=${PROJECT_SOURCE_DIR}" "--package=${PROJECT_NAME}" "${file}"
  )
endfunction()

function(ros_add_launch_check file)
  find_file(ROSLAUNCH_CHECK share/roslaunch/scripts/roslaunch-check PATHS ${ROS_PREFIXES})
  get_filename_component(file "${file}" ABSOLUTE)
  _ros_add_test(roslaunch_check "${file}" COMMAND "${ROSLAUNCH_CHECK}" -o <RESULTS> "${file}" ENVIRONMENT ${ARGN})
endfunction()
