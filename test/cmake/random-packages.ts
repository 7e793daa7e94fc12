// Seeded pairs of packages, `lib` and `app`, and edits to them. A design is plain data, and its files follow from it.
import fc from "fast-check";
import { manifest } from "../support/rig.js";

const number = fc.integer({ min: 1, max: 99 });

const fields = {
  cmake: fc.constantFrom("2.4.6", "2.6", "2.8.3", "3.5"),
  buildType: fc.constantFrom("", "Debug", "Release", "RelWithAsserts"),
  option: fc.constantFrom("ON", "OFF", "TRUE", "YES", "2", "0"),
  optionTest: fc.constantFrom("${FEATURE}", "FEATURE", "NOT ${FEATURE}", "FEATURE AND BUILD_SHARED_LIBS"),
  text: fc.constantFrom('"two words"', '\\"escaped\\"', "bare", '"${PROJECT_NAME}"'),
  typeDefinition: fc.constantFrom("RELWITHDEBINFO", "DEBUG", "RELEASE"),
  sharedLibs: fc.constantFrom("", "OFF"),
  library: fc.constantFrom("rosbuild", "plain", "archive", "whole", "in-build"),
  libraryValue: number,
  hasDriver: fc.boolean(),
  exportedValue: number,
  headerPlace: fc.constantFrom("include", "build"),
  headerMaker: fc.constantFrom("configure_file", "command", "target"),
  headerValue: number,
  sourceValue: number,
  helperLink: fc.constantFrom("target", "name", "location"),
  helperValue: number,
  globbed: fc.subarray(["a", "b", "c"]),
  isShadowed: fc.boolean(),
};

/** A first design, and then others that each differ from the last in a few fields. */
export function randomDesigns(seed, edits) {
  const edit = fc.tuple(fc.record(fields), fc.subarray(Object.keys(fields), { minLength: 1, maxLength: 5 }));
  const [[first, changes]] = fc.sample(
    fc.tuple(fc.record(fields), fc.array(edit, { minLength: edits, maxLength: edits })),
    { seed, numRuns: 1, unbiased: true },
  );
  const designs = [{ ...first }];
  for (const [other, names] of changes) {
    designs.push({ ...designs.at(-1), ...Object.fromEntries(names.map((name) => [name, other[name]])) });
  }
  return designs;
}

const opening = ({ cmake, buildType, sharedLibs }) => [
  `cmake_minimum_required(VERSION ${cmake})`,
  "include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)",
  buildType && `set(ROS_BUILD_TYPE ${buildType})`,
  sharedLibs && `set(BUILD_SHARED_LIBS ${sharedLibs})`,
  "rosbuild_init()",
];

const BY_NAME = "-L${prefix}/lib -Wl,-rpath -Wl,${prefix}/none -Wl,-rpath -Wl,${prefix}/lib -lcore";

/** How each kind of library is made, and exported. */
const libraries = {
  rosbuild: ["rosbuild_add_library(core ${sources})", BY_NAME],
  plain: ["add_library(core ${sources})", BY_NAME],
  archive: ["add_library(core STATIC ${sources})", "${prefix}/lib/libcore.a"],
  whole: ["add_library(core STATIC ${sources})", "-Wl,--whole-archive ${prefix}/lib/libcore.a -Wl,--no-whole-archive"],
  "in-build": [
    "set(LIBRARY_OUTPUT_PATH ${PROJECT_BINARY_DIR})\nrosbuild_add_library(core ${sources})",
    "-L${prefix}/build -Wl,-rpath,${prefix}/build -lcore",
  ],
};

const headerMakers = {
  configure_file: "configure_file(made.in ${made} COPYONLY)",
  command: `add_custom_command(OUTPUT \${made} COMMAND cp ../made.in \${made} DEPENDS made.in)
    add_custom_target(made ALL DEPENDS \${made})`,
  target: "add_custom_target(made ALL COMMAND cp made.in ${made} WORKING_DIRECTORY ..)",
};

const helperLinks = {
  target: "target_link_libraries(app helper)",
  name: "add_dependencies(app helper)\ntarget_link_libraries(app -L${LIBRARY_OUTPUT_PATH} -l:libhelper.a)",
  location:
    "get_target_property(file helper LOCATION)\nadd_dependencies(app helper)\ntarget_link_libraries(app ${file})",
};

const announcing = (name) =>
  `#include <stdio.h>\n__attribute__((constructor)) static void start(void) { puts("${name}"); }\n`;

const SHOWN = "FEATURE TEXT OF_TYPE EXPORTED MADE PLACE NDEBUG __OPTIMIZE__ ROS_BUILD_SHARED_LIBS ROS_PACKAGE_NAME";

export function filesOf(design) {
  const [makeLibrary, lflags] = libraries[design.library];
  const cflags = `-I\${prefix}/${design.headerPlace} -I\${prefix}/headers -DEXPORTED=${design.exportedValue}`;
  return {
    "lib/manifest.xml": manifest([], `<cpp cflags="${cflags}" lflags="${lflags}"/>`),
    "lib/CMakeLists.txt": [
      ...opening(design),
      `set(made \${PROJECT_${design.headerPlace === "build" ? "BINARY_DIR}" : "SOURCE_DIR}/include"}/made.h)`,
      headerMakers[design.headerMaker],
      `set(sources core.c ${design.hasDriver ? "driver.c" : ""})`,
      makeLibrary,
    ].join("\n"),
    "lib/include/.keep": "",
    "lib/headers/place.h": "#define PLACE lib\n",
    "lib/made.in": `#define MADE ${design.headerValue}\n`,
    "lib/core.c": `int core(void) { return ${design.libraryValue}; }\n`,
    "lib/driver.c": announcing("driver"),

    "app/manifest.xml": manifest(["lib"]),
    "app/CMakeLists.txt": [
      ...opening(design),
      `set(FEATURE ${design.option})`,
      `if(${design.optionTest})\n  add_definitions(-DFEATURE=on)\nendif()`,
      `add_definitions(-DTEXT=${design.text})`,
      "add_custom_command(OUTPUT written.c COMMAND cp ${PROJECT_SOURCE_DIR}/written.in written.c DEPENDS written.in)",
      "add_library(helper STATIC helper.c)",
      "file(GLOB parts parts/*.c)",
      "rosbuild_add_executable(app app.c ${PROJECT_BINARY_DIR}/written.c ${parts})",
      `set_target_properties(app PROPERTIES COMPILE_DEFINITIONS_${design.typeDefinition} OF_TYPE=1)`,
      // From CMake 3.0 on, a package cannot read LOCATION.
      helperLinks[design.helperLink === "location" && design.cmake === "3.5" ? "target" : design.helperLink],
    ].join("\n"),
    "app/written.in": `int written(void) { return ${design.sourceValue}; }\n`,
    "app/helper.c": `int helper(void) { return ${design.helperValue}; }\n`,
    ...Object.fromEntries(design.globbed.map((name) => [`app/parts/${name}.c`, announcing(name)])),
    ...(design.isShadowed && { "app/include/place.h": "#define PLACE app\n" }),
    "app/app.c": `#include <stdio.h>
      #include <made.h>
      #include <place.h>
      #define QUOTE(...) #__VA_ARGS__
      #define SHOW(name) printf("%s=%s\\n", #name, QUOTE_VALUE(name));
      #define QUOTE_VALUE(name) QUOTE(name)
      int core(void), written(void), helper(void);
      int main() {
        ${SHOWN.replace(/\w+/g, "SHOW($&)")}
        printf("%d %d %d\\n", core(), written(), helper());
        return 0;
      }\n`,
  };
}
