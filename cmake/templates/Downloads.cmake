# Files that the build fetches and unpacks. Paths are relative to the package.
#
#   download_file(<url> <file> [MD5 <sum>] [FOR <target>])
#   unpack_file(<tar file> <what it unpacks to> [FOR <target>])
#
# Without FOR, the work is part of every build.

# The build runs this file as a script to do a download.
if(CMAKE_SCRIPT_MODE_FILE)
  if(EXISTS "${FILE}")
    file(MD5 "${FILE}" found)
    if(NOT MD5 OR found STREQUAL MD5)
      return()
    endif()
  endif()
  file(DOWNLOAD "${URL}" "${FILE}.part" STATUS status)
  file(MD5 "${FILE}.part" found)
  if(NOT status MATCHES "^0;")
    file(REMOVE "${FILE}.part")
    message(FATAL_ERROR "Cannot download ${URL} (${status}). Put the file at ${FILE} by hand.")
  elseif(MD5 AND NOT found STREQUAL MD5)
    file(REMOVE "${FILE}.part")
    message(FATAL_ERROR "${URL} has the MD5 sum ${found}, and should have ${MD5}.")
  endif()
  file(RENAME "${FILE}.part" "${FILE}")
  return()
endif()

set(DOWNLOAD_SCRIPT "${CMAKE_CURRENT_LIST_FILE}")

function(_add_data_target name needed_by)
  if(TARGET "${needed_by}")
    add_dependencies(${needed_by} ${name})
  else()
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL FALSE)
  endif()
endfunction()

function(download_file url file)
  cmake_parse_arguments(ARG "" "MD5;FOR" "" ${ARGN})
  string(TOLOWER "${ARG_MD5}" md5)
  string(MAKE_C_IDENTIFIER "${PROJECT_NAME}_download_${file}" name)
  add_custom_target(${name}
    COMMAND "${CMAKE_COMMAND}" "-DURL=${url}" "-DFILE=${PROJECT_SOURCE_DIR}/${file}" "-DMD5=${md5}"
      -P "${DOWNLOAD_SCRIPT}"
    BYPRODUCTS "${PROJECT_SOURCE_DIR}/${file}"
    VERBATIM
  )
  _add_data_target(${name} "${ARG_FOR}")
endfunction()

function(unpack_file file unpacked)
  cmake_parse_arguments(ARG "" "FOR" "" ${ARGN})
  string(MAKE_C_IDENTIFIER "${PROJECT_NAME}_unpack_${file}_${unpacked}" name)
  string(MAKE_C_IDENTIFIER "${PROJECT_NAME}_download_${file}" download)
  get_filename_component(folder "${PROJECT_SOURCE_DIR}/${file}" DIRECTORY)
  add_custom_command(OUTPUT "${PROJECT_SOURCE_DIR}/${unpacked}"
    COMMAND "${CMAKE_COMMAND}" -E chdir "${folder}" "${CMAKE_COMMAND}" -E tar xf "${PROJECT_SOURCE_DIR}/${file}"
    COMMAND "${CMAKE_COMMAND}" -E touch_nocreate "${PROJECT_SOURCE_DIR}/${unpacked}"
    DEPENDS "${PROJECT_SOURCE_DIR}/${file}"
    VERBATIM
  )
  add_custom_target(${name} DEPENDS "${PROJECT_SOURCE_DIR}/${unpacked}")
  if(TARGET ${download})
    add_dependencies(${name} ${download})
  endif()
  _add_data_target(${name} "${ARG_FOR}")
endfunction()
