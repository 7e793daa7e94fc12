# Runs ROS's own generators (gencpp, genpy, genaction and dynamic_reconfigure) without a catkin workspace.
include("${CMAKE_CURRENT_LIST_DIR}/RosPython.cmake")

set(ROS_HEADER_DIR "${PROJECT_BINARY_DIR}/include")
set(ROS_RUN_PYTHON "${CMAKE_COMMAND}" -E env "PYTHONPATH=${ROS_PYTHONPATH}" "${PYTHON_EXECUTABLE}")

function(_ros_find variable path)
  find_file(${variable} "${path}" PATHS ${ROS_PREFIXES} NO_DEFAULT_PATH)
  if(NOT ${variable})
    message(FATAL_ERROR "${path} is not installed under any of: ${ROS_PREFIXES}")
  endif()
endfunction()

# Makes what links <target> wait for the generated files, and find the headers among them.
function(_ros_offer_generated target name)
  add_custom_target(${name} ALL DEPENDS ${ARGN})
  add_dependencies(${target} ${name})
  file(MAKE_DIRECTORY "${ROS_HEADER_DIR}/${PROJECT_NAME}" "${ROS_PYTHON_DIR}/${PROJECT_NAME}")
  target_include_directories(${target} BEFORE INTERFACE "$<BUILD_INTERFACE:${ROS_HEADER_DIR}>")
  install(DIRECTORY "${ROS_HEADER_DIR}/" DESTINATION include)
endfunction()

# ros_add_python() may have linked the sources' folder of this name, and a generator would write through the link.
function(_ros_claim_subpackage name)
  set(folder "${ROS_PYTHON_DIR}/${PROJECT_NAME}/${name}")
  if(IS_SYMLINK "${folder}")
    file(REMOVE "${folder}")
    file(MAKE_DIRECTORY "${folder}")
  endif()
endfunction()

function(_ros_install_subpackage name)
  install(DIRECTORY "${ROS_PYTHON_DIR}/${PROJECT_NAME}/${name}" DESTINATION "${PYTHON_INSTALL_DIR}/${PROJECT_NAME}"
    PATTERN __pycache__ EXCLUDE
  )
endfunction()

