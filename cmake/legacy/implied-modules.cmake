# Commands that packages call without including their module, because rosbuild, or the catkin that it loaded, had.
include(AddFileDependencies)
include(CheckFunctionExists)
include(CheckIncludeFile)
include(CheckLibraryExists)
include(FindPackageHandleStandardArgs)

# The forerunner of cmake_parse_arguments().
function(parse_arguments prefix keywords options)
  cmake_parse_arguments(PARSE_ARGV 3 parsed "${options}" "" "${keywords}")
  set(parsed_DEFAULT_ARGS "${parsed_UNPARSED_ARGUMENTS}")
  foreach(name IN LISTS keywords options ITEMS DEFAULT_ARGS)
    set(${prefix}_${name} "${parsed_${name}}" PARENT_SCOPE)
  endforeach()
endfunction()
