# Under the user's toolchain file, this machine's libraries may be for another processor or another ABI.

# Replaces what tsbuild found on this machine.
function(_tsbuild_follow_toolchain)
  _tsbuild_has_own_toolchain(has_own)
  if(has_own AND TSBUILD_GTEST_SOURCES)
    set(TSBUILD_GTEST_INCLUDE_DIRS "${TSBUILD_GTEST_SOURCES}/include" CACHE INTERNAL "")
    set(TSBUILD_GTEST_LIBRARIES tsbuild_gtest CACHE INTERNAL "")
  elseif(CMAKE_CROSSCOMPILING AND TSBUILD_GTEST_LIBRARIES)
    set(TSBUILD_GTEST_LIBRARIES "-lgtest_main;-lgtest" CACHE INTERNAL "")
  endif()
  if(CMAKE_CROSSCOMPILING)
    set(TSBUILD_THREADS_LIBRARY -lpthread CACHE INTERNAL "")
    set(RT_LIBRARY rt CACHE STRING "")
  endif()
endfunction()

function(_tsbuild_has_own_toolchain variable)
  set(files "${TSBUILD_CONFIG_FOLDERS}")
  list(TRANSFORM files APPEND /rostoolchain.cmake)
  # rosbuild's own only leads on to one of those.
  if(CMAKE_TOOLCHAIN_FILE AND NOT CMAKE_TOOLCHAIN_FILE MATCHES "/core/rosbuild/rostoolchain[.]cmake$")
    set(${variable} TRUE PARENT_SCOPE)
    return()
  endif()
  set(${variable} "${CMAKE_CROSSCOMPILING}" PARENT_SCOPE)
  foreach(file IN LISTS files)
    if(CMAKE_TOOLCHAIN_FILE AND EXISTS "${file}")
      set(${variable} TRUE PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

# Declared after the package's targets have been recorded, since it is none of them. Only a test's link builds it.
function(_tsbuild_finish_gtest)
  if(NOT TSBUILD_GTEST_LIBRARIES STREQUAL "tsbuild_gtest" OR NOT CMAKE_CXX_COMPILER_LOADED)
    return()
  endif()
  set(folder "${TSBUILD_GTEST_SOURCES}")
  _add_library(tsbuild_gtest STATIC EXCLUDE_FROM_ALL "${folder}/src/gtest_main.cc" "${folder}/src/gtest-all.cc")
  set_target_properties(tsbuild_gtest PROPERTIES
    ARCHIVE_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/tsbuild"
    INCLUDE_DIRECTORIES "${folder};${folder}/include"
    COMPILE_OPTIONS "-w;-O0;-g0;-pthread"
    POSITION_INDEPENDENT_CODE ON
    CXX_STANDARD 17
    CXX_STANDARD_REQUIRED OFF)
endfunction()
