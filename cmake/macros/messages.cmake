# Messages and services. These macros only declare them: tsbuild generates the code, all files in one pass.

function(rosbuild_add_generated_msgs)
  set_property(GLOBAL APPEND PROPERTY TSBUILD_GENERATED_msg ${ARGN})
endfunction()

function(rosbuild_add_generated_srvs)
  set_property(GLOBAL APPEND PROPERTY TSBUILD_GENERATED_srv ${ARGN})
endfunction()

# The names of the package's files of one kind (msg, srv, action or cfg), those that the build creates included.
function(_tsbuild_list_definitions variable kind)
  set(folder "${TSBUILD_PACKAGE_DIR}/${kind}")
  string(REGEX REPLACE "([[*?])" "[\\1]" pattern "${folder}")
  set(watch "")
  if(NOT TSBUILD_DRIVEN)
    set(watch CONFIGURE_DEPENDS)
  endif()
  file(GLOB names RELATIVE "${folder}" ${watch} "${pattern}/*.${kind}")
  list(FILTER names EXCLUDE REGEX "^\\.")
  get_property(generated GLOBAL PROPERTY TSBUILD_GENERATED_${kind})
  list(PREPEND names ${generated})
  list(REMOVE_DUPLICATES names)
  set(${variable} "${names}" PARENT_SCOPE)
endfunction()

# The names of the .msg files that genaction() makes, whether or not they exist yet.
function(_tsbuild_list_action_messages variable)
  set(names "")
  get_property(expanded GLOBAL PROPERTY TSBUILD_GENERATE_action)
  if(expanded)
    _tsbuild_list_definitions(actions action)
    foreach(suffix Action Goal ActionGoal Result ActionResult Feedback ActionFeedback)
      list(TRANSFORM actions REPLACE "\\.action$" "${suffix}.msg" OUTPUT_VARIABLE messages)
      list(APPEND names ${messages})
    endforeach()
  endif()
  set(${variable} "${names}" PARENT_SCOPE)
endfunction()

function(rosbuild_get_msgs variable)
  _tsbuild_list_action_messages(names)
  _tsbuild_list_definitions(files msg)
  list(APPEND names ${files})
  list(REMOVE_DUPLICATES names)
  set(${variable} "${names}" PARENT_SCOPE)
endfunction()

macro(rosbuild_get_srvs variable)
  _tsbuild_list_definitions(${variable} srv)
endmacro()

function(_tsbuild_generate kind)
  _tsbuild_require_init(rosbuild_gen${kind})
  set_property(GLOBAL PROPERTY TSBUILD_GENERATE_${kind} TRUE)
  # In front, so that headers which an old generator left elsewhere in the package cannot hide ours.
  include_directories(BEFORE "${TSBUILD_PACKAGE_DIR}/${kind}_gen/cpp/include")
  _tsbuild_note_given("${TSBUILD_PACKAGE_DIR}/${kind}_gen/cpp/include")
  _add_dependencies(rosbuild_precompile rospack_gen${kind})
endfunction()

function(rosbuild_genmsg)
  _tsbuild_generate(msg)
endfunction()

function(rosbuild_gensrv)
  _tsbuild_generate(srv)
endfunction()

# Sets <package>_<file>_GENDEPS to the files of the messages that a message or service embeds.
function(rosbuild_gendeps package file)
  string(REGEX REPLACE ".*\\." "" kind "${file}")
  execute_process(
    COMMAND "${TSBUILD_ROOT}/bin/tsbuild" msg deps "${TSBUILD_PACKAGE_DIR}/${kind}/${file}"
    WORKING_DIRECTORY "${TSBUILD_PACKAGE_DIR}"
    OUTPUT_VARIABLE files OUTPUT_STRIP_TRAILING_WHITESPACE
    # A file that the build has yet to create cannot be read. Generation reports every other fault.
    ERROR_QUIET)
  string(REGEX REPLACE "[ \n]/" ";/" files "${files}")
  set(${package}_${file}_GENDEPS "${files}" PARENT_SCOPE)
endfunction()

function(_tsbuild_finish_messages)
  set(wanted FALSE)
  foreach(kind msg srv action cfg)
    get_property(generate GLOBAL PROPERTY TSBUILD_GENERATE_${kind})
    if(NOT generate)
      continue()
    endif()
    set(wanted TRUE)
    _tsbuild_list_definitions(names ${kind})
    _tsbuild_list_action_messages(expanded)
    list(REMOVE_ITEM names "" ${expanded})
    _tsbuild_record(definitions folder ${kind} names "${names}")

    get_property(generated GLOBAL PROPERTY TSBUILD_GENERATED_${kind})
    if(generated)
      list(TRANSFORM generated PREPEND "${TSBUILD_PACKAGE_DIR}/${kind}/")
      _add_custom_target(tsbuild_create_${kind} DEPENDS ${generated})
      _add_dependencies(rosbuild_premsgsrvgen tsbuild_create_${kind})
    endif()
  endforeach()

  # `tsbuild make` generates before it starts Ninja. Under plain make, a target has to ask for it.
  if(wanted AND NOT TSBUILD_DRIVEN)
    _add_custom_target(tsbuild_generate COMMAND "${TSBUILD_ROOT}/bin/tsbuild" hook generate "${CMAKE_BINARY_DIR}"
      WORKING_DIRECTORY "${TSBUILD_PACKAGE_DIR}" VERBATIM)
    _add_dependencies(tsbuild_generate rosbuild_premsgsrvgen)
    # Packages also wait for the targets of rosbuild's own generators.
    foreach(target rospack_genmsg rospack_gensrv rospack_genmsg_libexe
        ROSBUILD_genmsg_cpp ROSBUILD_gensrv_cpp ROSBUILD_genmsg_py ROSBUILD_gensrv_py)
      if(NOT TARGET ${target})
        _add_custom_target(${target})
      endif()
      _add_dependencies(${target} tsbuild_generate)
    endforeach()
  endif()
endfunction()
