# The names that the macros had before ROS 1.0.

macro(_tsbuild_note_old_name old)
  if(NOT _tsbuild_old_names_noted)
    _tsbuild_remedy("${old}() is a macro name from before ROS 1.0" "such names call their rosbuild_ successors")
    set(_tsbuild_old_names_noted TRUE)
  endif()
endmacro()

function(_tsbuild_define_old_name old new)
  set(_tsbuild_code "${_tsbuild_code}
    macro(${old})
      _tsbuild_note_old_name(${old})
      ${new}(\${ARGV})
    endmacro()" PARENT_SCOPE)
endfunction()

set(_tsbuild_code "")
_tsbuild_define_old_name(rospack rosbuild_init)
foreach(_tsbuild_name genmsg gensrv find_ros_package find_ros_stack get_msgs get_srvs gendeps)
  _tsbuild_define_old_name(${_tsbuild_name} rosbuild_${_tsbuild_name})
endforeach()
foreach(_tsbuild_name
    add_executable add_library add_library_module add_swigpy_library add_lisp_executable
    add_compile_flags remove_compile_flags add_link_flags remove_link_flags
    add_boost_directories link_boost add_openmp_flags
    add_gtest add_gtest_future add_gtest_build_flags add_pyunit add_pyunit_future add_rostest add_rostest_future
    declare_test download_data download_test_data make_distribution)
  _tsbuild_define_old_name(rospack_${_tsbuild_name} rosbuild_${_tsbuild_name})
endforeach()
_tsbuild_evaluate()
