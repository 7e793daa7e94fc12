set(PYUNIT_RUNNER "${CMAKE_CURRENT_LIST_DIR}/run_pyunit.py")

# catkin_add_pyunit(<file> [TIMEOUT <seconds>])
#
# Adds a file of unittest cases to run_tests. catkin's own way needs nose, and skips the tests without it.
function(catkin_add_pyunit file)
  cmake_parse_arguments(ARG "" "TIMEOUT" "" ${ARGN})
  get_filename_component(path "${file}" ABSOLUTE)
  file(RELATIVE_PATH name "${PROJECT_SOURCE_DIR}" "${path}")
  string(MAKE_C_IDENTIFIER "${name}" name)
  set(results "${CATKIN_TEST_RESULTS_DIR}/${PROJECT_NAME}/pyunit-${name}.xml")
  # catkin hands the command to a shell. Until the devel space is sourced, its modules may not be on Python's path.
  set(command "env PYTHONPATH=\"${CATKIN_DEVEL_PREFIX}/${CATKIN_GLOBAL_PYTHON_DESTINATION}:$PYTHONPATH\"")
  foreach(word "${PYTHON_EXECUTABLE}" "${PYUNIT_RUNNER}" "${path}" "${results}" ${ARG_TIMEOUT})
    string(REPLACE "'" "'\\''" word "${word}")
    string(APPEND command " '${word}'")
  endforeach()
  catkin_run_tests_target(pyunit ${name} pyunit-${name}.xml
    COMMAND "${command}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  )
endfunction()
