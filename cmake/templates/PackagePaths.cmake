# find_package_path(<package>)
#
# Sets <package>_PACKAGE_PATH to a ROS package's folder: its sources if it is built in this workspace, or else its
# installed share folder. The variable is empty if there is no such package.
function(find_package_path package)
  if(${package}_SOURCE_DIR)
    set(path "${${package}_SOURCE_DIR}")
  elseif(${package}_SOURCE_PREFIX)
    set(path "${${package}_SOURCE_PREFIX}")
  else()
    find_file(${package}_MANIFEST "share/${package}/package.xml" PATHS ${CMAKE_PREFIX_PATH} ENV CMAKE_PREFIX_PATH)
    get_filename_component(path "${${package}_MANIFEST}" DIRECTORY)
  endif()
  set(${package}_PACKAGE_PATH "${path}" PARENT_SCOPE)
endfunction()