# ros_generate_messages(<target> [MESSAGES <file>...] [SERVICES <file>...] [ACTIONS <file>...]
#                       [DEPENDENCIES <package>...])
#
# DEPENDENCIES are the packages whose messages these embed, directly or not.
function(ros_generate_messages target)
  cmake_parse_arguments(ARG "" "" "MESSAGES;SERVICES;ACTIONS;DEPENDENCIES" ${ARGN})
  _ros_find(ROS_GENCPP lib/gencpp/gen_cpp.py)
  _ros_find(ROS_GENCPP_TEMPLATES share/gencpp)
  _ros_find(ROS_GENPY lib/genpy)
  list(TRANSFORM ARG_MESSAGES PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE msg_files)
  list(TRANSFORM ARG_SERVICES PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE srv_files)

  foreach(action IN LISTS ARG_ACTIONS)
    _ros_find(ROS_GENACTION lib/actionlib_msgs/genaction.py)
    get_filename_component(name "${action}" NAME_WE)
    set(parts Action ActionGoal ActionResult ActionFeedback Goal Result Feedback)
    list(TRANSFORM parts PREPEND "${PROJECT_BINARY_DIR}/msg/${name}")
    list(TRANSFORM parts APPEND .msg)
    add_custom_command(OUTPUT ${parts}
      COMMAND ${ROS_RUN_PYTHON} "${ROS_GENACTION}" "${PROJECT_SOURCE_DIR}/${action}" -o "${PROJECT_BINARY_DIR}/msg"
      DEPENDS "${PROJECT_SOURCE_DIR}/${action}"
      VERBATIM
    )
    list(APPEND msg_files ${parts})
    install(FILES "${PROJECT_SOURCE_DIR}/${action}" DESTINATION share/${PROJECT_NAME}/action)
  endforeach()

  set(options -p ${PROJECT_NAME}
    "-I${PROJECT_NAME}:${PROJECT_BINARY_DIR}/msg"
    "-I${PROJECT_NAME}:${PROJECT_SOURCE_DIR}/msg"
  )
  set(embedded ${msg_files})
  foreach(package IN LISTS ARG_DEPENDENCIES)
    # A devel space holds no definitions, and says where they are.
    find_file(${package}_MSG_PATHS share/${package}/cmake/${package}-msg-paths.cmake PATHS ${ROS_PREFIXES} NO_DEFAULT_PATH)
    get_filename_component(installed "${${package}_MSG_PATHS}/../../msg" ABSOLUTE)
    if(${package}_MSG_PATHS AND NOT IS_DIRECTORY "${installed}")
      include("${${package}_MSG_PATHS}")
    else()
      _ros_find(${package}_MSG_DIR share/${package}/msg)
      set(${package}_MSG_INCLUDE_DIRS "${${package}_MSG_DIR}")
    endif()
    foreach(folder IN LISTS ${package}_MSG_INCLUDE_DIRS)
      list(APPEND options "-I${package}:${folder}")
      file(GLOB files "${folder}/*.msg")
      list(APPEND embedded ${files})
    endforeach()
  endforeach()

  set(outputs "")
  foreach(kind msg srv)
    if(NOT ${kind}_files)
      continue()
    endif()
    foreach(file IN LISTS ${kind}_files)
      get_filename_component(name "${file}" NAME_WE)
      set(header "${ROS_HEADER_DIR}/${PROJECT_NAME}/${name}.h")
      add_custom_command(OUTPUT "${header}"
        COMMAND ${ROS_RUN_PYTHON} "${ROS_GENCPP}" "${file}" ${options} -o "${ROS_HEADER_DIR}/${PROJECT_NAME}"
          -e "${ROS_GENCPP_TEMPLATES}"
        DEPENDS "${file}" ${embedded}
        VERBATIM
      )
      list(APPEND outputs "${header}")
    endforeach()
    set(modules "${ROS_PYTHON_DIR}/${PROJECT_NAME}/${kind}")
    _ros_claim_subpackage(${kind})
    add_custom_command(OUTPUT "${modules}/__init__.py"
      COMMAND ${ROS_RUN_PYTHON} "${ROS_GENPY}/gen${kind}_py.py" ${${kind}_files} ${options} -o "${modules}"
      COMMAND ${ROS_RUN_PYTHON} "${ROS_GENPY}/gen${kind}_py.py" --initpy -o "${modules}"
      DEPENDS ${${kind}_files} ${embedded}
      VERBATIM
    )
    list(APPEND outputs "${modules}/__init__.py")
    _ros_install_subpackage(${kind})
    install(FILES ${${kind}_files} DESTINATION share/${PROJECT_NAME}/${kind})
  endforeach()
  _ros_offer_generated(${target} ${PROJECT_NAME}_generate_messages ${outputs})
endfunction()

# ros_generate_configs(<target> <.cfg file>...)
function(ros_generate_configs target)
  _ros_find(ROS_DYNAMIC_RECONFIGURE share/dynamic_reconfigure)
  _ros_claim_subpackage(cfg)
  set(outputs "")
  foreach(file IN LISTS ARGN)
    get_filename_component(name "${file}" NAME_WE)
    set(header "${ROS_HEADER_DIR}/${PROJECT_NAME}/${name}Config.h")
    add_custom_command(OUTPUT "${header}"
      COMMAND ${ROS_RUN_PYTHON} "${PROJECT_SOURCE_DIR}/${file}" "${ROS_DYNAMIC_RECONFIGURE}" "${PROJECT_BINARY_DIR}"
        "${ROS_HEADER_DIR}/${PROJECT_NAME}" "${ROS_PYTHON_DIR}/${PROJECT_NAME}"
      DEPENDS "${PROJECT_SOURCE_DIR}/${file}"
      VERBATIM
    )
    list(APPEND outputs "${header}")
  endforeach()
  _ros_install_subpackage(cfg)
  _ros_offer_generated(${target} ${PROJECT_NAME}_gencfg ${outputs})
endfunction()
