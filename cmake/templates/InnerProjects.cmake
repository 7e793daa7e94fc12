# Builds a library that a target links, with the CMake project in the package that makes it, and installs it.
#
#   build_inner_library(<target> <the project's folder> <the library's file>)
#
# Paths are relative to the package. The project is configured apart, since it expects to be the top one.

# The build runs this file as a script to do the work.
if(CMAKE_SCRIPT_MODE_FILE)
  cmake_minimum_required(VERSION 3.16)
  foreach(step "-S;${PROJECT};-B;${TREE};-DCMAKE_BUILD_TYPE=${TYPE};-DCMAKE_POLICY_VERSION_MINIMUM=3.5;--no-warn-unused-cli"
               "--build;${TREE}")
    execute_process(COMMAND "${CMAKE_COMMAND}" ${step} RESULT_VARIABLE failed)
    if(failed)
      message(FATAL_ERROR "${PROJECT} does not build.")
    endif()
  endforeach()
  # A project that does not say where its library goes leaves it in the build tree.
  get_filename_component(name "${LIBRARY}" NAME)
  get_filename_component(folder "${LIBRARY}" DIRECTORY)
  file(GLOB_RECURSE built "${TREE}/${name}" "${TREE}/${name}.*")
  if(NOT "${LIBRARY}" IN_LIST built)
    file(COPY ${built} DESTINATION "${folder}")
  endif()
  file(TOUCH_NOCREATE "${LIBRARY}")
  return()
endif()

set(INNER_SCRIPT "${CMAKE_CURRENT_LIST_FILE}")
set(INNER_PACKAGE "${PROJECT_SOURCE_DIR}")
set(INNER_TREES "${PROJECT_BINARY_DIR}/inner")

function(build_inner_library target project library)
  string(MAKE_C_IDENTIFIER "${PROJECT_NAME}_${library}" maker)
  set(tree "${INNER_TREES}/${project}")
  set(project "${INNER_PACKAGE}/${project}")
  set(library "${INNER_PACKAGE}/${library}")
  # Where the package looks in the project's build/, it may want generated headers from there too.
  string(FIND "${library}" "${project}/build/" at)
  if(at EQUAL 0)
    set(tree "${project}/build")
  endif()

  if(NOT TARGET ${maker})
    file(GLOB_RECURSE sources RELATIVE "${project}" "${project}/*")
    list(FILTER sources INCLUDE REGEX "\\.(c|cc|cpp|cxx|h|hh|hpp|in|cmake)$|CMakeLists\\.txt$")
    list(FILTER sources EXCLUDE REGEX "^(build/|\\.)")
    list(TRANSFORM sources PREPEND "${project}/")
    add_custom_command(
      OUTPUT "${library}"
      COMMAND "${CMAKE_COMMAND}" -E env "CC=${CMAKE_C_COMPILER}" "CXX=${CMAKE_CXX_COMPILER}"
              "${CMAKE_COMMAND}" "-DPROJECT=${project}" "-DTREE=${tree}" "-DLIBRARY=${library}"
              "-DTYPE=${CMAKE_BUILD_TYPE}" -P "${INNER_SCRIPT}"
      DEPENDS ${sources}
      VERBATIM)
    add_custom_target(${maker} DEPENDS "${library}")

    # The libraries of one project share its build tree, so they take turns.
    get_property(earlier GLOBAL PROPERTY "INNER_MAKER_${tree}")
    if(earlier)
      add_dependencies(${maker} ${earlier})
    endif()
    set_property(GLOBAL PROPERTY "INNER_MAKER_${tree}" ${maker})

    if(library MATCHES "\\.so$")
      install(CODE "file(GLOB versions [[${library}*]])
        file(INSTALL \${versions} DESTINATION \"\${CMAKE_INSTALL_PREFIX}/lib\" USE_SOURCE_PERMISSIONS)")
    endif()
  endif()
  add_dependencies(${target} ${maker})
endfunction()
