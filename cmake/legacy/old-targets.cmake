# Under stock rosbuild, targets have the policies of CMake 2.4. This gives their effects on CMake 3 and 4 alike.

function(_tsbuild_finish_old_target target)
  _tsbuild_finish_link_folders(${target})
  _tsbuild_search_beside_libraries(${target})
  get_property(binary_dir TARGET ${target} PROPERTY BINARY_DIR)

  # CMP0021: an include folder may be relative, to where the compiler runs.
  get_property(folders TARGET ${target} PROPERTY INCLUDE_DIRECTORIES)
  if(folders MATCHES "(^|;)[^/;]" AND NOT folders MATCHES "\\$<")
    list(TRANSFORM folders PREPEND "${binary_dir}/" REGEX "^[^/]")
    set_property(TARGET ${target} PROPERTY INCLUDE_DIRECTORIES "${folders}")
  endif()

  # CMP0043: definitions for one build type.
  get_property(folder TARGET ${target} PROPERTY SOURCE_DIR)
  get_directory_property(type DIRECTORY "${folder}" DEFINITION CMAKE_BUILD_TYPE)
  get_directory_property(version DIRECTORY "${folder}" DEFINITION CMAKE_MINIMUM_REQUIRED_VERSION)
  if(CMAKE_VERSION VERSION_GREATER_EQUAL 4 AND version VERSION_LESS 3)
    string(TOUPPER "COMPILE_DEFINITIONS_${type}" property)
    get_property(inherited DIRECTORY "${folder}" PROPERTY ${property})
    get_property(own TARGET ${target} PROPERTY ${property})
    set_property(TARGET ${target} APPEND PROPERTY COMPILE_DEFINITIONS ${inherited} ${own})
  endif()
endfunction()

# CMP0003: a library that is linked by name may lie beside one that is linked by path.
function(_tsbuild_search_beside_libraries target)
  get_property(items TARGET ${target} PROPERTY LINK_LIBRARIES)
  set(folders "")
  foreach(file IN LISTS items)
    if(TARGET "${file}")
      _tsbuild_location(file "${file}" "${CMAKE_BUILD_TYPE}")
    endif()
    if(file MATCHES "^(/.*)/[^/]+$")
      list(APPEND folders "${CMAKE_MATCH_1}")
    endif()
  endforeach()
  list(REMOVE_DUPLICATES folders)
  list(REMOVE_ITEM folders "" ${CMAKE_C_IMPLICIT_LINK_DIRECTORIES} ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
  # As flags, which come after the package's own link folders and stay off the run path. A shell reads them.
  list(FILTER folders EXCLUDE REGEX "[$`\"\\]")
  list(TRANSFORM folders REPLACE "^(.+)$" "-L\"\\1\"")
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${folders})
  get_property(is_rosbuilds TARGET ${target} PROPERTY TSBUILD_USES_DEPENDENCIES)
  if(is_rosbuilds)
    set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES ${folders})
  endif()
endfunction()
