# Applies the remedies that src/make/steps/remedy-context.ts lists, each to its one source or target.

function(_tsbuild_apply_remedies)
  set(targets ${TSBUILD_REMEDY_SOURCE_TARGETS} ${TSBUILD_REMEDY_OPTION_TARGETS} ${TSBUILD_REMEDY_LINK_TARGETS})
  list(REMOVE_DUPLICATES targets)
  foreach(target IN LISTS targets)
    if(NOT TARGET "${target}")
      continue()
    endif()
    if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.18)
      _tsbuild_apply_source_remedies("${target}" TARGET_DIRECTORY "${target}")
    endif()
    _tsbuild_remedies_of(options "${target}" OPTION_TARGETS OPTIONS)
    if(options)
      _tsbuild_state_standard_early("${target}")
      set_property(TARGET "${target}" APPEND PROPERTY COMPILE_OPTIONS ${options})
    endif()
    _tsbuild_remedies_of(items "${target}" LINK_TARGETS LINK_ITEMS)
    set_property(TARGET "${target}" APPEND PROPERTY LINK_LIBRARIES ${items})
  endforeach()
endfunction()

# CMake before 3.18 can set a source's properties only from the folder that uses it.
function(_tsbuild_apply_source_remedies_early target)
  if(CMAKE_VERSION VERSION_LESS 3.18)
    _tsbuild_apply_source_remedies("${target}")
  endif()
endfunction()

function(_tsbuild_apply_source_remedies target)
  _tsbuild_remedies_of(sources "${target}" SOURCE_TARGETS SOURCES)
  _tsbuild_remedies_of(options "${target}" SOURCE_TARGETS SOURCE_OPTIONS)
  foreach(source IN LISTS sources)
    list(POP_FRONT options option)
    # A source's properties hold for all the targets of its folder.
    set_property(SOURCE "${source}" ${ARGN} APPEND
      PROPERTY COMPILE_OPTIONS "$<$<STREQUAL:$<TARGET_PROPERTY:NAME>,${target}>:${option}>")
  endforeach()
endfunction()

# Of two lists that go in step: the values that stand beside `target`.
function(_tsbuild_remedies_of variable target targets_name values_name)
  set(found "")
  set(index 0)
  foreach(each IN LISTS TSBUILD_REMEDY_${targets_name})
    if(each STREQUAL target)
      list(GET TSBUILD_REMEDY_${values_name} ${index} value)
      list(APPEND found "${value}")
    endif()
    math(EXPR index "${index} + 1")
  endforeach()
  set(${variable} "${found}" PARENT_SCOPE)
endfunction()

# CMake puts the flag for CXX_STANDARD after a target's options, where no other -std could win over it.
function(_tsbuild_state_standard_early target)
  get_property(year TARGET "${target}" PROPERTY CXX_STANDARD)
  get_property(extensions TARGET "${target}" PROPERTY CXX_EXTENSIONS)
  set(flag "${CMAKE_CXX${year}_EXTENSION_COMPILE_OPTION}")
  if(NOT "${extensions}" STREQUAL "" AND NOT extensions)
    set(flag "${CMAKE_CXX${year}_STANDARD_COMPILE_OPTION}")
  endif()
  if(flag)
    set_property(TARGET "${target}" PROPERTY CXX_STANDARD)
    set_property(TARGET "${target}" PROPERTY CXX_EXTENSIONS)
    set_property(TARGET "${target}" APPEND PROPERTY COMPILE_OPTIONS "$<$<COMPILE_LANGUAGE:CXX>:${flag}>")
  endif()
endfunction()

# find_package() reads this variable after it has run a package's version file, unless EXACT was asked for. That is the
# one place to learn of a quiet refusal, or to overrule it, without redefining the command.
function(_tsbuild_judge_version variable access value file)
  if(NOT access MATCHES "READ_ACCESS$" OR value OR PACKAGE_VERSION_UNSUITABLE OR PACKAGE_FIND_VERSION_RANGE
      OR "${PACKAGE_FIND_VERSION}" STREQUAL "" OR NOT "${PACKAGE_VERSION}" VERSION_GREATER "${PACKAGE_FIND_VERSION}")
    return()
  endif()
  if(PACKAGE_FIND_NAME IN_LIST TSBUILD_NEWER_VERSIONS)
    set(${variable} TRUE PARENT_SCOPE)
  else()
    file(APPEND "${CMAKE_BINARY_DIR}/tsbuild/newer-versions"
      "${PACKAGE_FIND_NAME} ${PACKAGE_FIND_VERSION} ${PACKAGE_VERSION}\n")
  endif()
endfunction()

# Keeps each verdict on a version, for the explanation of a failure. Under EXACT, only the other variable is read.
function(_tsbuild_note_version variable access value file)
  if(access MATCHES "READ_ACCESS$" AND NOT "${PACKAGE_FIND_VERSION}" STREQUAL "" AND DEFINED PACKAGE_VERSION)
    set(verdict rejected)
    if(value OR PACKAGE_FIND_NAME IN_LIST TSBUILD_NEWER_VERSIONS)
      set(verdict accepted)
    endif()
    file(APPEND "${CMAKE_BINARY_DIR}/tsbuild/versions"
      "${PACKAGE_FIND_NAME} ${PACKAGE_FIND_VERSION} ${PACKAGE_VERSION} ${verdict}\n")
  endif()
endfunction()

# A find module leaves the verdict to find_package_handle_standard_args(), which words it in this variable.
function(_tsbuild_note_module_version variable access value file)
  if(access STREQUAL "MODIFIED_ACCESS" AND value MATCHES "^Found unsuitable version \"([^\" ]+)\"")
    file(APPEND "${CMAKE_BINARY_DIR}/tsbuild/versions" "${_NAME} ${${_NAME}_FIND_VERSION} ${CMAKE_MATCH_1} rejected\n")
  endif()
endfunction()

file(REMOVE "${CMAKE_BINARY_DIR}/tsbuild/versions")
variable_watch(PACKAGE_VERSION_EXACT _tsbuild_note_version)
variable_watch(PACKAGE_VERSION_COMPATIBLE _tsbuild_note_version)
variable_watch(VERSION_MSG _tsbuild_note_module_version)
if(NOT TSBUILD_STRICT)
  variable_watch(PACKAGE_VERSION_COMPATIBLE _tsbuild_judge_version)
endif()
