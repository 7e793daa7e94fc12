// The commands that concern a package as a whole: its start, its generators, and the programs that it runs.
import { join } from "node:path";
import { isKnown, mayWriteAnything, UNKNOWN, type Definition } from "../outline.js";
import type { Handler, Handlers } from "./reading.js";
import { forgetResults } from "./variable-commands.js";

const init: Handler = async (reading) => {
  const { scope, outline, workspace, inherited, reader } = reading;
  const { name, dir } = outline.pkg;
  if (scope.stated("ROSBUILD_DONT_REDEFINE_PROJECT") === undefined) await nameProject(reading, [name], "");
  scope.set(`${name}_PACKAGE_PATH`, dir);
  for (const each of ["roscpp", "rospy", "roslang"]) scope.set(`${each}_PACKAGE_PATH`, workspace.find(each)?.dir);
  scope.set("EXECUTABLE_OUTPUT_PATH", dir);
  scope.set("LIBRARY_OUTPUT_PATH", join(dir, "lib"));
  scope.set("CACHE{BUILD_SHARED_LIBS}", scope.stated("BUILD_SHARED_LIBS") ?? "ON");
  for (const part of ["INCLUDE_DIRS", "CFLAGS_OTHER", "LIBRARY_DIRS", "LIBRARIES", "LDFLAGS_OTHER"])
    scope.set(`${name}_${part}`, UNKNOWN);
  reading.folder.flags.push(`-I${join(dir, "include")}`, ...inherited.flags.filter((flag) => /^-[IL]/.test(flag)));
  for (const file of scope.list("TSBUILD_FIRST_FILES")) {
    await (isKnown(file) ? reader.readFile(file) : reader.passOver("CMake code that a dependency exports"));
  }
};

const nameProject: Handler = ({ scope }, [name = ""]) => {
  scope.set("PROJECT_NAME", name);
  for (const part of ["SOURCE_DIR", "BINARY_DIR"]) {
    for (const prefix of ["PROJECT", name]) scope.set(`${prefix}_${part}`, scope.get(`CMAKE_CURRENT_${part}`));
  }
  scope.doubtfulPrefixes.push("project_", `${name.toLowerCase()}_version`);
};

const runs: Handler = (reading, words, command) => {
  const { outline } = reading;
  const isQuestion =
    /^(execute_process|exec_program)$/.test(command) &&
    words.includes("OUTPUT_VARIABLE") &&
    !words.includes("WORKING_DIRECTORY");
  const isOnRequest = command === "add_custom_target" && !words.includes("ALL");
  if (command.startsWith("exec"))
    forgetResults(
      reading,
      words.filter((_, index) => /_(VARIABLE|VALUE)$/.test(words[index - 1] ?? "")),
    );
  if (!isQuestion) outline.mentions.push(...words);
  const commandLine = words.slice(Math.max(0, words.indexOf("COMMAND"))).join(" ");
  const declaresOutputs =
    words[0] === "OUTPUT" ||
    words.includes("POST_BUILD") ||
    /^COMMAND (cmake -E )?(copy(_if_different)?|touch|echo|make_directory|mkdir|chmod) /.test(commandLine);
  if (!isQuestion && !isOnRequest && (!declaresOutputs || mayWriteAnything(commandLine))) outline.writesUnseen = true;
};

export const projectCommands: Handlers = [
  [/^rosbuild_init$/, init],
  [/^project$/, nameProject],
  [
    /^(rosbuild_gen(msg|srv)|genaction|gencfg)$/,
    ({ outline, folder }, _, name) => {
      const kind = name.replace(/.*gen/, "") as Definition;
      outline.generates.add(kind);
      if (kind !== "action")
        folder.flags.unshift(`-I${join(outline.pkg.dir, kind === "cfg" ? "cfg/cpp" : `${kind}_gen/cpp/include`)}`);
    },
  ],
  [
    /^rosbuild_add_generated_(msgs|srvs)$|^add_generated_cfg$/,
    ({ outline }, words) => void outline.mentions.push(...words),
  ],
  [
    /^rosbuild_find_ros_package$/,
    ({ scope, workspace }, [name = ""]) => scope.set(`${name}_PACKAGE_PATH`, workspace.find(name)?.dir),
  ],
  [
    /^rosbuild_find_ros_stack$/,
    ({ scope, workspace }, [name = ""]) => scope.set(`${name}_STACK_PATH`, workspace.stacks.get(name)?.dir),
  ],
  [/^rosbuild_invoke_rospack$/, ({ scope }, [, prefix, name]) => scope.set(`${prefix}_${name}`, UNKNOWN)],
  [/^rosbuild_check_for_sse$/, ({ scope }) => scope.set("SSE_FLAGS", "")],
  [
    /^(add_custom_(command|target)|execute_process|exec_program|externalproject_add|rosbuild_(download_data|untar_file))$/,
    runs,
  ],
  [
    /^add_dependencies$/,
    ({ outline }, [, ...names]) =>
      void (outline.writesUnseen ||= names.some((name) => outline.mentions.includes(name))),
  ],
];
