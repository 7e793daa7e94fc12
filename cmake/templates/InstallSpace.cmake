# Finishing touches to what is installed. Paths are relative to the install prefix.

set(PYTHON_INSTALL_DIR lib/python3/dist-packages CACHE STRING "Where Python modules are installed, below the prefix")

# install_link(<installed file> <link>)
#
# Makes a program or library reachable at the path that it had in the package's folder.
function(install_link file link)
  get_filename_component(folder "${link}" DIRECTORY)
  file(RELATIVE_PATH target "/${folder}" "/${file}")
  install(CODE "set(target [==[${target}]==])" CODE "set(link [==[${link}]==])" CODE [[
    set(link "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/${link}")
    get_filename_component(folder "${link}" DIRECTORY)
    file(MAKE_DIRECTORY "${folder}")
    file(CREATE_LINK "${target}" "${link}" SYMBOLIC)
  ]])
endfunction()

# install_for_python3(<installed script>...)
#
# On a system that has no "python", makes the scripts that ask for it ask for python3.
function(install_for_python3)
  find_program(PLAIN_PYTHON python PATHS /usr/bin /usr/local/bin NO_DEFAULT_PATH)
  if(PLAIN_PYTHON)
    return()
  endif()
  foreach(script IN LISTS ARGN)
    install(CODE "set(script [==[${script}]==])" CODE [[
      set(script "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/${script}")
      file(READ "${script}" text)
      string(REGEX REPLACE "^(#![^\n]*python)([ \t\n])" "\\13\\2" text "${text}")
      file(WRITE "${script}" "${text}")
    ]])
  endforeach()
endfunction()
