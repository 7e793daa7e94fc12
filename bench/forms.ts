// One workload as a rosbuild workspace, as a catkin workspace, and as bare compiler commands.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { interfacesOf, type Files, type PackageSpec, type Workload } from "./workloads.js";

/** Paths are from the workspace's root. */
export interface Form {
  readonly name: string;
  files(workload: Workload): Files;
  packageFolder(pkg: PackageSpec): string;
  programFolder(pkg: PackageSpec): string;
  libraryFolder(pkg: PackageSpec): string;
  /** The C++ and Python files that a message or service comes to, and the Lisp file that it must not. */
  generated(pkg: PackageSpec, kind: string, type: string): { wanted: string[]; unwanted: string[] };
}

/** rosbuild's defaults, which the other forms are given too. */
const COMPILE_FLAGS = "-W -Wall -Wno-unused-parameter -fno-strict-aliasing -pthread";
const REL_WITH_DEB_INFO = "-O2 -g -DNDEBUG";

export const rosbuildForm: Form = {
  name: "rosbuild",
  files: (workload) => packageFiles(workload, rosbuildForm, rosbuildFiles),
  packageFolder: ({ name }) => name,
  programFolder: ({ name }) => `${name}/bin`,
  libraryFolder: ({ name }) => `${name}/lib`,
  generated: ({ name }, kind, type) => ({
    wanted: [`${name}/${kind}_gen/cpp/include/${name}/${type}.h`, `${name}/src/${name}/${kind}/_${type}.py`],
    unwanted: [`${name}/${kind}_gen/lisp/${type}.lisp`],
  }),
};

export const catkinForm: Form = {
  name: "catkin",
  files: (workload) => packageFiles(workload, catkinForm, catkinFiles),
  packageFolder: ({ name }) => `src/${name}`,
  programFolder: ({ name }) => `devel/lib/${name}`,
  libraryFolder: () => "devel/lib",
  generated: ({ name }, kind, type) => ({
    wanted: [`devel/include/${name}/${type}.h`, `devel/lib/python3/dist-packages/${name}/${kind}/_${type}.py`],
    unwanted: [`devel/share/common-lisp/ros/${name}/${kind}/${type}.lisp`],
  }),
};

/** The commands that rosbuild would run and nothing else, for Ninja to hand to its workers. */
export const floorForm: Form = {
  ...rosbuildForm,
  name: "floor",
  files: (workload) => ({ ...packageFiles(workload, floorForm, () => ({})), "build.ninja": bareCommands(workload) }),
};

/** Whether the workload can be built by a compiler alone. */
export function hasFloor(workload: Workload): boolean {
  // Each command names every package below its own, so beyond a thousand the file would take gigabytes.
  return workload.length <= 1000 && workload.every(({ installed }) => installed.length === 0);
}

export function writeFiles(root: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content, { mode: content.startsWith("#!") ? 0o755 : 0o644 });
  }
}

function packageFiles(workload: Workload, form: Form, buildFiles: (pkg: PackageSpec) => Files): Files {
  return Object.fromEntries(
    workload.flatMap((pkg) =>
      Object.entries({ ...pkg.files, ...buildFiles(pkg) }).map(([path, content]) => [
        join(form.packageFolder(pkg), path),
        content,
      ]),
    ),
  );
}

function lines(...parts: readonly (string | false | readonly string[])[]): string {
  return `${parts.flat().filter(Boolean).join("\n")}\n`;
}

function rosbuildFiles(pkg: PackageSpec): Files {
  const { name, librarySources, programs } = pkg;
  const hasLibrary = librarySources.length > 0;
  return {
    Makefile: "include $(shell rospack find mk)/cmake.mk\n",
    "manifest.xml": lines(
      "<package>",
      `  <description>${name}</description>`,
      "  <license>MIT</license>",
      [...pkg.siblings, ...pkg.installed].map((each) => `  <depend package="${each}"/>`),
      hasLibrary &&
        `  <export><cpp cflags="-I\${prefix}/include" lflags="-L\${prefix}/lib -Wl,-rpath,\${prefix}/lib -l${name}"/></export>`,
      "</package>",
    ),
    "CMakeLists.txt": lines(
      "cmake_minimum_required(VERSION 2.4.6)",
      "include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)",
      "rosbuild_init()",
      "set(EXECUTABLE_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/bin)",
      "set(LIBRARY_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/lib)",
      interfacesOf(pkg, "msg").length > 0 && "rosbuild_genmsg()",
      interfacesOf(pkg, "srv").length > 0 && "rosbuild_gensrv()",
      hasLibrary && `rosbuild_add_library(${name} ${librarySources.join(" ")})`,
      programs.map((program) => `rosbuild_add_executable(${program.name} ${program.source})`),
      hasLibrary && programs.map((program) => `target_link_libraries(${program.name} ${name})`),
    ),
  };
}

