# Stand-alone Lisp executables, saved by SBCL.

function(rosbuild_add_lisp_executable output system entry_point)
  _tsbuild_require_init(rosbuild_add_lisp_executable)
  find_program(SBCL_EXECUTABLE sbcl)
  if(NOT SBCL_EXECUTABLE)
    message(FATAL_ERROR "${output} is a Lisp executable, which needs sbcl. On Debian: apt-get install sbcl")
  endif()
  get_filename_component(path "${output}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_SOURCE_DIR}")
  _tsbuild_record(lisp output "${path}" system "${system}" entryPoint "${entry_point}")

  set(folders "")
  set(sources "")
  foreach(manifest IN LISTS TSBUILD_MANIFESTS)
    get_filename_component(folder "${manifest}" DIRECTORY)
    file(GLOB_RECURSE found "${folder}/*.lisp" "${folder}/*.asd")
    list(APPEND folders "${folder}")
    list(APPEND sources ${found})
  endforeach()

  add_custom_command(OUTPUT "${path}" DEPENDS ${sources}
    COMMAND "${SBCL_EXECUTABLE}" --script "${TSBUILD_ROOT}/lisp/save-executable.lisp"
      "${path}" "${system}" "${entry_point}" ${folders}
    VERBATIM)
  string(MAKE_C_IDENTIFIER "_roslisp_${output}" target)
  add_custom_target(${target} ALL DEPENDS "${path}")
  _add_dependencies(${target} rosbuild_precompile)
endfunction()
