# Writes down what the package declares, for src/cmake/records.ts to read back. ASCII's own separators delimit the
# records and their fields, so that no text needs escaping.

# _tsbuild_record(kind [key value]...)
function(_tsbuild_record kind)
  string(ASCII 30 record)
  string(ASCII 31 field)
  set(text "${record}kind")
  math(EXPR last "${ARGC} - 1")
  foreach(index RANGE ${last})
    string(APPEND text "${field}${ARGV${index}}")
  endforeach()
  set_property(GLOBAL APPEND_STRING PROPERTY TSBUILD_RECORDS "${text}")
endfunction()

# Notes a remedy for decayed CMake code, or refuses it under --strict.
function(_tsbuild_remedy problem effect)
  if(TSBUILD_STRICT)
    message(FATAL_ERROR "${problem}, and --strict turns remedies off.")
  endif()
  _tsbuild_record(remedy text "${problem}: ${effect}")
endfunction()

# Marks include folders and definitions as ours, so that the model shows only the package's own.
function(_tsbuild_note_given)
  _tsbuild_record(given items "${ARGN}")
endfunction()

function(_tsbuild_record_target target)
  get_property(folder TARGET ${target} PROPERTY SOURCE_DIR)
  get_property(inherited DIRECTORY "${folder}" PROPERTY COMPILE_DEFINITIONS)
  _tsbuild_record(target target ${target} FOLDER_DEFINITIONS "${inherited}")
  string(ASCII 31 field)
  foreach(property TYPE SOURCE_DIR SOURCES INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS LINK_LIBRARIES
      TSBUILD_NAME TSBUILD_COMPILE_FLAGS TSBUILD_LINK_FLAGS TSBUILD_GIVEN TSBUILD_BOOST TSBUILD_OPENMP TSBUILD_SWIGPY
      TSBUILD_GTEST TSBUILD_TEST_ONLY)
    get_property(value TARGET ${target} PROPERTY ${property})
    set_property(GLOBAL APPEND_STRING PROPERTY TSBUILD_RECORDS "${field}${property}${field}${value}")
  endforeach()
endfunction()

function(_tsbuild_write_records targets)
  get_property(records GLOBAL PROPERTY TSBUILD_RECORDS)
  file(WRITE "${CMAKE_BINARY_DIR}/tsbuild/records" "${records}")
  # Only the generator knows where each target's file will be.
  list(TRANSFORM targets REPLACE "(.+)" "\\1 $<TARGET_FILE:\\1>\n")
  string(CONCAT outputs "" ${targets})
  file(GENERATE OUTPUT "${CMAKE_BINARY_DIR}/tsbuild/outputs.txt" CONTENT "${outputs}")
endfunction()
