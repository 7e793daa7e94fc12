// All that a CMakeLists can see, after the include of rosbuild.cmake and after rosbuild_init(), beside stock's.
import t from "tap";
import { cmakes, make } from "../support/packages.js";
import { isDebian12, needs } from "../support/platform.js";
import { manifest, rig } from "../support/rig.js";
import { stockConfigure } from "./stock-build.js";

/** Where stock's state is not ours, on purpose. docs/compatibility.md has the same list. */
const deliberate = {
  "the generator and the tools that tsbuild brings":
    /^variable (CMAKE_(GENERATOR|MAKE_PROGRAM|BUILD_TOOL|COLOR_MAKEFILE|TOOLCHAIN_FILE|OSX_ARCHITECTURES|\w+_(DEPFILE_FORMAT|DEPENDS_USE_COMPILER))|ROSPACK_EXE|ROSUNIT_\w+|gendeps_exe|gen(msg|srv)_py_exe)$/,
  "what compiler detection leaves behind, in a first configure only":
    /^variable (CMAKE_(C|CXX)_(COMPILER_(ID_\w+|INIT|LIST|NAMES|PRODUCED_\w+))|COMPILER_BASENAME|PRESET_CMAKE_SYSTEM_NAME|INCLUDE_CMAKE_TOOLCHAIN_\w+)$|^command (cmake_(determine|parse)_\w+|compiler_id_detection|printtestcompiler\w+)$/,
  "the results of finding packages that the package did not ask for":
    /^variable ((catkin|gen(cpp|lisp|msg|py)|ros(lib|pack|unit)|GTest)_(?!(path)$)(?<!catkin_(?=FOUND$)|GTest_(?=FOUND$))\S+|GEN(CPP|LISP|MSG|PY|SRV)_\w+|FIND_PACKAGE_MESSAGE_\w+|EMPY_\w+|NOSETESTS|LSB_RELEASE_EXECUTABLE|CMAKE_HAVE_LIBC_PTHREAD)$|^global PACKAGES_(NOT_)?FOUND$|^directory IMPORTED_TARGETS$/,
  "catkin's own workings, which come with the first command that needs them":
    /^variable (CATKIN_(ENV|BUILD_CONFIGURATION_\w+|INSTALL_INTO_\w+|MESSAGE_GENERATORS|ORDERED_SPACES|SYMLINK_INSTALL)|SETUP\w+|PYTHON_VERSION|GENERATE_ENVIRONMENT_\w+|CMAKE_PREFIX_PATH_AS_IS)$|^command (catkin_(find_google_test_source|generate_environment|stack|workspace)|configure_shared_library_build_settings|check_required_components|set_and_check|add_pyunit|rosunit_initialize_tests|gencpp_append_include_dirs)$/,
  "message generators and test runners, whose work tsbuild does itself":
    /^command gen(msg|srv)_(cpp|py)$|^target (ROSBUILD_gen\w+|test|test-\S+|rosbuild_clean-test-results|run_tests|clean_test_results|download_extra_data|doxygen)$/,
  "scratch variables":
    /^variable ([a-z_]+(?<!^p_.*|_path|_dir)|lib_path|common_lisp_INSTALL_DIR|p_(temp|cached_manifest_list)|CMAKE_MATCH_\w+|CONFIG_FILES|ENABLED_LANGUAGES_LIST|PACKAGE_PREFIX_DIR|PTHREAD_\w+|(USER|PROJECT|TOOLCHAIN)CONFIG|ROSBUILD_roslaunch_check_count|\S+\.cmake_INCLUDED)$/,
  "gtest's libraries are files, and include its main()": /^variable GTEST_(\w+_)?LIBRARIES$/,
  "a CMakeLists need not have cmake_minimum_required()": /^policy CMP0000$/,
};

/** CMake 4 has other modules and no early policies, so only what ROS sets is compared there. */
const OF_CMAKE_ITSELF =
  /^(policy|global) |^variable (CMAKE_(?!BUILD_TYPE|PREFIX_PATH$|THREAD|USE_PTHREADS)|MSVC_)|^command cmake_/;

