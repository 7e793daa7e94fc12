# For a plain CMake project that a package links. Its examples and tools take time and may have decayed, so a program
# is built only where a library needs it.
if(COMMAND _tsbuild_leave_out_programs)
  return()
endif()

function(_tsbuild_leave_out_programs folder)
  get_property(targets DIRECTORY "${folder}" PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_property(type TARGET ${target} PROPERTY TYPE)
    if(type STREQUAL "EXECUTABLE")
      set_property(TARGET ${target} PROPERTY EXCLUDE_FROM_ALL TRUE)
    endif()
  endforeach()
  get_property(subdirectories DIRECTORY "${folder}" PROPERTY SUBDIRECTORIES)
  foreach(subdirectory IN LISTS subdirectories)
    _tsbuild_leave_out_programs("${subdirectory}")
  endforeach()
endfunction()

function(_tsbuild_leave_out_all_programs)
  _tsbuild_leave_out_programs("${CMAKE_SOURCE_DIR}")
endfunction()

include("${CMAKE_CURRENT_LIST_DIR}/language.cmake")
_tsbuild_call_at_end(_tsbuild_leave_out_all_programs)
