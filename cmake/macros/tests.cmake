# Tests. These macros build and declare them; `tsbuild test` runs them.

function(rosbuild_declare_test name)
  _tsbuild_real_name(target "${name}")
  # Out of the plain build, so that decayed test code cannot fail it.
  set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL TRUE TSBUILD_TEST_ONLY TRUE)
  _add_dependencies(tests ${target})
endfunction()

function(rosbuild_add_gtest_build_flags name)
  _tsbuild_real_name(target "${name}")
  set_property(TARGET ${target} PROPERTY TSBUILD_GTEST TRUE)
  set_property(TARGET ${target} APPEND PROPERTY INCLUDE_DIRECTORIES ${TSBUILD_GTEST_INCLUDE_DIRS})
  if(IS_ABSOLUTE "${LIBRARY_OUTPUT_PATH}")
    set_property(TARGET ${target} APPEND PROPERTY LINK_DIRECTORIES "${LIBRARY_OUTPUT_PATH}")
  endif()
  _tsbuild_link(${target} ${TSBUILD_GTEST_LIBRARIES} -pthread)
  rosbuild_declare_test(${target})
endfunction()

# The _labeled and _future forms pass on their meaning in the variables _tsbuild_label and _tsbuild_future.
function(_tsbuild_record_test type subject)
  cmake_parse_arguments(test "" "TIMEOUT" "" ${ARGN})
  if(DEFINED test_TIMEOUT AND NOT test_TIMEOUT MATCHES "^[0-9]*\\.?[0-9]+\\.?$")
    message(FATAL_ERROR "The TIMEOUT of ${subject} is \"${test_TIMEOUT}\": give a number of seconds.")
  endif()
  _tsbuild_record(test type ${type} subject "${subject}" timeout "${test_TIMEOUT}"
    arguments "${test_UNPARSED_ARGUMENTS}" label "${_tsbuild_label}" future "${_tsbuild_future}")
endfunction()

# A test's file is named from the package folder or, in a subdirectory, from there.
function(_tsbuild_record_test_file type file)
  get_filename_component(path "${file}" ABSOLUTE BASE_DIR "${PROJECT_SOURCE_DIR}")
  if(NOT EXISTS "${path}" AND EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/${file}")
    set(path "${CMAKE_CURRENT_SOURCE_DIR}/${file}")
  endif()
  _tsbuild_record_test(${type} "${path}" ${ARGN})
endfunction()

function(rosbuild_add_gtest name)
  cmake_parse_arguments(gtest "" "TIMEOUT" "" ${ARGN})
  rosbuild_add_executable("${name}" ${gtest_UNPARSED_ARGUMENTS})
  rosbuild_add_gtest_build_flags("${name}")
  _tsbuild_record_test(gtest "${name}" ${ARGN})
endfunction()

function(rosbuild_add_pyunit file)
  _tsbuild_record_test_file(pyunit "${file}" ${ARGN})
endfunction()

function(rosbuild_add_rostest file)
  _tsbuild_record_test_file(rostest "${file}")
endfunction()

function(rosbuild_add_roslaunch_check file)
  _tsbuild_record_test_file(roslaunch-check "${file}" ${ARGN})
endfunction()

function(rosbuild_add_gtest_labeled _tsbuild_label)
  rosbuild_add_gtest(${ARGN})
endfunction()

function(rosbuild_add_pyunit_labeled _tsbuild_label)
  rosbuild_add_pyunit(${ARGN})
endfunction()

function(rosbuild_add_rostest_labeled _tsbuild_label)
  rosbuild_add_rostest(${ARGN})
endfunction()

function(rosbuild_add_gtest_future)
  set(_tsbuild_future TRUE)
  rosbuild_add_gtest(${ARGN})
endfunction()

function(rosbuild_add_pyunit_future)
  set(_tsbuild_future TRUE)
  rosbuild_add_pyunit(${ARGN})
endfunction()

function(rosbuild_add_rostest_future)
  set(_tsbuild_future TRUE)
  rosbuild_add_rostest(${ARGN})
endfunction()

function(_tsbuild_finish_tests binaries)
  set(run COMMAND "${TSBUILD_ROOT}/bin/tsbuild" test --no-build --build-dir "${CMAKE_BINARY_DIR}")
  set(options WORKING_DIRECTORY "${TSBUILD_PACKAGE_DIR}" USES_TERMINAL VERBATIM)
  foreach(goal test test-results test-future)
    # With enable_testing(), `test` belongs to CTest.
    if(TARGET ${goal} OR (goal STREQUAL "test" AND CMAKE_TESTING_ENABLED))
      continue()
    elseif(goal STREQUAL "test-future")
      _add_custom_target(${goal} ${run} --future ${options})
    else()
      _add_custom_target(${goal} ${run} ${options})
    endif()
    _add_dependencies(${goal} tests rosbuild_precompile ${binaries})
  endforeach()
endfunction()