/** Not a macro, which would have policies of its own. */
const dump = (name) => `
  set(_state "")
  get_cmake_property(_names VARIABLES)
  foreach(_name \${_names})
    string(REPLACE "\\n" " " _value "\${\${_name}}")
    string(APPEND _state "variable \${_name}=\${_value}\\n")
  endforeach()
  get_cmake_property(_names COMMANDS)
  foreach(_name \${_names})
    string(APPEND _state "command \${_name}=defined\\n")
  endforeach()
  get_directory_property(_names BUILDSYSTEM_TARGETS)
  foreach(_name \${_names})
    string(APPEND _state "target \${_name}=defined\\n")
  endforeach()
  foreach(_name \${_properties})
    get_property(_value DIRECTORY PROPERTY \${_name})
    string(APPEND _state "directory \${_name}=\${_value}\\n")
    get_property(_value GLOBAL PROPERTY \${_name})
    string(APPEND _state "global \${_name}=\${_value}\\n")
  endforeach()
  foreach(_number RANGE 10000 10200)
    string(REGEX REPLACE "^1(.*)" "CMP\\\\1" _name \${_number})
    if(POLICY \${_name})
      cmake_policy(GET \${_name} _value)
      string(APPEND _state "policy \${_name}=\${_value}\\n")
    endif()
  endforeach()
  file(WRITE \${CMAKE_SOURCE_DIR}/${name}.state "\${_state}")`;

const MOMENTS = ["included", "initialised"];

async function workspace(t) {
  const ws = rig(t);
  const properties = (await ws.exec(["cmake", "--help-property-list"])).stdout
    .split("\n")
    .filter((name) => !/<|VARIABLES|^(COMMANDS|MACROS|DEFINITIONS|BUILDSYSTEM_TARGETS|LISTFILE_STACK)$/.test(name));
  ws.write({
    "d/manifest.xml": manifest([], '<cpp cflags="-I${prefix}/include -DD=1" lflags="-L${prefix}/lib -lm -Wl,-O1"/>'),
    "p/manifest.xml": manifest(["d"]),
    "p/rosconfig.cmake": "set(ROS_BUILD_TYPE RelWithAsserts)\nset(ROS_LINK_LIBS dl)",
    "p/CMakeLists.txt": [
      "cmake_minimum_required(VERSION 2.4.6)",
      `set(_properties ${properties.join(" ")})`,
      "set(PROJECT_VERSION 1.2)",
      "set(ROS_BUILD_TYPE Debug)",
      "include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)",
      dump("included"),
      "rosbuild_init()",
      dump("initialised"),
    ].join("\n"),
  });
  return ws;
}

/** Empty values are left out, since only if(DEFINED) tells them from none. */
function stateOf(ws, moment) {
  const lines = ws.read(`p/${moment}.state`).replaceAll(ws.root, "").replaceAll(ws.home, "").split("\n");
  const entries = lines.map((line) => [
    line.slice(0, line.indexOf("=")),
    line
      .slice(line.indexOf("=") + 1)
      .replaceAll(".tsbuild~", "build")
      .split(/[; ]+/)
      .filter(Boolean)
      .join(" "),
  ]);
  return new Map(entries.filter(([key, value]) => value !== "" && !/^\w+ (_|TSBUILD_)/.test(key)));
}

/** What only tsbuild sets, and that is no command. */
const ADDED =
  /^variable (CMAKE_(CACHE_\w+_VERSION|NUMBER_OF_MAKEFILES|\w+_LAUNCHER|PROJECT_INCLUDE|SUPPRESS_REGENERATION|EXPORT_COMPILE_COMMANDS|WARN_DEPRECATED|SUPPRESS_DEVELOPER_\w+|ERROR_DEPRECATED)|Eigen_DIR|boost_signals_DIR)$/;

const listed = needs(isDebian12, "the differences are listed for Debian 12's catkin and CMake");

t.test("the state is stock's, but for the deliberate differences", listed, async (t) => {
  const theirs = await workspace(t);
  await stockConfigure(theirs, "p");
  const used = new Set();

  for (const [version, TSBUILD_CMAKE] of Object.entries(cmakes)) {
    const ours = await workspace(t);
    const env = { TSBUILD_CMAKE, TSBUILD_PREFIXES: "/usr", CMAKE_PREFIX_PATH: "/usr" };
    const { exitCode, stderr } = await make(ours, ["p"], { env });
    t.equal(exitCode, 0, stderr);
    for (const moment of MOMENTS) {
      const [wanted, found] = [stateOf(theirs, moment), stateOf(ours, moment)];
      const differences = [...new Set([...wanted.keys(), ...found.keys()])].filter((key) => {
        if (wanted.get(key) === found.get(key) || (version === "CMake 4" && OF_CMAKE_ITSELF.test(key))) return false;
        if (!wanted.has(key) && (key.startsWith("command ") || ADDED.test(key))) return false;
        const reason = Object.keys(deliberate).find((each) => deliberate[each].test(key));
        used.add(reason);
        return reason === undefined;
      });
      t.ok(wanted.size > 400, "the dump is whole");
      t.strictSame(
        differences.map((key) => `${key}: ${wanted.get(key)} | ${found.get(key)}`),
        [],
        `${moment}, on ${version}`,
      );
    }
  }
  t.strictSame(
    Object.keys(deliberate).filter((reason) => !used.has(reason)),
    [],
    "each listed difference exists",
  );
});
