# The package's Python modules, written and generated, meet in ROS_PYTHON_DIR.
include_guard()

set(PYTHON_INSTALL_DIR lib/python3/dist-packages CACHE STRING "Where Python modules are installed, below the prefix")
set(ROS_PYTHON_DIR "${PROJECT_BINARY_DIR}/python")
file(MAKE_DIRECTORY "${ROS_PYTHON_DIR}")

# Where other packages are installed.
file(TO_CMAKE_PATH "$ENV{CMAKE_PREFIX_PATH}" ROS_PREFIXES)
set(ROS_PREFIXES ${CMAKE_PREFIX_PATH} ${ROS_PREFIXES} "${CMAKE_INSTALL_PREFIX}" /usr)

set(ROS_PYTHONPATH "${ROS_PYTHON_DIR}")
foreach(prefix IN LISTS ROS_PREFIXES)
  string(APPEND ROS_PYTHONPATH ":${prefix}/${PYTHON_INSTALL_DIR}")
endforeach()
if(DEFINED ENV{PYTHONPATH})
  string(APPEND ROS_PYTHONPATH ":$ENV{PYTHONPATH}")
endif()

# ROS's modules belong to the system's Python, which a pyenv or conda one on PATH would hide.
find_program(PYTHON_EXECUTABLE python3 HINTS /usr/bin)

# ros_add_python(<package folder or module>...)
#
# Makes Python code importable by the tests, beside the generated modules, and installs it.
function(ros_add_python)
  foreach(path IN LISTS ARGN)
    get_filename_component(source "${path}" ABSOLUTE)
    get_filename_component(name "${path}" NAME)
    if(IS_DIRECTORY "${source}")
      file(MAKE_DIRECTORY "${ROS_PYTHON_DIR}/${name}")
      file(GLOB entries RELATIVE "${source}" CONFIGURE_DEPENDS "${source}/*.py" "${source}/*/__init__.py")
      list(TRANSFORM entries REPLACE "/.*" "")
      foreach(entry IN LISTS entries)
        if(NOT IS_DIRECTORY "${ROS_PYTHON_DIR}/${name}/${entry}")
          file(CREATE_LINK "${source}/${entry}" "${ROS_PYTHON_DIR}/${name}/${entry}" SYMBOLIC)
        endif()
      endforeach()
      install(DIRECTORY "${source}" DESTINATION "${PYTHON_INSTALL_DIR}" PATTERN __pycache__ EXCLUDE)
    else()
      file(CREATE_LINK "${source}" "${ROS_PYTHON_DIR}/${name}" SYMBOLIC)
      install(FILES "${source}" DESTINATION "${PYTHON_INSTALL_DIR}")
    endif()
  endforeach()
endfunction()
