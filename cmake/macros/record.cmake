# Writes down what the package declares, one JSON object a line, for src/cmake/records.ts to read back.

# _tsbuild_record(kind [key value]...)
function(_tsbuild_record kind)
  set(line "{\"kind\":\"${kind}\"")
  set(index 1)
  set(separator ",")
  while(index LESS ARGC)
    string(REGEX REPLACE "([\\\"])" "\\\\\\1" text "${ARGV${index}}")
    string(REGEX REPLACE "[\n\r\t]" " " text "${text}")
    string(APPEND line "${separator}\"${text}\"")
    if(separator STREQUAL ",")
      set(separator ":")
    else()
      set(separator ",")
    endif()
    math(EXPR index "${index} + 1")
  endwhile()
  set_property(GLOBAL APPEND_STRING PROPERTY TSBUILD_RECORDS "${line}}\n")
endfunction()

# Notes a cure for decayed CMake code, or refuses it under --strict.
function(_tsbuild_remedy problem cure)
  if(TSBUILD_STRICT)
    message(FATAL_ERROR "${problem}, and --strict turns remedies off.")
  endif()
  _tsbuild_record(remedy text "${problem}: ${cure}")
endfunction()

# Marks include folders and definitions as ours, so that the model shows only the package's own.
function(_tsbuild_note_given)
  _tsbuild_record(given items "${ARGN}")
endfunction()

function(_tsbuild_record_target target)
  set(code "")
  foreach(property TYPE SOURCE_DIR SOURCES INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS LINK_LIBRARIES
      TSBUILD_NAME TSBUILD_COMPILE_FLAGS TSBUILD_LINK_FLAGS TSBUILD_GIVEN TSBUILD_BOOST TSBUILD_OPENMP TSBUILD_SWIGPY
      TSBUILD_GTEST TSBUILD_TEST_ONLY)
    get_property(${property} TARGET ${target} PROPERTY ${property})
    string(APPEND code " \"${property}\" \"\${${property}}\"")
  endforeach()
  get_property(definitions DIRECTORY "${SOURCE_DIR}" PROPERTY COMPILE_DEFINITIONS)
  list(PREPEND COMPILE_DEFINITIONS ${definitions})
  cmake_language(EVAL CODE "_tsbuild_record(target target \"\${target}\" ${code})")
endfunction()

function(_tsbuild_write_records targets)
  get_property(records GLOBAL PROPERTY TSBUILD_RECORDS)
  file(WRITE "${CMAKE_BINARY_DIR}/tsbuild/records.jsonl" "${records}")
  # Only the generator knows where each target's file will be.
  list(TRANSFORM targets REPLACE "(.+)" "\\1 $<TARGET_FILE:\\1>\n")
  string(CONCAT outputs "" ${targets})
  file(GENERATE OUTPUT "${CMAKE_BINARY_DIR}/tsbuild/outputs.txt" CONTENT "${outputs}")
endfunction()
