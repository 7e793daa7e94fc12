# Downloads and archives. Their targets have the names that rosbuild gave them, since packages depend on those.

function(rosbuild_download_data url file)
  _tsbuild_download(ALL "${url}" "${file}" ${ARGN})
endfunction()

function(rosbuild_download_test_data url file)
  _tsbuild_download(tests "${url}" "${file}" ${ARGN})
endfunction()

function(_tsbuild_download goal url file)
  get_filename_component(path "${file}" ABSOLUTE BASE_DIR "${PROJECT_SOURCE_DIR}")
  _tsbuild_record(download url "${url}" file "${path}" md5 "${ARGN}" goal ${goal})

  set(fetch COMMAND "${TSBUILD_ROOT}/bin/tsbuild" hook download "${url}" "${path}" ${ARGN})
  add_custom_command(OUTPUT "${path}" ${fetch} VERBATIM)
  if(TSBUILD_DRIVEN)
    # `tsbuild make` checks the sum itself, on every build.
    set(fetch "")
  endif()
  _tsbuild_add_data_target("download_data_${file}" ${goal} ${fetch} DEPENDS "${path}")
endfunction()

function(rosbuild_untar_file file unpacked)
  get_filename_component(archive "${file}" ABSOLUTE BASE_DIR "${PROJECT_SOURCE_DIR}")
  get_filename_component(result "${unpacked}" ABSOLUTE BASE_DIR "${PROJECT_SOURCE_DIR}")
  _tsbuild_record(archive file "${archive}" unpacked "${result}" goal "${ARGN}")

  add_custom_command(OUTPUT "${result}" DEPENDS "${archive}"
    COMMAND "${TSBUILD_ROOT}/bin/tsbuild" hook unpack "${archive}" "${result}"
    WORKING_DIRECTORY "${TSBUILD_PACKAGE_DIR}" VERBATIM)
  _tsbuild_add_data_target("untar_file_${file}_${unpacked}" "${ARGN}" DEPENDS "${result}")
  string(REPLACE "/" "_" order "untar_file_${file}_${unpacked};download_data_${file}")
  add_dependencies(${order})
endfunction()

# `goal` is ALL, a target that needs this one, or nothing.
function(_tsbuild_add_data_target name goal)
  string(REPLACE "/" "_" name "${name}")
  if(goal MATCHES "^(ALL|all)$")
    add_custom_target("${name}" ALL ${ARGN} VERBATIM)
    return()
  endif()
  add_custom_target("${name}" ${ARGN} VERBATIM)
  if(goal)
    add_dependencies("${goal}" "${name}")
  endif()
endfunction()