function catkinFiles(pkg: PackageSpec): Files {
  const { name, librarySources, programs } = pkg;
  const hasLibrary = librarySources.length > 0;
  const [messages, services] = [interfacesOf(pkg, "msg"), interfacesOf(pkg, "srv")];
  const generates = messages.length > 0;
  const depends = [...pkg.siblings, ...pkg.installed];
  const components = [...depends, ...(generates ? ["message_generation"] : [])];
  const messagePackages = [...pkg.siblings, ...pkg.installed.filter((each) => each.endsWith("_msgs"))];
  const exported = [
    ...(hasLibrary ? ["INCLUDE_DIRS include LIBRARIES", name] : []),
    ...(depends.length > 0 ? ["CATKIN_DEPENDS", ...depends] : []),
    ...(generates ? ["message_runtime"] : []),
  ];
  return {
    "package.xml": lines(
      `<package format="2">`,
      `  <name>${name}</name>`,
      "  <version>1.0.0</version>",
      `  <description>${name}</description>`,
      `  <maintainer email="bench@example.org">tsbuild</maintainer>`,
      "  <license>MIT</license>",
      "  <buildtool_depend>catkin</buildtool_depend>",
      components.map((each) => `  <depend>${each}</depend>`),
      generates && "  <depend>message_runtime</depend>",
      "</package>",
    ),
    "CMakeLists.txt": lines(
      "cmake_minimum_required(VERSION 3.10)",
      `project(${name})`,
      `find_package(catkin REQUIRED COMPONENTS ${components.join(" ")})`,
      generates && `add_message_files(FILES ${messages.map((each) => `${each}.msg`).join(" ")})`,
      services.length > 0 && `add_service_files(FILES ${services.map((each) => `${each}.srv`).join(" ")})`,
      generates && `generate_messages(DEPENDENCIES ${messagePackages.join(" ")})`,
      `catkin_package(${exported.join(" ")})`,
      `add_compile_options(${COMPILE_FLAGS})`,
      "include_directories(include ${catkin_INCLUDE_DIRS})",
      hasLibrary && `add_library(${name} ${librarySources.join(" ")})`,
      hasLibrary && `target_link_libraries(${name} \${catkin_LIBRARIES})`,
      programs.flatMap((program) => [
        `add_executable(${program.name} ${program.source})`,
        `target_link_libraries(${program.name} ${hasLibrary ? `${name} ` : ""}\${catkin_LIBRARIES})`,
        ...(generates
          ? [`add_dependencies(${program.name} \${${name}_EXPORTED_TARGETS} \${catkin_EXPORTED_TARGETS})`]
          : []),
      ]),
    ),
  };
}

function bareCommands(workload: Workload): string {
  const closures = new Map<string, string[]>();
  const statements = workload.flatMap(({ name, siblings, librarySources, programs }) => {
    // rosbuild gives a package the flags of everything below it, not only of what it names.
    const below = [...new Set(siblings.flatMap((each) => closures.get(each) ?? []))];
    const all = [name, ...below];
    closures.set(name, all);
    const includes = all.map((each) => `-I${each}/include`).join(" ");
    const object = (source: string): string => `${name}/build/${source}.o`;
    const library = (each: string): string => `${each}/lib/lib${each}.so`;
    const compile = (source: string, flags: string): string =>
      `build ${object(source)}: compile ${name}/${source}\n  flags = ${flags}`;
    const linked = (names: readonly string[]): string =>
      names.map((each) => `-L${each}/lib -Wl,-rpath,$$PWD/${each}/lib -l${each}`).join(" ");
    return [
      ...librarySources.map((source) => compile(source, `-fPIC ${includes}`)),
      `build ${library(name)}: link ${librarySources.map(object).join(" ")} | ${siblings.map(library).join(" ")}`,
      `  flags = -shared ${linked(below)}`,
      ...programs.flatMap((program) => [
        compile(program.source, includes),
        `build ${name}/bin/${program.name}: link ${object(program.source)} | ${library(name)}`,
        `  flags = ${linked(all)}`,
      ]),
    ];
  });
  return lines(
    `rule compile\n  command = c++ ${REL_WITH_DEB_INFO} ${COMPILE_FLAGS} $flags -c $in -o $out`,
    `rule link\n  command = c++ ${REL_WITH_DEB_INFO} -pthread $in -o $out $flags`,
    statements,
  );
}
