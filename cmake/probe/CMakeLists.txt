# Finds out what using the CMake package PACKAGE takes. tsbuild configures this project and never builds it: it reads
# the flags of the one target through CMake's file API.
cmake_minimum_required(VERSION 3.16)
project(probe LANGUAGES C CXX)

find_package("${PACKAGE}" REQUIRED CONFIG)

file(WRITE "${CMAKE_BINARY_DIR}/probe.cpp" "")
add_executable(probe "${CMAKE_BINARY_DIR}/probe.cpp")
set_target_properties(probe PROPERTIES SKIP_BUILD_RPATH ON)
target_include_directories(probe PRIVATE ${${PACKAGE}_INCLUDE_DIRS} ${${PACKAGE}_INCLUDE_DIR})
target_link_directories(probe PRIVATE ${${PACKAGE}_LIBRARY_DIRS})
target_link_libraries(probe PRIVATE ${${PACKAGE}_LIBRARIES} ${${PACKAGE}_TARGETS})
add_definitions(${${PACKAGE}_DEFINITIONS})
foreach(target "${PACKAGE}::${PACKAGE}" "${PACKAGE}")
  if(TARGET "${target}")
    target_link_libraries(probe PRIVATE "${target}")
  endif()
endforeach()
