# Before CMake 3.21, Ninja names a source by its path from the build tree. Stock rosbuild's Make gave the whole path,
# and tests find their data by __FILE__.

function(_tsbuild_keep_whole_paths target)
  if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.21 OR NOT CMAKE_GENERATOR STREQUAL "Ninja")
    return()
  endif()
  get_filename_component(parent "${CMAKE_BINARY_DIR}" DIRECTORY)
  if(NOT parent STREQUAL CMAKE_SOURCE_DIR)
    return()
  endif()
  string(REPLACE ">" "$<ANGLE-R>" parent "${parent}")
  foreach(language C CXX)
    set(compiler "${CMAKE_${language}_COMPILER_ID} ${CMAKE_${language}_COMPILER_VERSION}")
    # The option came with GCC 8 and Clang 10.
    if(compiler MATCHES "^(GNU [89]|(GNU|Clang) [1-9][0-9])[.]")
      set_property(TARGET ${target} APPEND PROPERTY COMPILE_OPTIONS
        "$<$<COMPILE_LANGUAGE:${language}>:-fmacro-prefix-map=../=${parent}/>")
    endif()
  endforeach()
endfunction()
