# Questions about the machine that builds.

# Sets HAS_SSE_EXTENSIONS, HAS_SSE2_EXTENSIONS and HAS_SSE3_EXTENSIONS, and SSE_FLAGS for the best of them.
function(check_for_sse)
  include(CheckCXXSourceRuns)
  foreach(level sse sse2 sse3)
    string(TOUPPER "HAS_${level}_EXTENSIONS" result)
    set(CMAKE_REQUIRED_FLAGS -m${level})
    check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"${level}\"); }" ${result})
    if(${result})
      set(SSE_FLAGS "-m${level} -mfpmath=sse" PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

# Sets the variable to 1 if there is an X display, and to 0 if not.
function(check_for_display variable)
  execute_process(COMMAND xdpyinfo RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
  string(COMPARE EQUAL "${failed}" 0 found)
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# Sets the variable to 1 on a Xen virtual machine, and to 0 elsewhere.
function(check_for_vm variable)
  if(EXISTS /proc/xen)
    set(${variable} 1 PARENT_SCOPE)
  else()
    set(${variable} 0 PARENT_SCOPE)
  endif()
endfunction()
