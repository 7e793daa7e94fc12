# Applies the remedies that src/make/steps/remedy-context.ts lists, each to its one source or target.

function(_tsbuild_apply_remedies)
  foreach(source target option IN ZIP_LISTS
      TSBUILD_REMEDY_SOURCES TSBUILD_REMEDY_SOURCE_TARGETS TSBUILD_REMEDY_SOURCE_OPTIONS)
    if(TARGET "${target}")
      # A source's properties hold for all the targets of its folder.
      set_property(SOURCE "${source}" TARGET_DIRECTORY "${target}" APPEND
        PROPERTY COMPILE_OPTIONS "$<$<STREQUAL:$<TARGET_PROPERTY:NAME>,${target}>:${option}>")
    endif()
  endforeach()
  foreach(target option IN ZIP_LISTS TSBUILD_REMEDY_OPTION_TARGETS TSBUILD_REMEDY_OPTIONS)
    if(TARGET "${target}")
      _tsbuild_state_standard_early("${target}")
      set_property(TARGET "${target}" APPEND PROPERTY COMPILE_OPTIONS "${option}")
    endif()
  endforeach()
  foreach(target item IN ZIP_LISTS TSBUILD_REMEDY_LINK_TARGETS TSBUILD_REMEDY_LINK_ITEMS)
    if(TARGET "${target}")
      set_property(TARGET "${target}" APPEND PROPERTY LINK_LIBRARIES "${item}")
    endif()
  endforeach()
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

if(NOT TSBUILD_STRICT)
  variable_watch(PACKAGE_VERSION_COMPATIBLE _tsbuild_judge_version)
endif()
