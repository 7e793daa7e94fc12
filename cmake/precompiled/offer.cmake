# Lets GCC find a precompiled ros/ros.h, should src/make/accelerators/precompiled-header.ts put one in the tree. GCC itself decides
# for each source: it takes the file only for the first #include, and only if no macro that it depends on differs.

function(_tsbuild_offer_precompiled_header target)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "GNU" OR CMAKE_CXX_COMPILER_VERSION VERSION_LESS 8)
    return()
  endif()
  get_property(folder TARGET ${target} PROPERTY SOURCE_DIR)
  get_property(settings DIRECTORY "${folder}" PROPERTY COMPILE_DEFINITIONS)
  foreach(property COMPILE_DEFINITIONS COMPILE_FLAGS COMPILE_OPTIONS)
    get_property(more TARGET ${target} PROPERTY ${property})
    list(APPEND settings "${more}")
  endforeach()
  list(FILTER settings INCLUDE REGEX ROS_PACKAGE_NAME)
  if(NOT settings MATCHES "^ROS_PACKAGE_NAME=\"([A-Za-z0-9_-]+)\"$")
    return()
  endif()

  # The macro must read the same in every package, and must not mention a name that differs. Pasting hides the name.
  set(options -UROS_PACKAGE_NAME "-DROS_PACKAGE_NAME=TSBUILD_##NAME" "-DTSBUILD_NAME=\"${CMAKE_MATCH_1}\""
    -fmacro-prefix-map=tsbuild-package-name=${CMAKE_MATCH_1} -fpch-deps -fpch-preprocess)
  list(TRANSFORM options REPLACE "(.+)" "$<$<COMPILE_LANGUAGE:CXX>:\\1>")
  set_property(TARGET ${target} APPEND PROPERTY COMPILE_OPTIONS ${options})
  set(headers "${CMAKE_BINARY_DIR}/tsbuild/precompiled")
  configure_file("${TSBUILD_ROOT}/precompiled/ros.h" "${headers}/ros/ros.h" COPYONLY)
  get_property(folders TARGET ${target} PROPERTY INCLUDE_DIRECTORIES)
  set_property(TARGET ${target} PROPERTY INCLUDE_DIRECTORIES "${headers}" ${folders})
endfunction()
